/* Prints every name that the library lists, one to a line, with the algorithm that it belongs to. */
#include <rmopt/rmopt.h>
#include <stdio.h>
#include <string.h>

/* The range of a string option reads "a, b or c". */
static void print_choices(const char* algorithm, const char* option, const char* range) {
  while (*range != '\0') {
    const int length = (int)strcspn(range, ", ");
    if (strncmp(range, "or ", 3) != 0) printf("%s option %s choice %.*s\n", algorithm, option, length, range);
    range += length + strspn(range + length, ", ");
  }
}

int main(void) {
  static const char* const types[] = {"real", "int", "string"};
  const char* algorithm = NULL;
  for (int64_t a = 0; rmopt_algorithm_at(a, &algorithm, NULL) == RMOPT_OK; ++a) {
    const char* name = NULL;
    const char* range = NULL;
    int32_t type = 0;
    for (int64_t i = 0; rmopt_option_at(algorithm, i, &name, &type, NULL, &range, NULL) == RMOPT_OK; ++i) {
      printf("%s option %s %s\n", algorithm, name, types[type]);
      if (type == RMOPT_OPTION_STRING) print_choices(algorithm, name, range);
    }
    for (int64_t i = 0; rmopt_statistic_at(algorithm, i, &name, NULL) == RMOPT_OK; ++i) {
      printf("%s statistic %s\n", algorithm, name);
    }
  }
  return 0;
}

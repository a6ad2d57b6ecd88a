#include "shared/check.h"

#include <stdio.h>
#include <stdlib.h>

void check(rmopt_status status) {
  if (status == RMOPT_OK) return;
  fprintf(stderr, "rmopt: %s\n", rmopt_last_error());
  exit(1);
}

double* new_array(int64_t count) {
  double* array = calloc((size_t)count, sizeof(double));
  if (array != NULL) return array;
  fprintf(stderr, "out of memory\n");
  exit(1);
}

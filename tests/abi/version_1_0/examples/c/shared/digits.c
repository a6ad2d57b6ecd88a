#include "shared/digits.h"

#include <stdio.h>
#include <stdlib.h>

#include "shared/check.h"

double* read_digits(void) {
  const char* path = "examples/data/digits.csv";
  double* digits = new_array((int64_t)DIGIT_COUNT * PIXEL_COUNT);
  FILE* file = fopen(path, "r");
  for (int k = 0; k < DIGIT_COUNT * PIXEL_COUNT; ++k) {
    if (file == NULL || fscanf(file, "%lf,", &digits[k / PIXEL_COUNT + k % PIXEL_COUNT * DIGIT_COUNT]) != 1) {
      fprintf(stderr, "cannot read %s; run this from the top of the repository\n", path);
      exit(1);
    }
  }
  fclose(file);
  return digits;
}

double* digits_covariance(void) {
  double* digits = read_digits();
  double* covariance = new_array((int64_t)PIXEL_COUNT * PIXEL_COUNT);
  for (int j = 0; j < PIXEL_COUNT; ++j) {
    double sum = 0;
    for (int i = 0; i < DIGIT_COUNT; ++i) sum += digits[i + j * DIGIT_COUNT];
    for (int i = 0; i < DIGIT_COUNT; ++i) digits[i + j * DIGIT_COUNT] -= sum / DIGIT_COUNT;
  }
  for (int j = 0; j < PIXEL_COUNT; ++j) {
    for (int k = 0; k < PIXEL_COUNT; ++k) {
      double sum = 0;
      for (int i = 0; i < DIGIT_COUNT; ++i) sum += digits[i + j * DIGIT_COUNT] * digits[i + k * DIGIT_COUNT];
      covariance[j + k * PIXEL_COUNT] = sum / (DIGIT_COUNT - 1);
    }
  }
  free(digits);
  return covariance;
}

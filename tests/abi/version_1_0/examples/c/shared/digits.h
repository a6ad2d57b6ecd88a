#ifndef EXAMPLES_DIGITS_H
#define EXAMPLES_DIGITS_H

enum { DIGIT_COUNT = 1797, PIXEL_COUNT = 64 };

/* The digits of examples/data, as a column-major DIGIT_COUNT x PIXEL_COUNT matrix, to be freed. */
double* read_digits(void);

/* Their PIXEL_COUNT x PIXEL_COUNT covariance, to be freed. */
double* digits_covariance(void);

#endif

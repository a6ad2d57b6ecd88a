#ifndef EXAMPLES_CHECK_H
#define EXAMPLES_CHECK_H

#include <rmopt/rmopt.h>

/* Prints the last error and exits, unless the status is RMOPT_OK. */
void check(rmopt_status status);

/* Zeroed memory for `count` doubles, to be freed. Exits if there is none. */
double* new_array(int64_t count);

#endif

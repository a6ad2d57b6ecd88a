#ifndef EXAMPLES_TOUR_H
#define EXAMPLES_TOUR_H

#include <rmopt/rmopt.h>

/* Runs the solver, prints one row of the table and destroys the solver. The tour fails if the cost misses the known
 * answer by more than `tolerance`, relative to it or to 1. */
void tour_row(const char* title, const rmopt_problem* problem, rmopt_solver* solver, double answer, double tolerance);

/* The rows, a file for each family of algorithms. */
void tour_smooth(void);
void tour_bregman(void);
void tour_smoothing(void);
void tour_conditional_gradient(void);
void tour_block_mm(void);
void tour_mirror(void);

#endif

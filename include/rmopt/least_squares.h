/* Nonlinear least squares: residuals c(x), with a loss that may be robust. */
#ifndef RMOPT_LEAST_SQUARES_H
#define RMOPT_LEAST_SQUARES_H

#include <rmopt/map.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Adds to f half the sum of s^2 rho(|r|^2 / s^2), where r runs over the groups of `group_size` consecutive values of
 * the map at one block or at RMOPT_WHOLE_POINT, and s is `scale`. The loss names rho(z):
 *
 *   "squared"   z, for which the scale and the groups make no difference
 *   "huber"     z up to 1, and 2 sqrt(z) - 1 beyond
 *   "soft_l1"   2 sqrt(1 + z) - 2
 *   "cauchy"    log(1 + z)
 *   "arctan"    arctan(z)
 *
 * f is the sum of all residuals' costs and of the objective, if one is set; a Hessian must be that of the whole sum.
 * Every algorithm takes it. If f has residuals alone, "auto" picks levenberg_marquardt. */
RMOPT_API rmopt_status rmopt_problem_add_residuals(rmopt_problem* problem, int64_t block, const rmopt_map* map,
                                                   const char* loss, double scale, int64_t group_size);

/* The covariance of an estimate x, for a problem of residuals alone: the variance of a residual times the inverse of
 * J' J on the tangent space, carried to the array of x. Rows of J are weighted by sqrt(rho'), and bounds are ignored.
 *
 * It writes the count x count matrix for the doubles of x that `indices` lists. With `estimate_variance` = 1 the
 * variance is the weighted sum of the squared residuals, over their number less the dimension. With 0 it is 1, for
 * residuals that are divided by their standard deviations. A double that the residuals do not determine, as under a
 * free gauge, gives RMOPT_NUMERICAL_FAILURE. */
RMOPT_API rmopt_status rmopt_problem_covariance(const rmopt_problem* problem, const double* x, int64_t size,
                                                const int64_t* indices, int64_t count, int32_t estimate_variance,
                                                double* covariance);

#ifdef __cplusplus
}
#endif

#endif

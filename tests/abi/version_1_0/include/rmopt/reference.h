/* Reference functions, for rmopt_problem_set_reference. A reference phi is a strictly convex function of all the
 * doubles of a point. The Bregman methods measure a step by its distance
 *
 *     D(y, x) = phi(y) - phi(x) - <grad phi(x), y - x>.
 */
#ifndef RMOPT_REFERENCE_H
#define RMOPT_REFERENCE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* |x|^2 / 2, which is what a problem without a reference uses. */
RMOPT_API rmopt_status rmopt_reference_quadratic(rmopt_reference** out);

/* |x|^4 / 4 + |x|^2 / 2, for costs that are polynomials of degree 4. */
RMOPT_API rmopt_status rmopt_reference_quartic(rmopt_reference** out);

/* |x|^(r + 2) / (r + 2) + |x|^2 / 2 with 0 < r <= 100, for costs whose Hessian grows like |x|^r. */
RMOPT_API rmopt_status rmopt_reference_power(double r, rmopt_reference** out);

/* quadratic_weight * |x|^2 / 2 - sum log x_i, over the `count` listed entries, or over all if `count` is 0. Those must
 * stay positive. The weight is at least 0, and with a list above 0. */
RMOPT_API rmopt_status rmopt_reference_log_barrier(const int64_t* entries, int64_t count, double quadratic_weight,
                                                   rmopt_reference** out);

/* sum x_i log x_i. Every entry must stay positive. */
RMOPT_API rmopt_status rmopt_reference_entropy(rmopt_reference** out);

/* Writes phi(x), and its gradient unless `gradient` is NULL. Outside the domain it returns RMOPT_UNDEFINED. */
typedef int32_t (*rmopt_reference_fn)(const double* x, int64_t size, double* value, double* gradient, void* user);

/* Writes the x whose gradient is `dual`, or returns RMOPT_UNDEFINED if there is none. */
typedef int32_t (*rmopt_reference_inverse_fn)(const double* dual, int64_t size, double* x, void* user);

/* A user's own reference. `inverse_gradient` may be NULL; with it, a step that is not tied to a tangent space needs no
 * inner solver. */
RMOPT_API rmopt_status rmopt_reference_custom(rmopt_reference_fn function, rmopt_reference_inverse_fn inverse_gradient,
                                              void* user, rmopt_reference** out);

RMOPT_API void rmopt_reference_destroy(rmopt_reference* reference);
/* The problems that use a reference are among its owners. */
RMOPT_API rmopt_status rmopt_reference_keep_alive(const rmopt_reference* reference, void* user,
                                                  rmopt_release_fn release);

/* phi(x), and its gradient unless `gradient` is NULL. A point outside the domain is refused. */
RMOPT_API rmopt_status rmopt_reference_evaluate(const rmopt_reference* reference, const double* x, int64_t size,
                                                double* value, double* gradient);

/* D(y, x). */
RMOPT_API rmopt_status rmopt_reference_distance(const rmopt_reference* reference, const double* y, const double* x,
                                                int64_t size, double* distance);

#ifdef __cplusplus
}
#endif

#endif

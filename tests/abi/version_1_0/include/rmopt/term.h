/* Nonsmooth terms h, for rmopt_problem_add_term. Each has a cheap proximal map
 *
 *     prox(y, step) = argmin over z of h(z) + |z - y|^2 / (2 step).
 *
 * A term fits itself to its argument. Where that is complex, |y_i| is the modulus of an entry. Weights must be finite
 * and at least 0.
 */
#ifndef RMOPT_TERM_H
#define RMOPT_TERM_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* weight * sum |y_i|. */
RMOPT_API rmopt_status rmopt_term_l1(double weight, rmopt_term** out);

/* sum weights[i] |y_i|, with one weight for each real or complex entry. */
RMOPT_API rmopt_status rmopt_term_weighted_l1(const double* weights, int64_t count, rmopt_term** out);

/* weight * |y|, the Euclidean or Frobenius norm, not squared. */
RMOPT_API rmopt_status rmopt_term_l2(double weight, rmopt_term** out);

/* weight * max |y_i|. */
RMOPT_API rmopt_status rmopt_term_linf(double weight, rmopt_term** out);

/* weight * the sum of the Euclidean norms of the rows, or of the columns, of y read as a rows x cols matrix. */
RMOPT_API rmopt_status rmopt_term_group_rows(double weight, int64_t rows, int64_t cols, rmopt_term** out);
RMOPT_API rmopt_status rmopt_term_group_columns(double weight, int64_t rows, int64_t cols, rmopt_term** out);

/* weight * the sum of the singular values of y read as a rows x cols matrix. */
RMOPT_API rmopt_status rmopt_term_nuclear(double weight, int64_t rows, int64_t cols, rmopt_term** out);

/* weight * sum H(|y_i|), where H(r) is r^2 / (2 width) up to width > 0, and r - width / 2 beyond. */
RMOPT_API rmopt_status rmopt_term_huber(double weight, double width, rmopt_term** out);

/* l1_weight * sum |y_i| + l2_weight * |y|^2 / 2. */
RMOPT_API rmopt_status rmopt_term_elastic_net(double l1_weight, double l2_weight, rmopt_term** out);

/* The minimax concave penalty: the sum over r = |y_i| of weight * r - r^2 / (2 gamma) up to r = gamma * weight, and
 * constant beyond, for gamma > 0. Its weak convexity is 1 / gamma. */
RMOPT_API rmopt_status rmopt_term_mcp(double weight, double gamma, rmopt_term** out);

/* The smoothly clipped absolute deviation: a sum over r = |y_i| whose slope is `weight` up to r = weight, and falls
 * linearly to 0 at r = a * weight, for a > 2. Its weak convexity is 1 / (a - 1). */
RMOPT_API rmopt_status rmopt_term_scad(double weight, double a, rmopt_term** out);

/* The indicator of lower <= y <= upper, double by double: with an operator, linear inequalities and equations. Bounds
 * may be infinite or equal, and one side may be NULL. With `size` 1, that pair of bounds serves every double. It adds
 * nothing to a solver's `cost`, and is reported as `constraint_violation`. */
RMOPT_API rmopt_status rmopt_term_box(const double* lower, const double* upper, int64_t size, rmopt_term** out);

/* h(y - shift). */
RMOPT_API rmopt_status rmopt_term_shifted(const rmopt_term* term, const double* shift, int64_t size, rmopt_term** out);

/* factor * h(y), for factor > 0. */
RMOPT_API rmopt_status rmopt_term_scaled(const rmopt_term* term, double factor, rmopt_term** out);

/* Writes h(y), for an array of `size` doubles. */
typedef int32_t (*rmopt_term_value_fn)(const double* y, int64_t size, double* value, void* user);

/* Writes prox(y, step), for 0 < step < 1 / weak_convexity. It must have a value for every y. */
typedef int32_t (*rmopt_term_prox_fn)(const double* y, int64_t size, double step, double* result, void* user);

/* A user's own term. `weak_convexity` is a rho for which h + rho |y|^2 / 2 is convex: 0 if h is. On a quotient
 * manifold, h must not depend on the basis. */
RMOPT_API rmopt_status rmopt_term_custom(rmopt_term_value_fn value, rmopt_term_prox_fn prox, double weak_convexity,
                                         void* user, rmopt_term** out);

RMOPT_API void rmopt_term_destroy(rmopt_term* term);
/* The terms and problems made from a term are among its owners. */
RMOPT_API rmopt_status rmopt_term_keep_alive(const rmopt_term* term, void* user, rmopt_release_fn release);

/* h(y), which for an indicator is 0 or +inf. With `is_complex` 1 the doubles are complex numbers; otherwise pass 0. */
RMOPT_API rmopt_status rmopt_term_value(const rmopt_term* term, const double* y, int64_t size, int32_t is_complex,
                                        double* value);

/* prox(y, step), for 0 < step < 1 / weak convexity. `result` has `size` doubles, and may be `y`. */
RMOPT_API rmopt_status rmopt_term_prox(const rmopt_term* term, const double* y, int64_t size, int32_t is_complex,
                                       double step, double* result);

/* The least rho for which h + rho |y|^2 / 2 is convex. */
RMOPT_API rmopt_status rmopt_term_weak_convexity(const rmopt_term* term, double* rho);

#ifdef __cplusplus
}
#endif

#endif

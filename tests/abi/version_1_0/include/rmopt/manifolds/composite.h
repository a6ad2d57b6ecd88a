/* Manifolds made of others.
 *
 * A point is its factors' points, one after the other, and so is a tangent or a gradient. The metric is the sum of the
 * factors', and the whole offers an operation if every factor does. rmopt_manifold_block_range tells where a factor
 * lies. Factors may be products or powers themselves, to a depth of 32, but may not have distributed rows.
 */
#ifndef RMOPT_MANIFOLDS_COMPOSITE_H
#define RMOPT_MANIFOLDS_COMPOSITE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The product of `count` manifolds. Retractions: "factors" (each factor's own), and any that all the factors offer. */
RMOPT_API rmopt_status rmopt_manifold_product(rmopt_manifold* const* factors, int64_t count, rmopt_manifold** out);

/* The product of `count` copies of one manifold, in memory that does not grow with `count`. Retractions: those of
 * `base`, starting with the one that it uses. */
RMOPT_API rmopt_status rmopt_manifold_power(const rmopt_manifold* base, int64_t count, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif

/* The model of the mean of points on a manifold. */
#ifndef RMOPT_MODELS_FRECHET_MEAN_H
#define RMOPT_MODELS_FRECHET_MEAN_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The Frechet (or Karcher) mean: sum(w_i distance(x, p_i)^2) / (2 sum(w_i)), on any manifold that offers log. `points`
 * holds `count` points of `size` doubles each, one after the other. `weights` holds `count` numbers >= 0, not all 0, or
 * is NULL for equal weights. The model brings a start near the mean. On a positively curved manifold, points that are
 * far apart can have several local means. The model's gradient is the Euclidean one on SPD matrices under the
 * affine-invariant metric, and the Riemannian one elsewhere. */
RMOPT_API rmopt_status rmopt_model_frechet_mean(const rmopt_manifold* manifold, const double* points, int64_t size,
                                                int64_t count, const double* weights, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif

/* Distances on a manifold as terms, and the models that are made of them.
 *
 * Each term is the sum of w_i distance(a_i, b_i)^power / power, for the power 1 or 2. Its `weights` are >= 0, or NULL
 * for all 1. The manifold, or the factors that the term names, must offer exp and log. Add the term, with no operator,
 * shift or scale, to a problem or a block on that manifold. Only "cyclic_proximal_point" minimises such terms. They
 * have no proximal map in the surrounding arrays, so their weak convexity is infinite; so is their value off the
 * manifold. */
#ifndef RMOPT_DISTANCES_H
#define RMOPT_DISTANCES_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* From the point to each of `count` points of `size` doubles, which lie one after the other. */
RMOPT_API rmopt_status rmopt_term_distance(const rmopt_manifold* manifold, const double* points, int64_t size,
                                           int64_t count, const double* weights, int64_t power, rmopt_term** out);

/* From each of the `count` factors of a product or power to the same factor of `point`. */
RMOPT_API rmopt_status rmopt_term_factor_distance(const rmopt_manifold* manifold, const double* point, int64_t size,
                                                  int64_t count, const double* weights, int64_t power,
                                                  rmopt_term** out);

/* Between the factors first[i] and second[i] of a product or power, for `count` pairs. The two must lie on the same
 * manifold. With the power 1 this is the total variation on a graph. */
RMOPT_API rmopt_status rmopt_term_pair_distance(const rmopt_manifold* manifold, const int64_t* first,
                                                const int64_t* second, int64_t count, const double* weights,
                                                int64_t power, rmopt_term** out);

/* The geodesic median: sum(w_i distance(x, p_i)) / sum(w_i), with the arguments of rmopt_model_frechet_mean. The model
 * brings a start. On a positively curved manifold, points that are far apart can have several local medians. */
RMOPT_API rmopt_status rmopt_model_geodesic_median(const rmopt_manifold* manifold, const double* points, int64_t size,
                                                   int64_t count, const double* weights, rmopt_problem** out);

/* Denoising and inpainting of a signal, an image or a volume whose entries lie on a manifold:
 *
 *   sum(w_i distance(x_i, data_i)^power / power) + variation_weight sum(distance(x_i, x_j)),
 *
 * where the second sum is over neighbours along each axis. The grid has `order` axes of the lengths `sizes`, of which
 * the first runs fastest. `data` holds a point of `size` doubles for each entry, and the problem is on that power of
 * the manifold. `weights` has a number >= 0 for each entry, not all 0, or is NULL for all 1. An entry of weight 0 is
 * missing, and its data are not read. The power 2 suits Gaussian noise, and 1 outliers. The model starts from the data.
 */
RMOPT_API rmopt_status rmopt_model_total_variation(const rmopt_manifold* manifold, const double* data, int64_t size,
                                                   const int64_t* sizes, int64_t order, const double* weights,
                                                   double variation_weight, int64_t power, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif

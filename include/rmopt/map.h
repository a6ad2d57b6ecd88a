/* Smooth maps: a function c from the `cols` doubles of a point, or of one block, to `rows` real numbers.
 *
 * Its Jacobian is Euclidean, as gradients are: row i is the gradient of any smooth extension of c[i] to the surrounding
 * arrays. It is asked for only where the value has been, though maybe not by the latest call. A value or a Jacobian
 * that is not finite counts as RMOPT_UNDEFINED.
 */
#ifndef RMOPT_MAP_H
#define RMOPT_MAP_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rmopt_map rmopt_map;

/* Writes c(x). */
typedef int32_t (*rmopt_map_fn)(const double* x, double* values, void* user);

/* Writes the entries of the Jacobian at x. */
typedef int32_t (*rmopt_jacobian_fn)(const double* x, double* entries, void* user);

/* Writes the product of the Jacobian at x, or of its transpose, and `input`. */
typedef int32_t (*rmopt_jacobian_product_fn)(const double* x, const double* input, double* output, void* user);

/* `jacobian` writes a rows x cols matrix. If it is NULL the library takes differences, for which the map must have a
 * value at arrays a little off the manifold. */
RMOPT_API rmopt_status rmopt_map_dense(rmopt_map_fn map, rmopt_jacobian_fn jacobian, int64_t rows, int64_t cols,
                                       void* user, rmopt_map** out);

/* `jacobian` writes the `count` entries at the listed places, which may be in any order. Entries at the same place add
 * up. If it is NULL the library takes differences, with one evaluation for each group of columns that share no row. */
RMOPT_API rmopt_status rmopt_map_sparse(rmopt_map_fn map, rmopt_jacobian_fn jacobian, const int64_t* row_indices,
                                        const int64_t* col_indices, int64_t count, int64_t rows, int64_t cols,
                                        void* user, rmopt_map** out);

/* `product` takes `cols` doubles v to J v, and `adjoint_product` takes `rows` doubles w to J' w. */
RMOPT_API rmopt_status rmopt_map_matrix_free(rmopt_map_fn map, rmopt_jacobian_product_fn product,
                                             rmopt_jacobian_product_fn adjoint_product, int64_t rows, int64_t cols,
                                             void* user, rmopt_map** out);

RMOPT_API void rmopt_map_destroy(rmopt_map* map);
/* The problems that use a map are among its owners. */
RMOPT_API rmopt_status rmopt_map_keep_alive(const rmopt_map* map, void* user, rmopt_release_fn release);

/* Compares the map with its linear model along a random curve of the manifold, from x or, if that is NULL, from a
 * random point. The results are those of rmopt_problem_check_gradient. */
RMOPT_API rmopt_status rmopt_map_check_jacobian(const rmopt_map* map, const rmopt_manifold* manifold, const double* x,
                                                int64_t size, int64_t seed, int32_t* passed, double* slope,
                                                const char** verdict);

#ifdef __cplusplus
}
#endif

#endif

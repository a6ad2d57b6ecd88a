/* Manifolds: the four basic ones, and the geometry of all. */
#ifndef RMOPT_MANIFOLD_H
#define RMOPT_MANIFOLD_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All rows x cols matrices. */
RMOPT_API rmopt_status rmopt_manifold_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out);

/* Unit vectors of length n. Retractions: "polar" (normalise), "exp". */
RMOPT_API rmopt_status rmopt_manifold_sphere(int64_t n, rmopt_manifold** out);

/* n x p matrices with X'X = I, under the Euclidean metric. Retractions: "qr", "polar", "cayley", "exp". */
RMOPT_API rmopt_status rmopt_manifold_stiefel(int64_t n, int64_t p, rmopt_manifold** out);

/* Subspaces of dimension p, as n x p orthonormal bases. The cost must not depend on the basis.
 * Retractions: "qr", "polar", "exp". */
RMOPT_API rmopt_status rmopt_manifold_grassmann(int64_t n, int64_t p, rmopt_manifold** out);

/* The same geometry with another retraction. A manifold starts with the first that its constructor lists. */
RMOPT_API rmopt_status rmopt_manifold_with_retraction(const rmopt_manifold* manifold, const char* name,
                                                      rmopt_manifold** out);

RMOPT_API void rmopt_manifold_destroy(rmopt_manifold* manifold);
RMOPT_API rmopt_status rmopt_manifold_keep_alive(const rmopt_manifold* manifold, void* user, rmopt_release_fn release);

/* Such as "Stiefel(100, 3)". The string lasts as long as the handle. */
RMOPT_API rmopt_status rmopt_manifold_name(const rmopt_manifold* manifold, const char** name);

/* The doubles in the array of a point, a tangent or a gradient. */
RMOPT_API rmopt_status rmopt_manifold_size(const rmopt_manifold* manifold, int64_t* size);

/* The real dimension. */
RMOPT_API rmopt_status rmopt_manifold_dimension(const rmopt_manifold* manifold, int64_t* dimension);

/* How the array reads as a matrix. One with no such reading, as that of a product, is a single real column. */
RMOPT_API rmopt_status rmopt_manifold_shape(const rmopt_manifold* manifold, int64_t* rows, int64_t* cols,
                                            int32_t* is_complex);

/* The factors of a product or a power; 1 for any other manifold. */
RMOPT_API rmopt_status rmopt_manifold_block_count(const rmopt_manifold* manifold, int64_t* count);

/* Where a factor lies in the array of a point. */
RMOPT_API rmopt_status rmopt_manifold_block_range(const rmopt_manifold* manifold, int64_t block, int64_t* offset,
                                                  int64_t* size);

/* A new handle to a factor. */
RMOPT_API rmopt_status rmopt_manifold_block(const rmopt_manifold* manifold, int64_t block, rmopt_manifold** out);

/* Whether the manifold offers "exp", "log", "distance", "inverse_retract", "nearest_point" or "hessian". Asking it for
 * one that it lacks gives RMOPT_UNSUPPORTED. */
RMOPT_API rmopt_status rmopt_manifold_supports(const rmopt_manifold* manifold, const char* operation, int32_t* answer);

/* Geometry. `size` is the length of each array, and an output may overlap an input. The points x and y must be within
 * about 1e-3 of the manifold. A tangent is the velocity of the point's array; of any other array, only the tangent
 * part counts. Where there is no finite answer the status is RMOPT_NUMERICAL_FAILURE. */

/* The metric: the inner product of two tangents at x. */
RMOPT_API rmopt_status rmopt_manifold_inner(const rmopt_manifold* manifold, const double* x, const double* u,
                                            const double* v, int64_t size, double* product);

/* The norm of a tangent at x. */
RMOPT_API rmopt_status rmopt_manifold_norm(const rmopt_manifold* manifold, const double* x, const double* v,
                                           int64_t size, double* norm);

/* The tangent at x that is nearest to an array, in the metric. */
RMOPT_API rmopt_status rmopt_manifold_project(const rmopt_manifold* manifold, const double* x, const double* array,
                                              int64_t size, double* v);

/* The point that the retraction reaches from x along v. */
RMOPT_API rmopt_status rmopt_manifold_retract(const rmopt_manifold* manifold, const double* x, const double* v,
                                              int64_t size, double* y);

/* The tangent at x that the retraction takes to y. */
RMOPT_API rmopt_status rmopt_manifold_inverse_retract(const rmopt_manifold* manifold, const double* x, const double* y,
                                                      int64_t size, double* v);

/* The end of the geodesic from x with velocity v. */
RMOPT_API rmopt_status rmopt_manifold_exp(const rmopt_manifold* manifold, const double* x, const double* v,
                                          int64_t size, double* y);

/* The velocity at x of a shortest geodesic to y. */
RMOPT_API rmopt_status rmopt_manifold_log(const rmopt_manifold* manifold, const double* x, const double* y,
                                          int64_t size, double* v);

/* The length of that geodesic. */
RMOPT_API rmopt_status rmopt_manifold_distance(const rmopt_manifold* manifold, const double* x, const double* y,
                                               int64_t size, double* d);

/* Carries the tangent u at x to a tangent v at y, linearly. */
RMOPT_API rmopt_status rmopt_manifold_transport(const rmopt_manifold* manifold, const double* x, const double* y,
                                                const double* u, int64_t size, double* v);

/* The Riemannian gradient at x, from the Euclidean one. */
RMOPT_API rmopt_status rmopt_manifold_gradient(const rmopt_manifold* manifold, const double* x,
                                               const double* euclidean_gradient, int64_t size, double* gradient);

/* The Riemannian Hessian along the tangent v, from the Euclidean gradient and the Euclidean Hessian along v. */
RMOPT_API rmopt_status rmopt_manifold_hessian(const rmopt_manifold* manifold, const double* x,
                                              const double* euclidean_gradient, const double* euclidean_product,
                                              const double* v, int64_t size, double* product);

/* The point nearest to any array, in the Euclidean norm. */
RMOPT_API rmopt_status rmopt_manifold_nearest_point(const rmopt_manifold* manifold, const double* array, int64_t size,
                                                    double* x);

/* How far any array is from the manifold, relative to the size of a point: about 1e-16 for a point of it. */
RMOPT_API rmopt_status rmopt_manifold_infeasibility(const rmopt_manifold* manifold, const double* array, int64_t size,
                                                    double* distance);

/* The same seed gives the same point, which is also where a solver with that seed starts by default. */
RMOPT_API rmopt_status rmopt_manifold_random_point(const rmopt_manifold* manifold, int64_t seed, int64_t size,
                                                   double* x);

/* A tangent at x of norm 1, or 0 if the dimension is 0. */
RMOPT_API rmopt_status rmopt_manifold_random_tangent(const rmopt_manifold* manifold, const double* x, int64_t seed,
                                                     int64_t size, double* v);

#ifdef __cplusplus
}
#endif

#endif

/* Pose graph optimisation, the back end of SLAM, in the plane and in space. */
#ifndef RMOPT_MODELS_POSE_GRAPH_H
#define RMOPT_MODELS_POSE_GRAPH_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Finds n poses [R t], a point of Power(RigidMotions(d), n) with d = 2 or 3, from `count` measured motions between
 * them. Edge e goes from pose i = from_indices[e] to pose j = to_indices[e]. Its measurement [R t] is the e-th d x (d +
 * 1) matrix of `measurements`, and its cost is
 *
 *   z = rotation_weights[e] |Rj - Ri R|^2 + translation_weights[e] |tj - ti - Ri t|^2.
 *
 * The weights must be positive, and NULL makes them 1. The poses are numbered from 0, and the edges must connect them
 * all. With the loss "squared" f is the sum of the z. With another of rmopt_problem_add_residuals, for false loop
 * closures, it is the sum of scale^2 rho(z / scale^2).
 *
 * Its own start is the chordal one. Moving all poses rigidly does not change f, so no pose is fixed. */
RMOPT_API rmopt_status rmopt_model_pose_graph(const int64_t* from_indices, const int64_t* to_indices,
                                              const double* measurements, int64_t count, int64_t d,
                                              const double* rotation_weights, const double* translation_weights,
                                              const char* loss, double scale, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif

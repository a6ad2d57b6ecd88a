#include <rmopt/manifolds/orthogonal.h>

#include "capi/handles.hpp"
#include "manifolds/orthogonal/generalised_stiefel.hpp"
#include "manifolds/orthogonal/oblique.hpp"
#include "manifolds/orthogonal/rigid_motions.hpp"
#include "manifolds/orthogonal/rotations.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_oblique(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return Oblique::of_columns(n, p); });
}

rmopt_status rmopt_manifold_rotations(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return make_rotations(n); });
}

rmopt_status rmopt_manifold_rigid_motions(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<RigidMotions>(n); });
}

rmopt_status rmopt_manifold_generalised_stiefel(const double* b, int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return GeneralisedStiefel::make(matrix_argument(b, n, n, "b"), n, p); });
}

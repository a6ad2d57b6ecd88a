#include <rmopt/manifolds/orthogonal.h>

#include "capi/handles.hpp"
#include "linalg/complex.hpp"
#include "manifolds/orthogonal/essential.hpp"
#include "manifolds/orthogonal/generalised/operator_frames.hpp"
#include "manifolds/orthogonal/generalised/symplectic_stiefel.hpp"
#include "manifolds/orthogonal/generalised/whitened_frames.hpp"
#include "manifolds/orthogonal/grassmann.hpp"
#include "manifolds/orthogonal/oblique.hpp"
#include "manifolds/orthogonal/rigid_motions.hpp"
#include "manifolds/orthogonal/rotations.hpp"
#include "manifolds/orthogonal/sphere.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

template <class Image>
ManifoldPtr whitened_frames(const double* b, Index n, Index p) {
  const ConstSpan matrix = matrix_argument(b, n, n, "b");
  return WhitenedFrames::make(matrix, std::make_shared<Image>(n, p));
}

ManifoldPtr operator_frames(OperatorFrames::Kind kind, const rmopt_operator* b, Index n, Index p) {
  const OperatorPtr map = required(b, "b").object->on({positive_size("n", n), 1});
  require(map->output_shape().size() == n, "b takes ", n, " doubles to ", map->output_shape().size(),
          "; it must be square");
  return OperatorFrames::make(
      kind, [map](ConstSpan x, Span out) { map->apply(x, out); }, n, p);
}

}  // namespace

rmopt_status rmopt_manifold_sphere(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Sphere<double>>(n); });
}

rmopt_status rmopt_manifold_stiefel(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Stiefel<double>>(n, p); });
}

rmopt_status rmopt_manifold_grassmann(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Grassmann<double>>(n, p); });
}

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
  return create(out, [&] { return whitened_frames<Stiefel<double>>(b, n, p); });
}

rmopt_status rmopt_manifold_generalised_grassmann(const double* b, int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return whitened_frames<Grassmann<double>>(b, n, p); });
}

rmopt_status rmopt_manifold_generalised_stiefel_operator(const rmopt_operator* b, int64_t n, int64_t p,
                                                         rmopt_manifold** out) {
  return create(out, [&] { return operator_frames(OperatorFrames::Kind::kStiefel, b, n, p); });
}

rmopt_status rmopt_manifold_generalised_grassmann_operator(const rmopt_operator* b, int64_t n, int64_t p,
                                                           rmopt_manifold** out) {
  return create(out, [&] { return operator_frames(OperatorFrames::Kind::kGrassmann, b, n, p); });
}

rmopt_status rmopt_manifold_symplectic_stiefel(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<SymplecticStiefel>(n, p); });
}

rmopt_status rmopt_manifold_essential(rmopt_manifold** out) {
  return create(out, [] { return std::make_shared<Essential>(); });
}

rmopt_status rmopt_manifold_complex_sphere(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Sphere<Complex>>(n); });
}

rmopt_status rmopt_manifold_complex_stiefel(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Stiefel<Complex>>(n, p); });
}

rmopt_status rmopt_manifold_complex_grassmann(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Grassmann<Complex>>(n, p); });
}

rmopt_status rmopt_manifold_complex_oblique(int64_t n, int64_t p, rmopt_manifold** out) {
  return create(out, [&] { return Oblique::of_complex_columns(n, p); });
}

rmopt_status rmopt_manifold_unit_phases(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return Oblique::of_phases(n); });
}

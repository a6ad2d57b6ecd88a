#include <rmopt/manifolds/complex.h>

#include "capi/handles.hpp"
#include "linalg/complex.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/orthogonal/grassmann.hpp"
#include "manifolds/orthogonal/oblique.hpp"
#include "manifolds/orthogonal/sphere.hpp"
#include "manifolds/orthogonal/stiefel.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_complex_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Euclidean<Complex>>(rows, cols); });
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

rmopt_status rmopt_manifold_unit_phases(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return Oblique::of_phases(n); });
}

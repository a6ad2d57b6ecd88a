// Unit vectors, rotations and frames: see rmopt/manifolds/orthogonal.h.
#pragma once

#include <rmopt/cpp/manifold.hpp>
#include <rmopt/cpp/operator.hpp>

namespace rmopt {
inline namespace v1 {

namespace manifolds {

inline Manifold sphere(Index n) { return detail::create<Manifold>(rmopt_manifold_sphere, n); }
inline Manifold stiefel(Index n, Index p) { return detail::create<Manifold>(rmopt_manifold_stiefel, n, p); }
inline Manifold grassmann(Index n, Index p) { return detail::create<Manifold>(rmopt_manifold_grassmann, n, p); }
inline Manifold oblique(Index n, Index p) { return detail::create<Manifold>(rmopt_manifold_oblique, n, p); }
inline Manifold rotations(Index n) { return detail::create<Manifold>(rmopt_manifold_rotations, n); }
inline Manifold rigid_motions(Index n) { return detail::create<Manifold>(rmopt_manifold_rigid_motions, n); }

inline Manifold generalised_stiefel(ConstSpan b, Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_generalised_stiefel, detail::shaped("b", b, {n, n}), n, p);
}
inline Manifold generalised_grassmann(ConstSpan b, Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_generalised_grassmann, detail::shaped("b", b, {n, n}), n, p);
}
inline Manifold generalised_stiefel_operator(const Operator& b, Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_generalised_stiefel_operator, b.handle(), n, p);
}
inline Manifold generalised_grassmann_operator(const Operator& b, Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_generalised_grassmann_operator, b.handle(), n, p);
}
inline Manifold symplectic_stiefel(Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_symplectic_stiefel, n, p);
}
inline Manifold essential() { return detail::create<Manifold>(rmopt_manifold_essential); }

inline Manifold complex_sphere(Index n) { return detail::create<Manifold>(rmopt_manifold_complex_sphere, n); }
inline Manifold complex_stiefel(Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_complex_stiefel, n, p);
}
inline Manifold complex_grassmann(Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_complex_grassmann, n, p);
}
inline Manifold complex_oblique(Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_complex_oblique, n, p);
}
inline Manifold unit_phases(Index n) { return detail::create<Manifold>(rmopt_manifold_unit_phases, n); }

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt

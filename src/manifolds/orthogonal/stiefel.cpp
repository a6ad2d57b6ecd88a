#include "manifolds/orthogonal/stiefel.hpp"

#include <algorithm>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/exponential.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/factorisations/orthonormal_derivative.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/stiefel_inverse.hpp"
#include "manifolds/orthogonal/stiefel_logarithm.hpp"
#include "support/error.hpp"

namespace rmopt {

template <class T>
std::string Stiefel<T>::name() const {
  return text(this->field(), "Stiefel(", this->rows().total, ", ", this->cols(), ")");
}

template <class T>
Capabilities Stiefel<T>::capabilities() const {
  using enum StiefelRetraction;
  Capabilities all = kStandard | kEmbedded | kCompact | kOrthonormalColumns | Capability::kExp;
  // The logarithm needs a basis of a matrix that may have no rank at all, which sums over rows cannot give.
  if (this->ranks() == nullptr) all |= kLog;
  if (this->ranks() == nullptr || retraction_ != kExp) all |= kInverseRetraction;
  if (retraction_ == kQr || retraction_ == kPolar) all |= kLooseRetraction | kDifferentiatedRetraction;
  if (retraction_ == kPolar || retraction_ == kExp || (retraction_ == kCayley && is_square()))
    all |= kSecondOrderRetraction;
  return all;
}

template <class T>
Index Stiefel<T>::dimension() const {
  const Index n = this->rows().total;
  const Index p = this->cols();
  return kIsComplex<T> ? 2 * n * p - p * p : n * p - p * (p + 1) / 2;
}

// The logarithm works on complex 2p×2p matrices. Where p is large, only a solver that takes one should pay for them.
template <class T>
Index Stiefel<T>::scratch_size() const {
  return Manifold::scratch_size() + 128 * std::min<Index>(this->cols() * this->cols(), 16384);
}

template <class T>
ManifoldPtr Stiefel<T>::with_retraction_at(Index index) const {
  return std::make_shared<Stiefel>(this->rows(), this->cols(), static_cast<StiefelRetraction>(index));
}

// V = A − X sym(XᴴA).
template <class T>
void Stiefel<T>::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  const auto normal = scratch.matrix<T>(this->cols(), this->cols());
  cross(this->read(x.values), this->read(array), normal);
  symmetrise(normal, -1);
  add_product(this->read(array), this->read(x.values), normal, this->write(v));
}

template <class T>
bool Stiefel<T>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (retraction_ == StiefelRetraction::kQr) return this->retract_by_qr(x, v, t, y);
  if (retraction_ == StiefelRetraction::kPolar) return this->retract_by_polar(x, v, t, y);
  return retraction_ == StiefelRetraction::kCayley ? retract_by_cayley(x, v, t, y) : exp(x, v, t, y);
}

// With V = XA + K and XᴴK = 0, the n×n Cayley transform applied to X is (2X + tK)(I − tA/2 + t²KᴴK/4)⁻¹ − X.
template <class T>
bool Stiefel<T>::retract_by_cayley(Point x, ConstSpan v, double t, MutablePoint y) const {
  const Index p = this->cols();
  Scratch scratch;
  const auto minus_a = scratch.matrix<T>(p, p);
  const auto system = scratch.matrix<T>(p, p);
  const auto inverse = scratch.matrix<T>(p, p);
  const Span k = scratch.vector(this->size());
  cross(this->read(x.values), this->read(v), minus_a);
  assign(minus_a, minus_a, -1);
  add_product(this->read(v), this->read(x.values), minus_a, this->write(k));
  gram(this->read(k), system);
  assign(system, system, t * t / 4);
  accumulate<T>(minus_a, system, t / 2);
  add_to_diagonal(system, 1);
  set_identity(inverse);
  if (!solve(system, inverse)) return false;
  combine(2, x.values, t, k, k);
  tall_product(this->read(k), inverse, this->write(y.values));
  // The formula keeps any drift that X has; the last factorisation changes a true point by rounding only.
  return orthonormal_step(this->read(y.values), -1, this->read(x.values), this->write(y.values));
}

// Edelman, Arias and Smith, (2.9): [X V] exp(t [A −S; I A]) [I; 0] exp(−tA), with A = XᴴV and S = VᴴV. V is scaled to
// norm 1, which balances the blocks.
template <class T>
bool Stiefel<T>::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (is_square()) return exp_in_group(x, v, t, y);
  const Index p = this->cols();
  const double length = norm(v);
  if (length == 0) return this->retract_by_qr(x, v, 0, y);
  Scratch scratch;
  const Span unit = scratch.vector(this->size());
  const auto a = scratch.matrix<T>(p, p);
  const auto small = scratch.matrix<T>(p, p);
  const auto flow = scratch.matrix<T>(2 * p, 2 * p);
  const double time = t * length;
  scale(1 / length, v, unit);
  cross(this->read(x.values), this->read(unit), a);
  skew_symmetrise(a);
  gram(this->read(unit), small);
  assign(a, flow.block(0, 0, p, p), time);
  assign(a, flow.block(p, p, p, p), time);
  assign(small, flow.block(0, p, p, p), -time);
  set_identity(flow.block(p, 0, p, p), time);
  assign(a, a, -time);
  if (!matrix_exponential(flow) || !matrix_exponential(a)) return false;
  multiply(flow.block(0, 0, p, p), a, small);
  tall_product(this->read(x.values), small, this->write(y.values));
  multiply(flow.block(p, 0, p, p), a, small);
  add_product(this->read(y.values), this->read(unit), small, this->write(y.values));
  return orthonormalise(this->write(y.values));
}

// X exp(t XᴴV).
template <class T>
bool Stiefel<T>::exp_in_group(Point x, ConstSpan v, double t, MutablePoint y) const {
  Scratch scratch;
  const auto a = scratch.matrix<T>(this->cols(), this->cols());
  cross(this->read(x.values), this->read(v), a);
  skew_symmetrise(a);
  assign(a, a, t);
  if (!matrix_exponential(a)) return false;
  tall_product(this->read(x.values), a, this->write(y.values));
  return orthonormalise(this->write(y.values));
}

template <class T>
void Stiefel<T>::log(Point x, Point y, Span v) const {
  if (!this->has(kLog)) this->lacks(kLog);
  if (is_square()) {
    if (group_logarithm(this->read(x.values), this->read(y.values), this->write(v))) return;
    fail(Status::kNumericalFailure, "no path joins x and y on ", name(), ": their determinants have opposite signs");
  }
  if (!stiefel_logarithm(this->read(x.values), this->read(y.values), this->write(v))) {
    fail(Status::kNumericalFailure, "x and y are too far apart on ", name(),
         ": found no geodesic between them; use nearer points");
  }
  project(x, v, v);
}

template <class T>
void Stiefel<T>::inverse_retract(Point x, Point y, Span v) const {
  using enum StiefelRetraction;
  if (retraction_ == kExp) return log(x, y, v);
  const auto invert = retraction_ == kQr ? inverse_qr<T> : retraction_ == kPolar ? inverse_polar<T> : inverse_cayley<T>;
  if (!invert(this->read(x.values), this->read(y.values), this->write(v))) {
    fail(Status::kNumericalFailure, "the ", retractions()[static_cast<int>(retraction_)], " retraction of ", name(),
         " does not reach y from x; use nearer points, or the logarithm");
  }
  project(x, v, v);
}

template <class T>
void Stiefel<T>::differentiate(Point x, ConstSpan v, ConstSpan u, bool is_adjoint, Span out) const {
  if (!this->has(kDifferentiatedRetraction)) this->lacks(kDifferentiatedRetraction);
  Scratch scratch;
  const Span moved = scratch.vector(this->size());
  combine(1, x.values, 1, v, moved);
  const auto derivative = retraction_ == StiefelRetraction::kPolar ? polar_derivative<T>
                          : is_adjoint                             ? qr_derivative_adjoint<T>
                                                                   : qr_derivative<T>;
  if (derivative(this->read(moved), this->read(u), this->write(out))) return;
  fail(Status::kNumericalFailure, "the retraction of ", name(), " has no derivative at a step of length ", norm(v));
}

template <class T>
void Stiefel<T>::retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const {
  differentiate(x, v, u, false, out);
}

template <class T>
void Stiefel<T>::retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const {
  differentiate(x, v, array, true, out);
  project(x, out, out);
}

// X + V = YS, so the U that moves Y by Ξ is ΞS + YK. K has the form of S, and makes XᴴU skew. The inverse of the
// adjoint takes B to the tangent part of (B − XW)Sᴴ, for a Hermitian W.
template <class T>
bool Stiefel<T>::invert(Map map, Point x, ConstSpan v, Point y, ConstSpan image, Span out) const {
  if (!this->has(kDifferentiatedRetraction)) this->lacks(kDifferentiatedRetraction);
  const bool is_polar = retraction_ == StiefelRetraction::kPolar;
  const Index p = this->cols();
  Scratch scratch;
  const auto m = scratch.matrix<T>(p, p);
  const auto s = scratch.matrix<T>(p, p);
  const auto k = scratch.matrix<T>(p, p);
  cross(this->read(x.values), this->read(y.values), m);
  cross(this->read(y.values), this->read(v), s);
  accumulate<T>(adjoint(m), s);
  if (map == Map::kDerivative) {
    tall_product(this->read(image), s, this->write(out));
    cross(this->read(x.values), this->read(out), k);
    symmetrise(k, -1);
    if (!(is_polar ? solve_for_hermitian<T>(m, k) : solve_for_triangle<T>(m, k))) return false;
    add_product(this->read(out), this->read(y.values), k, this->write(out));
    return true;
  }
  cross(this->read(y.values), this->read(image), k);
  if (is_polar) symmetrise(k);
  if (!(is_polar ? solve_for_hermitian<T>(adjoint(m), k) : solve_for_triangle_adjoint<T>(m, k))) return false;
  assign(adjoint(s), m);
  multiply(k, m, s, -1);
  tall_product(this->read(image), m, this->write(out));
  add_product(this->read(out), this->read(x.values), s, this->write(out));
  project(y, out, out);
  return true;
}

template class Stiefel<double>;
template class Stiefel<Complex>;

}  // namespace rmopt

#include "manifolds/orthogonal/generalised/symplectic_stiefel.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// A drift of more than this is no rounding error of a step: the step is too long for double precision.
constexpr double kLargestDrift = 1e-6;

// A pair of columns whose form is less than this part of the product of their norms would grow long if only scaled.
constexpr double kWeakPair = 1e-2;

// The search for a nearest point converges linearly, and in a step or two for an array that is near.
constexpr int kMaxDescentSteps = 2000;

Shape doubled_shape(Index n, Index p) {
  checked_shape("SymplecticStiefel", n, p);
  require(p <= n, "SymplecticStiefel has n = ", n, " and p = ", p, "; p pairs of columns need p <= n");
  return checked_shape("SymplecticStiefel", 2 * n, 2 * p);
}

// out = sign · J a.
void multiply_by_j(MatrixView<const double> a, double sign, MatrixView<double> out) {
  const Index n = a.rows / 2;
  assign(a.block(n, 0, n, a.cols), out.block(0, 0, n, a.cols), sign);
  assign(a.block(0, 0, n, a.cols), out.block(n, 0, n, a.cols), -sign);
}

// aᵀJb.
double symplectic_form(ConstSpan a, ConstSpan b) {
  const Index n = a.size() / 2;
  return dot(a.part(0, n), b.part(n, n)) - dot(a.part(n, n), b.part(0, n));
}

// Makes the form of `a` vanish with the first `count` pairs of columns. Twice is enough, as in Gram–Schmidt.
void remove_pairs(MatrixView<const double> y, Index count, Span a) {
  for (int pass = 0; pass < 2; ++pass) {
    for (Index j = 0; j < count; ++j) {
      const ConstSpan first = y.column(j);
      const ConstSpan second = y.column(j + y.cols / 2);
      add_scaled(symplectic_form(second, a), first, a);
      add_scaled(-symplectic_form(first, a), second, a);
    }
  }
}

}  // namespace

SymplecticStiefel::SymplecticStiefel(Index n, Index p) : Quadric(doubled_shape(n, p), Symmetry::kSkew) {}

std::string SymplecticStiefel::name() const { return text("SymplecticStiefel(", rows() / 2, ", ", cols() / 2, ")"); }

Capabilities SymplecticStiefel::capabilities() const { return kStandard | kEmbedded | kInverseRetraction; }

void SymplecticStiefel::apply_form(MatrixView<const double> a, MatrixView<double> out) const {
  multiply_by_j(a, 1, out);
}

MatrixView<double> SymplecticStiefel::pairing(Scratch& scratch, MatrixView<const double> a,
                                              MatrixView<const double> b) const {
  const auto result = scratch.matrix(cols(), cols());
  Scratch own;
  const auto turned = own.matrix(b.rows, cols());
  const auto form = own.matrix(cols(), cols());
  multiply_by_j(b, 1, turned);
  cross<double>(a, turned, form);
  multiply_by_j(form, -1, result);
  return result;
}

// A Newton step towards Y (Y⁺Y)^−½, which squares the drift.
bool SymplecticStiefel::remove_drift(MutablePoint y) const {
  Scratch scratch;
  const auto drift = pairing(scratch, read(y.values), read(y.values));
  add_to_diagonal(drift, -1);
  if (!(frobenius_norm(drift) <= kLargestDrift)) return false;
  assign(drift, drift, -0.5);
  add_product<double>(read(y.values), read(y.values), drift, write(y.cache));
  copy(y.cache.part(0, size()), y.values);
  return prepare(y);
}

// With V = XA + K and X⁺K = 0, the Cayley transform takes X to (2X + tK)(I − tA/2 + t²K⁺K/4)⁻¹ − X. See Bendokat and
// Zimmermann, "The real symplectic Stiefel and Grassmann manifolds".
bool SymplecticStiefel::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  Scratch scratch;
  const Span k = scratch.vector(size());
  const auto inverse = scratch.matrix(cols(), cols());
  scale(t, v, k);
  const auto minus_a = pairing(scratch, read(x.values), read(k));
  assign(minus_a, minus_a, -1);
  add_product<double>(read(k), read(x.values), minus_a, write(k));
  const auto system = pairing(scratch, read(k), read(k));
  combine(0.25, flat(system), 0.5, flat(minus_a), flat(system));
  add_to_diagonal(system, 1);
  set_identity(inverse);
  if (!solve(system, inverse)) return false;
  add_scaled(2, x.values, k);
  tall_product<double>(read(k), inverse, write(y.values));
  add_scaled(-1, x.values, y.values);
  return remove_drift(y);
}

// The matrix that the retraction inverts is 2Θ, with Θ = (I + X⁺Y)⁻¹. So K = 2(X + Y)Θ − 2X, and A = 2(Θ⁺ − Θ).
void SymplecticStiefel::inverse_retract(Point x, Point y, Span v) const {
  Scratch scratch;
  const Span sum = scratch.vector(size());
  const auto theta = scratch.matrix(cols(), cols());
  const auto identity = scratch.matrix(cols(), cols());
  const auto system = pairing(scratch, read(x.values), read(y.values));
  add_to_diagonal(system, 1);
  set_identity(theta, 2);
  if (!solve(system, theta)) {
    fail(Status::kNumericalFailure, "the cayley retraction of ", name(), " does not reach y from x; use nearer points");
  }
  set_identity(identity);
  const auto weights = pairing(scratch, theta, identity);
  accumulate(theta, weights, -1);
  add_to_diagonal(weights, -2);
  combine(1, x.values, 1, y.values, sum);
  tall_product<double>(read(sum), theta, write(v));
  add_product<double>(read(v), read(x.values), weights, write(v));
  project(x, v, v);
}

// Symplectic Gram–Schmidt, which changes an array near the manifold but little.
void SymplecticStiefel::make_pairs(MatrixView<double> y) const {
  Scratch scratch;
  const auto partner = scratch.matrix(rows(), 1);
  Random random(0, kProbeStream);
  for (Index j = 0; j < cols() / 2; ++j) {
    const Span first = y.column(j);
    const Span second = y.column(j + cols() / 2);
    const double before = rmopt::norm(first);
    remove_pairs(y, j, first);
    remove_pairs(y, j, second);
    if (rmopt::norm(first) <= std::sqrt(kEpsilon) * before) {
      random.fill_normal(first);
      remove_pairs(y, j, first);
    }
    const double form = symplectic_form(first, second);
    if (form > std::min(0.5, kWeakPair * rmopt::norm(first) * rmopt::norm(second))) {
      scale(1 / std::sqrt(form), first, first);
      scale(1 / std::sqrt(form), second, second);
      continue;
    }
    scale(1 / rmopt::norm(first), first, first);
    multiply_by_j(y.columns(j, 1), -1, partner);
    remove_pairs(y, j, flat(partner));
    add_scaled(1 - symplectic_form(first, second), flat(partner), second);
  }
}

// Gradient descent on the distance, with the step sizes of Barzilai and Borwein.
bool SymplecticStiefel::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  make_pairs(write(y.values));
  if (!remove_drift(y)) return false;
  Scratch scratch;
  const MutablePoint trial = scratch_point(scratch, *this);
  const Span descent = scratch.vector(size());
  const Span next = scratch.vector(size());
  const auto find_descent = [&](Point at, Span out) {
    subtract(array, at.values, out);
    project(at, out, out);
  };
  find_descent(y, descent);
  double step = 1;
  for (int iteration = 0; iteration < kMaxDescentSteps; ++iteration) {
    const double rounding = 4 * kEpsilon * (rmopt::norm(array) + rmopt::norm(y.values));
    if (step * rmopt::norm(descent) <= rounding) break;
    if (!retract(y, descent, step, trial) ||
        rmopt::distance(array, trial.values) > rmopt::distance(array, y.values) + rounding) {
      step /= 2;
      continue;
    }
    copy(trial, y);
    find_descent(y, next);
    const double kept = dot(next, descent) / squared_norm(descent);
    step *= kept < 1 ? 1 / (1 - kept) : 2;
    copy(next, descent);
  }
  return true;
}

double SymplecticStiefel::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const double mean_square = std::max(squared_norm(array) / static_cast<double>(cols()), 1.0);
  const double drift = frobenius_norm(pairing(scratch, read(array), read(array)), 1);
  return std::isfinite(drift + mean_square) ? drift / mean_square : kInfinity;
}

// The real form of a complex matrix with orthonormal columns is symplectic too, and as well conditioned as can be. A
// step from there leaves that special subset.
void SymplecticStiefel::random_point(Random& random, MutablePoint y) const {
  const Index n = rows() / 2;
  const Index p = cols() / 2;
  Scratch scratch;
  const auto unitary = scratch.matrix<Complex>(n, p);
  const MutablePoint start = scratch_point(scratch, *this);
  const Span step = scratch.vector(size());
  const auto x = write(start.values);
  random.fill_normal(flat(unitary));
  bool is_found = householder_qr(unitary);
  for (Index j = 0; j < p; ++j) {
    for (Index i = 0; i < n; ++i) {
      x(i, j) = x(n + i, p + j) = unitary(i, j).real();
      x(n + i, j) = unitary(i, j).imag();
      x(i, p + j) = -unitary(i, j).imag();
    }
  }
  is_found = is_found && prepare(start);
  if (is_found) random_tangent(random, start, step);
  if (is_found && retract(start, step, 0.5, y)) return;
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

}  // namespace rmopt

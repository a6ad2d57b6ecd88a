#include "manifolds/flat/affine_subspace.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/low_rank.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Equations that depend on each other may disagree by this much, relative to the solution, as rounded data do.
constexpr double kConsistent = 1e-8;

}  // namespace

// Each equation is first scaled to norm 1, so that its units do not decide whether it counts as independent.
AffineSubspace::AffineSubspace(MatrixView<const double> a, ConstSpan b)
    : Manifold(checked_shape("AffineSubspace", a.cols, 1)) {
  require_finite("a", flat(a));
  require_finite("b", b);
  require_memory("the equations", 8 * static_cast<double>(flat(a).size()));
  const Index least = std::min(a.rows, a.cols);
  Scratch scratch;
  const auto equations = scratch.matrix(a.cols, a.rows);
  const Span sides = scratch.vector(a.rows);
  assign(adjoint(a), equations);
  for (Index i = 0; i < a.rows; ++i) {
    const double length = rmopt::norm(equations.column(i));
    require(length > 0 || b[i] == 0, "row ", i, " of a is 0 and b[", i, "] is ", b[i], ", so Ax = b has no solution");
    for (double& entry : equations.column(i)) entry = length > 0 ? entry / length : 0;
    sides[i] = length > 0 ? b[i] / length : 0;
  }
  const ThinSvd svd{scratch.matrix(a.cols, least), scratch.vector(least), scratch.matrix(a.rows, least)};
  require(truncated_svd(equations, svd), "the rows of a are too large; scale the equations down");
  const double rounding = 4 * kEpsilon * std::sqrt(static_cast<double>(a.rows + a.cols)) * svd.values[0];
  const Index rank =
      std::count_if(svd.values.begin(), svd.values.end(), [&](double value) { return value > rounding; });
  normals_ = Buffer(ConstSpan(flat(svd.left.columns(0, rank))));
  levels_ = Buffer(rank);
  for (Index j = 0; j < rank; ++j) {
    const double along = dot(svd.right.column(j), sides);
    add_scaled(-along, svd.right.column(j), sides);
    levels_[j] = along / svd.values[j];
  }
  require(std::isfinite(rmopt::norm(levels_)), "the solutions of Ax = b overflow; scale b down");
  require(rmopt::norm(sides) <= kConsistent * rmopt::norm(levels_), "Ax = b has no solution: a has ", a.rows,
          " rows and rank ", rank, ", and with its rows scaled to norm 1 the least residual is ", rmopt::norm(sides),
          "; remove the equations that contradict the others");
}

std::string AffineSubspace::name() const { return text("AffineSubspace(", size(), ", ", levels_.size(), ")"); }

Capabilities AffineSubspace::capabilities() const {
  return kStandard | kEmbedded | kExp | kLog | kInverseRetraction | kDifferentiatedRetraction | kSecondOrderRetraction |
         kLooseRetraction | (rmopt::norm(levels_) == 0 ? kCone : 0U);
}

Span AffineSubspace::excess(Scratch& scratch, ConstSpan x, double weight) const {
  const auto result = scratch.matrix(levels_.size(), 1);
  multiply(adjoint(normals()), as_const_matrix(x, size(), 1), result);
  add_scaled(-weight, levels_, flat(result));
  return flat(result);
}

// Where a pass takes most of x away, its rounding is large beside what is left, and a second pass removes that.
void AffineSubspace::settle(Span x, double weight) const {
  if (dimension() == 0) fill(x, 0);
  for (int pass = 0; pass < 2 && !levels_.empty(); ++pass) {
    Scratch scratch;
    const Span off = excess(scratch, x, weight);
    multiply(normals(), as_const_matrix(off, off.size(), 1), as_matrix(x, size(), 1), -1, 1);
    if (rmopt::norm(off) <= rmopt::norm(x)) return;
  }
}

void AffineSubspace::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
  settle(v, 0);
}

bool AffineSubspace::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return nearest(y.values, y);
}

bool AffineSubspace::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  settle(y.values, 1);
  return std::isfinite(rmopt::norm(y.values));
}

double AffineSubspace::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const double off = rmopt::norm(excess(scratch, array, 1));
  return off == 0 ? 0 : off / std::max(rmopt::norm(array), rmopt::norm(levels_));
}

void AffineSubspace::log(Point x, Point y, Span v) const {
  subtract(y.values, x.values, v);
  settle(v, 0);
}

}  // namespace rmopt

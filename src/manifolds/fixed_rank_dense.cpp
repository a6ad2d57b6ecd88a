#include "manifolds/fixed_rank_dense.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factor.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

// Vandereycken, "Low-rank matrix completion by Riemannian optimization".
namespace rmopt {
namespace {

// a = (I − basis basisᵀ) a.
void remove_span(MatrixView<const double> basis, MatrixView<double> a) {
  Scratch scratch;
  const auto along = scratch.matrix(basis.cols, a.cols);
  multiply(adjoint(basis), a, along);
  multiply(basis, along, a, -1, 1);
}

// out = to − from (toᵀfrom)⁻¹, which is orthogonal to `to` and differs from it within `from`.
bool oblique_remainder(MatrixView<const double> from, MatrixView<const double> to, MatrixView<double> out) {
  Scratch scratch;
  const auto overlap = scratch.matrix(from.cols, from.cols);
  const auto inverse = scratch.matrix(from.cols, from.cols);
  multiply(adjoint(to), from, overlap);
  set_identity(inverse);
  if (!solve(overlap, inverse)) return false;
  assign(to, out);
  multiply(from, inverse, out, -1, 1);
  return true;
}

Index thin_svd_size(Index rows, Index cols, Index rank) {
  checked_shape("FixedRankDense", rows, cols);
  return (rows + 1 + cols) * checked_rank("FixedRankDense", rows, cols, rank);
}

}  // namespace

Index checked_rank(std::string_view name, Index rows, Index cols, Index rank) {
  require(rows > 0 && cols > 0, name, " has size ", rows, " x ", cols, "; both must be positive");
  require(rank > 0 && rank <= std::min(rows, cols), name, " has size ", rows, " x ", cols, " and rank = ", rank,
          "; the rank must be from 1 to ", std::min(rows, cols));
  return rank;
}

FixedRankDense::FixedRankDense(Index rows, Index cols, Index rank)
    : Manifold({rows, cols}, thin_svd_size(rows, cols, rank)), rank_(rank) {}

std::string FixedRankDense::name() const { return text("FixedRankDense(", rows(), ", ", cols(), ", ", rank_, ")"); }

Capabilities FixedRankDense::capabilities() const {
  return kStandard | kEmbedded | kInverseRetraction | kSecondOrderRetraction | kLooseRetraction;
}

double FixedRankDense::length_scale(Point x) const { return rmopt::norm(factors(x).values); }

bool FixedRankDense::raise_lost_values(MutablePoint y, double fallback_size) const {
  const Span values = factors(y).values;
  const double floor = kEpsilon * (values[0] > 0 ? values[0] : fallback_size);
  for (double& value : values) value = std::max(value, floor);
  return std::isnormal(floor);
}

bool FixedRankDense::expand(MutablePoint y, double fallback_size) const {
  if (!raise_lost_values(y, fallback_size)) return false;
  const ThinSvd svd = factors(y);
  Scratch scratch;
  const auto scaled = scratch.matrix(rows(), rank_);
  assign(svd.left, scaled);
  scale_columns(scaled, svd.values);
  multiply(scaled, adjoint(svd.right), write(y.values));
  return true;
}

bool FixedRankDense::prepare(MutablePoint x) const {
  return truncated_svd(read(x.values), factors(x)) && raise_lost_values(x, 0);
}

FixedRankDense::Halves FixedRankDense::split(Scratch& scratch, Point x, ConstSpan array) const {
  const Halves halves{scratch.matrix(rows(), rank_), scratch.matrix(cols(), rank_)};
  multiply(read(array), factors(x).right, halves.left);
  multiply(adjoint(read(array)), factors(x).left, halves.right);
  remove_span(factors(x).left, halves.left);
  return halves;
}

// As one product, [U left] [right V]ᵀ, so that the result is written once.
void FixedRankDense::join(Point x, Halves halves, Span v) const {
  Scratch scratch;
  const auto a = scratch.matrix(rows(), 2 * rank_);
  const auto b = scratch.matrix(cols(), 2 * rank_);
  assign(factors(x).left, a.columns(0, rank_));
  assign(halves.left, a.columns(rank_, rank_));
  assign(halves.right, b.columns(0, rank_));
  assign(factors(x).right, b.columns(rank_, rank_));
  multiply(a, adjoint(b), write(v));
}

void FixedRankDense::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  join(x, split(scratch, x, array), v);
}

// X + tV = [U left] [VΣ + t right, tV]ᵀ has twice the rank at most.
bool FixedRankDense::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  const auto svd = factors(x);
  Scratch scratch;
  const Halves halves = split(scratch, x, v);
  const auto a = scratch.matrix(rows(), 2 * rank_);
  const auto b = scratch.matrix(cols(), 2 * rank_);
  assign(svd.left, a.columns(0, rank_));
  assign(halves.left, a.columns(rank_, rank_), t);
  assign(svd.right, b.columns(0, rank_));
  scale_columns(b.columns(0, rank_), svd.values);
  accumulate(halves.right, b.columns(0, rank_), t);
  assign(svd.right, b.columns(rank_, rank_));
  return truncated_svd_of_product(a, b, factors(y)) && expand(y, svd.values[0]);
}

// The projection of H, plus N Vᵀ(X⁺)ᵀ + (X⁺)ᵀVᵀN, where N is the normal part of G.
void FixedRankDense::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const auto svd = factors(x);
  Scratch scratch;
  const Halves result = split(scratch, x, product);
  const Halves step = split(scratch, x, v);
  const Halves bend{scratch.matrix(rows(), rank_), scratch.matrix(cols(), rank_)};
  const Span inverses = scratch.vector(rank_);
  for (Index j = 0; j < rank_; ++j) inverses[j] = 1 / svd.values[j];
  remove_span(svd.right, step.right);
  multiply(read(gradient), step.right, bend.left);
  multiply(adjoint(read(gradient)), step.left, bend.right);
  remove_span(svd.left, bend.left);
  remove_span(svd.right, bend.right);
  scale_columns(bend.left, inverses);
  scale_columns(bend.right, inverses);
  accumulate(bend.left, result.left);
  accumulate(bend.right, result.right);
  join(x, result, out);
}

bool FixedRankDense::nearest(ConstSpan array, MutablePoint y) const {
  return truncated_svd(read(array), factors(y)) && expand(y, 0);
}

double FixedRankDense::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const Span spare = scratch.vector(size());
  const Span values = scratch.vector(std::min(rows(), cols()));
  copy(array, spare);
  if (!svd(write(spare), {}, values, {}) || values[0] == 0) return kInfinity;
  return rmopt::norm(values.part(rank_, values.size() - rank_)) / rmopt::norm(values);
}

// Random subspaces, and singular values within a factor of 2 that give entries of about 1.
void FixedRankDense::random_point(Random& random, MutablePoint y) const {
  const ThinSvd svd = factors(y);
  random.fill_normal(y.cache);
  const double typical = std::sqrt(static_cast<double>(size()) / static_cast<double>(rank_));
  for (double& value : svd.values) value = typical * (1 + random.uniform()) / 1.5;
  std::sort(svd.values.begin(), svd.values.end(), std::greater<>());
  if (householder_qr(svd.left) && householder_qr(svd.right) && expand(y, 0)) return;
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

// X + V = Y + N, for the one N that is normal at Y and makes V a tangent at X. Y is the nearest point to that sum only
// if N is smaller than every singular value of Y.
void FixedRankDense::inverse_retract(Point x, Point y, Span v) const {
  const auto from = factors(x);
  const auto to = factors(y);
  Scratch scratch;
  const auto a = scratch.matrix(rows(), rank_);
  const auto b = scratch.matrix(cols(), rank_);
  const ThinSvd largest{scratch.matrix(rows(), 1), scratch.vector(1), scratch.matrix(cols(), 1)};
  if (oblique_remainder(from.left, to.left, a) && oblique_remainder(from.right, to.right, b)) {
    scale_columns(a, to.values);
    subtract(y.values, x.values, v);
    multiply(a, adjoint(b), write(v), -1, 1);
    project(x, v, v);
    if (truncated_svd_of_product(a, b, largest) && largest.values[0] < to.values[rank_ - 1]) return;
  }
  fail(Status::kNumericalFailure, "no step from x reaches y on ", name(), ": their subspaces are too far apart");
}

}  // namespace rmopt

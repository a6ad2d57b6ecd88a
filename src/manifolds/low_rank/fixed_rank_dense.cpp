#include "manifolds/low_rank/fixed_rank_dense.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

Index thin_svd_size(Index rows, Index cols, Index rank) {
  checked_shape("FixedRankDense", rows, cols);
  return (rows + 1 + cols) * checked_rank("FixedRankDense", rows, cols, rank);
}

}  // namespace

FixedRankDense::FixedRankDense(Index rows, Index cols, Index rank)
    : Manifold({rows, cols}, thin_svd_size(rows, cols, rank)), rank_(rank) {}

std::string FixedRankDense::name() const { return text("FixedRankDense(", rows(), ", ", cols(), ", ", rank_, ")"); }

Capabilities FixedRankDense::capabilities() const {
  return kStandard | kCone | kEmbedded | kInverseRetraction | kSecondOrderRetraction | kLooseRetraction;
}

double FixedRankDense::length_scale(Point x) const { return rmopt::norm(factors(x).values); }

bool FixedRankDense::expand(MutablePoint y, double fallback_size) const {
  return raise_lost_values(factors(y), fallback_size) && multiply_out(y);
}

bool FixedRankDense::multiply_out(MutablePoint y) const {
  const ThinSvd svd = factors(y);
  Scratch scratch;
  const auto scaled = scratch.matrix(rows(), rank_);
  assign(svd.left, scaled);
  scale_columns(scaled, svd.values);
  multiply(scaled, adjoint(svd.right), write(y.values));
  return true;
}

bool FixedRankDense::prepare(MutablePoint x) const {
  return truncated_svd(read(x.values), factors(x)) && raise_lost_values(factors(x), 0);
}

// The halves of the tangent part of an array, with Uᵀleft = 0.
TangentHalves FixedRankDense::split(Scratch& scratch, Point x, ConstSpan array) const {
  const TangentHalves halves{scratch.matrix(rows(), rank_), scratch.matrix(cols(), rank_)};
  multiply(read(array), factors(x).right, halves.left);
  multiply(adjoint(read(array)), factors(x).left, halves.right);
  remove_span(factors(x).left, halves.left);
  return halves;
}

// As one product, [U left] [right V]ᵀ, so that the result is written once.
void FixedRankDense::join(Point x, TangentHalves halves, Span v) const {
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

bool FixedRankDense::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  Scratch scratch;
  return project_step(factors(x), split(scratch, x, v), t, factors(y)) && multiply_out(y);
}

// The projection of H, plus N Vᵀ(X⁺)ᵀ + (X⁺)ᵀVᵀN, where N is the normal part of G.
void FixedRankDense::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const auto svd = factors(x);
  Scratch scratch;
  const TangentHalves result = split(scratch, x, product);
  const TangentHalves step = split(scratch, x, v);
  const TangentHalves bend{scratch.matrix(rows(), rank_), scratch.matrix(cols(), rank_)};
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

void FixedRankDense::random_point(Random& random, MutablePoint y) const {
  if (draw_thin_svd(random, factors(y)) && multiply_out(y)) return;
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

void FixedRankDense::inverse_retract(Point x, Point y, Span v) const {
  Scratch scratch;
  const auto a = scratch.matrix(rows(), rank_);
  const auto b = scratch.matrix(cols(), rank_);
  find_normal_offset(factors(x), factors(y), a, b);
  subtract(y.values, x.values, v);
  multiply(a, adjoint(b), write(v), -1, 1);
  project(x, v, v);
}

}  // namespace rmopt

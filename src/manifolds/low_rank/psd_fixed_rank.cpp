#include "manifolds/low_rank/psd_fixed_rank.hpp"

#include <algorithm>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"

// Massart and Absil, "Quotient geometry with simple geodesics for the manifold of fixed-rank positive-semidefinite
// matrices".
namespace rmopt {

void aligned_difference(MatrixView<const double> from, MatrixView<const double> to, MatrixView<double> out) {
  if (distance(flat(from), flat(to)) == 0) return fill(flat(out), 0);
  const Index rank = from.cols;
  Scratch scratch;
  const auto overlap = scratch.matrix(rank, rank);
  const auto left = scratch.matrix(rank, rank);
  const auto right = scratch.matrix(rank, rank);
  assign(from, out, 1 / norm(flat(from)));  // So that the product neither overflows nor underflows.
  cross<double>(to, out, overlap);
  if (!svd(overlap, left, scratch.vector(rank), right)) {
    fail(Status::kNumericalFailure, "the points are too large for a logarithm in double precision; scale them down");
  }
  multiply(left, right, overlap);
  tall_product<double>(to, overlap, out);
  accumulate(from, out, -1);
}

std::string PsdFixedRank::name() const { return text("PsdFixedRank(", rows(), ", ", cols(), ")"); }

Capabilities PsdFixedRank::capabilities() const {
  return kStandard | kEuclideanMetric | kCone | kExp | kLog | kInverseRetraction | kSecondOrderRetraction |
         kLooseRetraction;
}

// V = A − YΩ, where YᵀY Ω + Ω YᵀY = YᵀA − AᵀY. In the basis of the singular vectors that is a division. Y is rotated
// first, so that the rounding of its long columns does not reach the equations of its short ones.
void PsdFixedRank::project(Point x, ConstSpan array, Span v) const {
  const ConstSpan sigma = singular_values(x);
  const double largest = *std::max_element(sigma.begin(), sigma.end());
  Scratch scratch;
  const auto rotated = scratch.matrix(rows(), cols());
  const auto spin = scratch.matrix(cols(), cols());
  const auto small = scratch.matrix(cols(), cols());
  assign(right_vectors(x), small, 1 / largest);
  tall_product<double>(read(x.values), small, rotated);
  cross<double>(rotated, read(array), small);
  multiply(small, right_vectors(x), spin);
  skew_symmetrise(spin);
  for (Index j = 0; j < cols(); ++j) {
    for (Index i = 0; i < cols(); ++i) {
      spin(i, j) *= -2 / ((sigma[i] / largest) * (sigma[i] / largest) + (sigma[j] / largest) * (sigma[j] / largest));
    }
  }
  multiply(spin, adjoint(right_vectors(x)), small);
  add_product<double>(read(array), rotated, small, write(v));
}

void PsdFixedRank::inverse_retract(Point x, Point y, Span v) const {
  aligned_difference(read(x.values), read(y.values), write(v));
  project(x, v, v);
}

}  // namespace rmopt

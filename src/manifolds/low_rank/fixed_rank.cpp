#include "manifolds/low_rank/fixed_rank.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/tall.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// out = to − from (toᵀfrom)⁻¹, which is orthogonal to `to` and differs from it within `from`.
bool oblique_remainder(MatrixView<const double> from, MatrixView<const double> to, MatrixView<double> out) {
  Scratch scratch;
  const auto overlap = scratch.matrix(from.cols, from.cols);
  const auto inverse = scratch.matrix(from.cols, from.cols);
  cross<double>(to, from, overlap);
  set_identity(inverse, -1);
  if (!solve(overlap, inverse)) return false;
  add_product<double>(to, from, inverse, out);
  return true;
}

// The Gram matrix of a step loses ε (step / σ)² of the new singular vectors, so the step may be this many times σ.
constexpr double kShortStep = 16;

// Within these bounds on a singular value, no Gram matrix of a short step overflows or underflows.
constexpr double kLeastSquarable = 1e-100;
constexpr double kLargestSquarable = 1e100;

// Splits `half` into basis · along and `across`, and finds a square `root` with the Gram matrix of `across`.
bool split_half(MatrixView<const double> basis, MatrixView<const double> half, MatrixView<double> along,
                MatrixView<double> across, MatrixView<double> root) {
  Scratch scratch;
  const auto small = scratch.matrix(basis.cols, basis.cols);
  const Span values = scratch.vector(basis.cols);
  cross<double>(basis, half, along);
  assign(along, small, -1);
  add_product<double>(half, basis, small, across);
  gram<double>(across, small);
  if (!diagonalise(small, values)) return false;
  for (double& value : values) value = std::sqrt(std::max(value, 0.0));
  scale_columns(small, values);
  assign(adjoint(small), root);
  return true;
}

// out = basis · own + t · across · other · Σ⁻¹, with the drift of the basis removed.
bool turn_basis(MatrixView<const double> basis, MatrixView<const double> own, double t, MatrixView<const double> across,
                MatrixView<const double> other, ConstSpan values, MatrixView<double> out) {
  Scratch scratch;
  const auto weights = scratch.matrix(basis.cols, basis.cols);
  assign(own, weights);
  tall_product<double>(basis, weights, out);
  for (Index j = 0; j < basis.cols; ++j) assign(other.columns(j, 1), weights.columns(j, 1), t / values[j]);
  add_product<double>(out, across, weights, out);
  return orthonormalise(out);
}

}  // namespace

Index checked_rank(std::string_view name, Index rows, Index cols, Index rank) {
  require(rows > 0 && cols > 0, name, " has size ", rows, " x ", cols, "; both must be positive");
  require(rank > 0 && rank <= std::min(rows, cols), name, " has size ", rows, " x ", cols, " and rank = ", rank,
          "; the rank must be from 1 to ", std::min(rows, cols));
  return rank;
}

void remove_span(MatrixView<const double> basis, MatrixView<double> a) {
  Scratch scratch;
  const auto along = scratch.matrix(basis.cols, a.cols);
  cross<double>(basis, a, along);
  assign(along, along, -1);
  add_product<double>(a, basis, along, a);
}

bool raise_lost_values(ThinSvd x, double fallback_size) {
  const double floor = 4 * kEpsilon * (x.values[0] > 0 ? x.values[0] : fallback_size);
  Index kept = x.values.size();
  for (; kept > 0 && x.values[kept - 1] <= 2 * floor; --kept) x.values[kept - 1] = floor;
  if (!std::isnormal(floor)) return false;
  return kept == x.values.size() || (scatter_lost_vectors(x.left, kept) && scatter_lost_vectors(x.right, kept));
}

// The sum is [U, t left] [VΣ + t right, V]ᵀ, of twice the rank at most.
bool project_step(ConstThinSvd x, TangentHalves step, double t, ThinSvd y) {
  const Index rank = x.values.size();
  Scratch scratch;
  const auto a = scratch.matrix(x.left.rows, 2 * rank);
  const auto b = scratch.matrix(x.right.rows, 2 * rank);
  assign(x.left, a.columns(0, rank));
  assign(step.left, a.columns(rank, rank), t);
  assign(x.right, b.columns(0, rank));
  scale_columns(b.columns(0, rank), x.values);
  accumulate(step.right, b.columns(0, rank), t);
  assign(x.right, b.columns(rank, rank));
  return truncated_svd_of_product(a, b, y) && raise_lost_values(y, x.values[0]);
}

// With A and B the parts of the halves across U and V, the sum has the singular values of [Σ + tM, t R_Bᵀ; t R_A, 0],
// where R_AᵀR_A = AᵀA. No basis of A or B is needed, and so no QR factorisation.
bool project_short_step(ConstThinSvd x, TangentHalves step, double t, ThinSvd y) {
  const Index rank = x.values.size();
  if (x.values[rank - 1] < kLeastSquarable || x.values[0] > kLargestSquarable) return false;
  if (std::abs(t) > 1 / kEpsilon) return false;
  Scratch scratch;
  const auto a = scratch.matrix(x.left.rows, rank);
  const auto b = scratch.matrix(x.right.rows, rank);
  const auto along = scratch.matrix(rank, rank);
  const auto root = scratch.matrix(rank, rank);
  const auto core = scratch.matrix(2 * rank, 2 * rank);
  const auto corner = core.block(0, 0, rank, rank);
  set_identity(core, 0);
  if (!split_half(x.left, step.left, along, a, root)) return false;
  assign(along, corner, t);
  assign(root, core.block(rank, 0, rank, rank), t);
  double length = frobenius_norm(root);
  if (!split_half(x.right, step.right, along, b, root)) return false;
  accumulate(adjoint(along), corner, t);
  assign(adjoint(root), core.block(0, rank, rank, rank), t);
  length = std::abs(t) * std::max(length, frobenius_norm(root));
  for (Index i = 0; i < rank; ++i) corner(i, i) += x.values[i];
  const ThinSvd small{scratch.matrix(2 * rank, rank), y.values, scratch.matrix(2 * rank, rank)};
  if (!truncated_svd(core, small) || !is_full_rank(y.values) || length > kShortStep * y.values[rank - 1]) return false;
  const auto left = small.left.block(0, 0, rank, rank);
  const auto right = small.right.block(0, 0, rank, rank);
  return turn_basis(x.left, left, t, a, right, y.values, y.left) &&
         turn_basis(x.right, right, t, b, left, y.values, y.right);
}

// Just one N is normal at Y and leaves a tangent at X. Y is the nearest point to Y − N only if N is smaller than every
// singular value of Y.
void find_normal_offset(ConstThinSvd x, ConstThinSvd y, MatrixView<double> a, MatrixView<double> b) {
  if (oblique_remainder(x.left, y.left, a) && oblique_remainder(x.right, y.right, b)) {
    scale_columns(a, y.values);
    Scratch scratch;
    const auto a_copy = scratch.matrix(a.rows, a.cols);
    const auto b_copy = scratch.matrix(b.rows, b.cols);
    const ThinSvd largest = as_thin_svd(scratch.vector(a.rows + 1 + b.rows), a.rows, b.rows, 1);
    assign(a, a_copy);
    assign(b, b_copy);
    if (truncated_svd_of_product(a_copy, b_copy, largest) && largest.values[0] < y.values[a.cols - 1]) return;
  }
  fail(Status::kNumericalFailure, "no step of the svd retraction leads from x to y: their subspaces are too far apart");
}

bool draw_thin_svd(Random& random, ThinSvd y) {
  random.fill_normal(flat(y.left));
  random.fill_normal(flat(y.right));
  const double entries = static_cast<double>(y.left.rows) * static_cast<double>(y.right.rows);
  const double typical = std::sqrt(entries / static_cast<double>(y.values.size()));
  for (double& value : y.values) value = typical * (1 + random.uniform()) / 1.5;
  std::sort(y.values.begin(), y.values.end(), std::greater<>());
  return householder_qr(y.left) && householder_qr(y.right);
}

}  // namespace rmopt

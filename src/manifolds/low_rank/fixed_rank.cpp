#include "manifolds/low_rank/fixed_rank.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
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

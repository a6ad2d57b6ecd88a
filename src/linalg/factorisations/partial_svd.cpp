#include "linalg/factorisations/partial_svd.hpp"

#include <algorithm>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/thin_product.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/random.hpp"

namespace rmopt {
namespace {

// With this many more columns, the rate depends on a gap further down the spectrum than the last wanted value.
constexpr Index kSpareColumns = 6;

// Whether a v = u diag(values) to rounding. Its transpose, aᵀu = v diag(values), holds by construction.
bool has_converged(MatrixView<const double> image, MatrixView<const double> u, ConstSpan values) {
  Scratch scratch;
  const Span residual = scratch.vector(u.rows);
  for (Index j = 0; j < values.size(); ++j) {
    combine(1, image.column(j), -values[j], u.column(j), residual);
    if (norm(residual) > 64 * kEpsilon * values[0]) return false;
  }
  return true;
}

}  // namespace

bool partial_svd(MatrixView<const double> a, MatrixView<const double> guess, Index rounds, ThinSvd out) {
  const Index count = out.values.size();
  const Index width = count + kSpareColumns;
  if (3 * width >= std::min(a.rows, a.cols)) return truncated_svd(a, out);

  Scratch scratch;
  const auto left = scratch.matrix(a.rows, width);
  const auto right = scratch.matrix(a.cols, width);
  const auto projection = scratch.matrix(a.cols, width);
  const auto rotation = scratch.matrix(width, width);
  const Span all = scratch.vector(width);
  Random(0, kAlgorithmStream).fill_normal(flat(right));
  if (guess.data != nullptr) assign(guess, right.columns(0, count));
  // So many rounds cost about as much as the full SVD.
  const Index limit = rounds == kAllRounds ? 4 + 4 * std::min(a.rows, a.cols) / width : rounds;
  bool is_exact = false;
  for (Index round = 0; round < limit; ++round) {
    multiply_by_thin(a, right, left);
    is_exact = round > 0 && has_converged(left, out.left, out.values);
    if (is_exact) break;
    if (!orthonormalise(left)) return false;
    multiply_by_thin(adjoint(a), left, projection);
    if (!svd(projection, right, all, rotation)) return false;
    multiply(left, adjoint(rotation.block(0, 0, count, width)), out.left);
    copy(all.part(0, count), out.values);
  }
  if (rounds == kAllRounds && !is_exact) return truncated_svd(a, out);
  assign(right.columns(0, count), out.right);
  return true;
}

}  // namespace rmopt

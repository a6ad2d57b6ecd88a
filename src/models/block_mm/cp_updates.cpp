#include "models/block_mm/cp_updates.hpp"

#include <algorithm>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/low_rank.hpp"
#include "linalg/runtime/workspace.hpp"

namespace rmopt {
namespace {

bool truncate_in_place(MatrixView<double> a, Index rank) {
  Scratch scratch;
  const auto u = scratch.matrix(a.rows, rank);
  const auto v = scratch.matrix(a.cols, rank);
  const Span values = scratch.vector(rank);
  if (!truncated_svd(a, {u, values, v})) return false;
  scale_columns(u, values);
  multiply(u, adjoint(v), a);
  return true;
}

}  // namespace

bool factorise_normal_matrix(MatrixView<double> normal, double shift, double damping) {
  for (Index j = 0; j < normal.cols; ++j) {
    normal(j, j) += shift + damping * normal(j, j);
    if (normal(j, j) == 0) normal(j, j) = 1;
  }
  return cholesky(normal);
}

// With RᵀR = G + λ/2, the subproblem is |(U − V) Rᵀ|², where V is the free minimiser. Solving for the change from the
// last value, and not for V, keeps the digits that the normal equations would lose.
bool FactorSubproblem::solve(Index rank, MatrixView<double> out) const {
  // A proximal term of this relative weight keeps a singular normal matrix solvable, and moves no stationary point.
  constexpr double kLeastDamping = 1e-12;
  Scratch scratch;
  const auto r = scratch.matrix(last.cols, last.cols);
  assign(normal, r);
  assign(correlation, out);
  multiply(last, r, out, -1, 1);
  if (!factorise_normal_matrix(r, 0.5 * lambda, kLeastDamping)) return false;
  solve_upper(Side::kRight, r, out);
  if (rank > 0) {
    multiply(last, adjoint(r), out, 1, 1);
    if (!truncate_in_place(out, rank)) return false;
  }
  solve_upper(Side::kRight, adjoint(r), out);
  if (rank <= 0) accumulate(last, out);
  return true;
}

void FactorSubproblem::lower_nonnegative(MatrixView<double> out) const {
  // A pass costs far less than the product with the tensor that gave M, so a few of them pay.
  constexpr int kPasses = 5;
  Scratch scratch;
  const auto descent = scratch.matrix(out.rows, 1);
  assign(last, out);
  for (int pass = 0; pass < kPasses; ++pass) {
    for (Index j = 0; j < out.cols; ++j) {
      const double curvature = normal(j, j) + 0.5 * lambda;
      if (!(curvature > 0)) continue;  // The cost does not depend on this column.
      assign(correlation.columns(j, 1), descent);
      multiply(out, normal.columns(j, 1), descent, -1, 1);
      for (Index i = 0; i < out.rows; ++i) {
        const double pull = descent(i, 0) + 0.5 * lambda * (last(i, j) - out(i, j));
        out(i, j) = std::max(out(i, j) + pull / curvature, 0.0);
      }
    }
  }
}

}  // namespace rmopt

#include "linalg/thin_product.hpp"

#include <algorithm>

#include "linalg/dense.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "linalg/runtime/parallel.hpp"

namespace rmopt {
namespace {

// The columns of a panel are as many streams as the prefetcher follows, and a whole number of register tiles. Its rows
// leave room in the second-level cache for those of the thin matrix.
constexpr Index kPanelColumns = 15;
constexpr Index kPanelRows = 960;

bool is_thin(Index cols) { return 2 * cols <= kernels().widest; }

double work_of(MatrixView<const double> a, Index rank) {
  return static_cast<double>(a.rows * a.cols) * (1 + static_cast<double>(rank) / 8);
}

Index panels_in(Index size, Index panel) { return (size + panel - 1) / panel; }

MatrixView<const double> panel_at(MatrixView<const double> a, Index i, Index j) {
  return a.block(i, j, std::min(kPanelRows, a.rows - i), std::min(kPanelColumns, a.cols - j));
}

}  // namespace

void multiply_by_thin(Operand<double> a, MatrixView<const double> thin, MatrixView<double> out) {
  const auto large = a.matrix;
  const Index rank = thin.cols;
  if (!is_thin(rank)) return multiply(a, thin, out);
  if (a.is_adjoint) {
    set_identity(out, 0);
    return for_rows(large.cols, work_of(large, rank), [&](Index first, Index count) {
      for (Index i = 0; i < large.rows; i += kPanelRows) {
        for (Index j = 0; j < count; j += kPanelColumns) {
          const auto panel = panel_at(large.columns(first, count), i, j);
          kernels().cross(panel, thin.block(i, 0, panel.rows, rank), false, out.block(first + j, 0, panel.cols, rank));
        }
      }
    });
  }
  parallel_for(panels_in(large.rows, kPanelRows), work_of(large, rank), [&](Index task) {
    for (Index j = 0; j < large.cols; j += kPanelColumns) {
      const auto panel = panel_at(large, task * kPanelRows, j);
      const auto sums = out.block(task * kPanelRows, 0, panel.rows, rank);
      kernels().multiply_add(panel, thin.block(j, 0, panel.cols, rank), j > 0 ? sums : MatrixView<double>(), false,
                             sums);
    }
  });
}

double squared_misfit(MatrixView<const double> a, MatrixView<const double> left, MatrixView<const double> right) {
  Scratch scratch;
  const auto weights = scratch.matrix(right.cols, right.rows);
  assign(adjoint(right), weights, -1);
  double sum = 0;
  sum_over_rows(a.rows, work_of(a, left.cols), {&sum, 1}, [&](Index first, Index count, double* partial) {
    Scratch own;
    const Span storage = own.vector(kPanelRows * kPanelColumns);
    for (Index i = 0; i < count; i += kPanelRows) {
      for (Index j = 0; j < a.cols; j += kPanelColumns) {
        const auto panel = panel_at(a.block(first, 0, count, a.cols), i, j);
        kernels().multiply_add(left.block(first + i, 0, panel.rows, left.cols), weights.columns(j, panel.cols), panel,
                               false, as_matrix(storage, panel.rows, panel.cols));
        *partial += kernels().dot(panel.rows * panel.cols, storage.data(), storage.data());
      }
    }
  });
  return sum;
}

Index misfit_scratch_size(Index cols, Index rank) { return padded(cols * rank) + kPanelRows * kPanelColumns; }

}  // namespace rmopt

#include "models/smoothing/robust_completion.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "parts/terms/standard_terms.hpp"
#include "solvers/methods/smoothing/smoothing_hint.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The median of |a − b| where they differ, which wrong observations cannot move far; 0 if they differ nowhere.
double median_difference(ConstSpan a, ConstSpan b) {
  Scratch scratch;
  const Span sizes = scratch.vector(a.size());
  Index count = 0;
  for (Index k = 0; k < a.size(); ++k) {
    if (a[k] != b[k]) sizes[count++] = std::abs(a[k] - b[k]);
  }
  if (count == 0) return 0;
  std::nth_element(sizes.begin(), sizes.begin() + count / 2, sizes.begin() + count);
  return sizes[count / 2];
}

// Takes the orthonormal `basis` towards the leading right singular vectors of x, and projects the rows of x onto it.
bool truncate(MatrixView<double> x, MatrixView<double> basis, int power_steps) {
  Scratch scratch;
  const auto left = scratch.matrix(x.rows, basis.cols);
  for (int k = 0; k < power_steps; ++k) {
    multiply<double>(x, basis, left);
    if (!householder_qr(left)) return false;
    multiply<double>(adjoint(x), left, basis);
    if (!householder_qr(basis)) return false;
  }
  multiply<double>(x, basis, left);
  multiply<double>(left, adjoint(basis), x);
  return true;
}

// Gradient steps on clipped residuals, at a rank that rises in stages. A single truncation would take the sampling
// noise of the strong components for the weak ones, and those would then run off to fit single wrong observations.
bool fit_in_stages(const Operator& selection, ConstSpan values, Index rank, Random& random, MatrixView<double> x) {
  constexpr int kMaxRounds = 30;
  Scratch scratch;
  const auto basis = scratch.matrix(x.cols, rank);
  const Span residual = scratch.vector(values.size());
  const Span change = scratch.vector(x.rows * x.cols);
  const double step = static_cast<double>(change.size()) / static_cast<double>(values.size());
  random.fill_normal(flat(basis));
  fill(flat(x), 0);
  for (Index stage = 1;; stage = std::min(rank, stage + 1 + stage / 3)) {
    double last = kInfinity;
    for (int round = 0; round < kMaxRounds; ++round) {
      selection.apply(flat(x), residual);
      const double typical = median_difference(values, residual);
      if (round > 2 && typical > 0.98 * last) break;
      last = typical;
      for (Index k = 0; k < values.size(); ++k) {
        residual[k] = std::clamp(values[k] - residual[k], -2 * typical, 2 * typical);
      }
      selection.apply_adjoint(residual, change);
      add_scaled(step, change, flat(x));
      if (!truncate(x, basis.columns(0, stage), round == 0 ? 8 : 2)) return false;
    }
    if (stage == rank) return true;
  }
}

}  // namespace

Problem robust_completion(Index rows, Index cols, Index rank, Indices row_indices, Indices col_indices,
                          ConstSpan values) {
  const ManifoldPtr manifold = std::make_shared<FixedRankDense>(rows, cols, rank);
  positive_size("count", values.size());
  require_indices("row_indices", row_indices, rows);
  require_indices("col_indices", col_indices, cols);
  require_finite("values", values);
  std::vector<Index> positions(values.size());
  for (Index k = 0; k < values.size(); ++k) positions[k] = row_indices[k] + col_indices[k] * rows;
  const auto observed = std::make_shared<const Buffer>(values);

  Problem problem(manifold);
  problem.is_model = true;
  problem.add_term(kWholePoint, shifted_term(l1_term(1), values), selection_operator(positions));
  problem.start = [=, selection = problem.terms[0].map](Random& random, MutablePoint x) {
    Scratch scratch;
    const auto fitted = scratch.matrix(rows, cols);
    if (fit_in_stages(*selection, *observed, rank, random, fitted) && manifold->nearest(flat(fitted), x)) return;
    manifold->random_point(random, x);
  };

  // The envelope is least squares on residuals below μ, where wrong observations would outweigh weak components.
  const auto hint = std::make_shared<SmoothingHint>();
  hint->largest_smoothing = [observed](ConstSpan image) { return median_difference(*observed, image); };
  problem.set_extension<SmoothingHint>(hint);
  return problem;
}

}  // namespace rmopt

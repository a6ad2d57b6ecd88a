#include "manifolds/positive/marginals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "manifolds/positive/simplex.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// Newton's method needs about one step for each factor of e that an entry is off.
constexpr int kMaxScalingSteps = 600;

// Enough to place a step to the precision of a double.
constexpr int kBisections = 200;

double total_of(ConstSpan values) { return std::accumulate(values.begin(), values.end(), 0.0); }

void sum_rows(MatrixView<const double> a, Span sums) {
  fill(sums, 0);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) sums[i] += a(i, j);
  }
}

// The relative rounding in a sum along a row or a column.
double rounding_of_sums(MatrixView<const double> a) {
  return 2 * kEpsilon * std::sqrt(static_cast<double>(a.rows + a.cols));
}

void solve_marginal_system(MatrixView<const double> factor, Span values) {
  solve_upper(Side::kLeft, adjoint(factor), as_matrix(values, factor.rows, 1));
  solve_upper(Side::kLeft, factor, as_matrix(values, factor.rows, 1));
}

// Sets `deficit` to what the rows lack, and returns the largest part of its sum that one lacks or has too much. The
// deficits add up to nothing but rounding. That is taken out, since the system would magnify it.
double measure_deficit(ConstSpan wanted, MatrixView<const double> x, Span deficit) {
  sum_rows(x, deficit);
  subtract(wanted, deficit, deficit);
  add_scaled(-total_of(deficit) / total_of(wanted), wanted, deficit);
  double largest = 0;
  for (Index i = 0; i < x.rows; ++i) largest = std::max(largest, std::abs(deficit[i]) / wanted[i]);
  return all_finite(deficit) ? largest : kInfinity;
}

void scale_rows_then_columns(Marginals marginals, ConstSpan factors, MatrixView<double> x) {
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) x(i, j) *= factors[i];
    const double factor = marginals.cols[j] / total_of(x.column(j));
    for (double& entry : x.column(j)) entry = std::max(factor * entry, kLeastEntry * marginals.cols[j]);
  }
}

}  // namespace

// The system is the Laplacian of a graph on the rows. Its diagonal is formed as the sum of the other entries, which
// does not cancel. It is singular, and nearly so many times over near a vertex, so a ridge of the size of the rounding
// keeps the multipliers bounded.
bool factor_marginal_system(MatrixView<const double> weights, MatrixView<double> factor) {
  Scratch scratch;
  const auto shares = scratch.matrix(weights.rows, weights.cols);
  const Span sums = scratch.vector(weights.rows);
  for (Index j = 0; j < weights.cols; ++j) scale(1 / total_of(weights.column(j)), weights.column(j), shares.column(j));
  multiply(shares, adjoint(weights), factor, -1);
  sum_rows(weights, sums);
  for (Index i = 0; i < weights.rows; ++i) {
    factor(i, i) = 0;
    factor(i, i) = 4 * rounding_of_sums(weights) * (sums[i] > 0 ? sums[i] : 1) - total_of(factor.column(i));
  }
  return cholesky(factor);
}

// A second pass removes the bias of the ridge, and the rounding of the first.
void cancel_marginals(MatrixView<const double> weights, MatrixView<const double> factor, MatrixView<double> a) {
  Scratch scratch;
  const Span multipliers = scratch.vector(a.rows);
  const Span sums = scratch.vector(a.rows);
  const auto cancel_columns = [&] {
    for (Index j = 0; j < a.cols; ++j) {
      add_scaled(-total_of(a.column(j)) / total_of(weights.column(j)), weights.column(j), a.column(j));
    }
  };
  sum_rows(weights, sums);
  cancel_columns();
  for (int pass = 0; pass < 2; ++pass) {
    sum_rows(a, multipliers);
    add_scaled(-total_of(multipliers) / total_of(sums), sums, multipliers);
    solve_marginal_system(factor, multipliers);
    for (Index j = 0; j < a.cols; ++j) {
      for (Index i = 0; i < a.rows; ++i) a(i, j) -= multipliers[i] * weights(i, j);
    }
    cancel_columns();
  }
}

// Sinkhorn's sweeps while each halves the error, and then Newton's method, which does not slow down near a vertex. The
// dual is a sum of log-sum-exps, so a step whose entries span s is sure to lower it if shortened by log(1 + s) / s
// (Bach, "Self-concordant analysis for logistic regression").
bool scale_to_marginals(Marginals marginals, MatrixView<double> x) {
  Scratch scratch;
  const Span step = scratch.vector(x.rows);
  const auto factor = scratch.matrix(x.rows, x.rows);
  fill(step, 1);
  double previous = kInfinity;
  bool is_sweeping = true;
  for (int iteration = 0; iteration < kMaxScalingSteps; ++iteration) {
    scale_rows_then_columns(marginals, step, x);
    const double error = measure_deficit(marginals.rows, x, step);
    if (!std::isfinite(error)) return false;
    if (error <= rounding_of_sums(x)) return true;
    // A row that is far off gets a sweep in any case, which mends it at once.
    is_sweeping = error > 0.5 ? iteration % 2 == 0 : is_sweeping && error < previous / 2;
    previous = error;
    if (is_sweeping) {
      sum_rows(x, step);
      for (Index i = 0; i < x.rows; ++i) step[i] = marginals.rows[i] / step[i];
      continue;
    }
    if (!factor_marginal_system(x, factor)) return false;
    solve_marginal_system(factor, step);
    const auto [least, largest] = std::minmax_element(step.begin(), step.end());
    const double top = *largest;
    const double spread = top - *least;
    for (double& entry : step) entry = spread > 0 ? std::exp((entry - top) * std::log1p(spread) / spread) : 1;
  }
  return false;
}

// x = max(a + α1ᵀ + 1βᵀ, 0). The dual is convex and piecewise quadratic in α, so Newton's method on the positive
// entries ends after finitely many steps, if each goes to the least value along its line.
bool project_onto_marginals(Marginals marginals, MatrixView<const double> a, MatrixView<double> x) {
  Scratch scratch;
  const auto shifted = scratch.matrix(a.rows, a.cols);
  const auto factor = scratch.matrix(a.rows, a.rows);
  const Span step = scratch.vector(a.rows);
  const Span deficit = scratch.vector(a.rows);
  const auto is_downhill_at = [&](double t) {
    for (Index j = 0; j < a.cols; ++j) {
      combine(1, shifted.column(j), t, step, x.column(j));
      keep_top(x.column(j), marginals.cols[j]);
    }
    measure_deficit(marginals.rows, x, deficit);
    return dot(deficit, step) > 0;
  };
  assign(a, shifted);
  fill(step, 0);
  is_downhill_at(0);
  const double rounding = 4 * rounding_of_sums(a) * (norm(flat(a)) + total_of(marginals.rows));
  for (Index iteration = 0; iteration < 50 + 4 * (a.rows + a.cols); ++iteration) {
    if (norm(deficit) <= rounding) return true;
    for (double& entry : flat(x)) entry = entry > 0 ? 1 : 0;
    if (!factor_marginal_system(x, factor)) return false;
    copy(deficit, step);
    solve_marginal_system(factor, step);
    double low = 0;
    double high = 1;
    const bool is_whole = is_downhill_at(1) || norm(deficit) <= rounding;
    for (int k = 0; !is_whole && k < kBisections && high - low > 1e-3 * low; ++k) {
      const double middle = (low + high) / 2;
      (is_downhill_at(middle) ? low : high) = middle;
    }
    is_downhill_at(high);
    for (Index j = 0; j < a.cols; ++j) add_scaled(high, step, shifted.column(j));
  }
  return false;
}

}  // namespace rmopt

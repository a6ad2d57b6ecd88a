#include "solvers/methods/smoothing/quadratic_model.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "solvers/methods/smoothing/polyhedron.hpp"
#include "solvers/steps/newton/projector_basis.hpp"

namespace rmopt {
namespace {

// A step takes the cube of the size. Beyond these it would outweigh the calls that it saves on a cheap objective.
constexpr Index kMostDenseCoordinates = 100;
constexpr Index kMostDenseRows = 500;
// Powell's damping: one step may lower the curvature along it to this part, and no further, so that B stays positive.
constexpr double kLeastKeptCurvature = 0.2;
// The first step rescales all of B, but one that happens to find no curvature says little of the other directions.
constexpr double kLeastFirstFactor = 1e-3;
// Of the parts that add up to a row's value.
constexpr double kRowRounding = 16 * kEpsilon;

Index row_count(const Objective& objective) {
  Index count = 0;
  for (const TermEntry& entry : objective.terms()) count += entry.output_size();
  return count;
}

MatrixView<double> as_column(Span v) { return as_matrix(v, v.size(), 1); }
ConstMatrix<double> as_const_column(ConstSpan v) { return as_const_matrix(v, v.size(), 1); }

}  // namespace

bool QuadraticModel::suits(const Objective& objective) {
  const Manifold& manifold = objective.manifold();
  const auto is_box = [](const TermEntry& entry) { return entry.term->is_indicator(); };
  return !objective.terms().empty() && std::ranges::all_of(objective.terms(), is_box) && manifold.has(kCoordinates) &&
         manifold.dimension() > 0 && manifold.coordinate_size() <= kMostDenseCoordinates &&
         row_count(objective) <= kMostDenseRows;
}

QuadraticModel::QuadraticModel(Objective& objective) : objective_(objective), manifold_(objective.manifold()) {
  const Index m = row_count(objective);
  const Index n = manifold_.dimension();
  const Index size = manifold_.coordinate_size();
  for (Buffer* array : {&lower_, &upper_, &values_, &rounding_, &old_multipliers_}) *array = Buffer(m);
  for (Buffer* array : {&move_, &old_gradient_}) *array = Buffer(size);
  gradient_ = Buffer(n);
  matrices_ = Buffer(size * (n + size) + n * (n + 2 * m));
  Index used = 0;
  const auto take = [&](Index rows, Index cols) {
    return as_matrix(matrices_.part(std::exchange(used, used + rows * cols), rows * cols), rows, cols);
  };
  basis_ = take(size, n);
  normals_ = take(n, m);
  curvature_ = take(size, size);
  factor_ = take(n, n);
  whitened_ = take(n, m);

  // The corners of a box are the projections of points far outside it.
  constexpr double kFar = 1e300;
  Index offset = 0;
  for (const TermEntry& entry : objective.terms()) {
    const Span outside = values_.part(offset, entry.output_size());
    fill(outside, -kFar);
    entry.term->prox(outside, 1, lower_.part(offset, outside.size()));
    fill(outside, kFar);
    entry.term->prox(outside, 1, upper_.part(offset, outside.size()));
    offset += outside.size();
  }
}

Index QuadraticModel::scratch_size() const {
  const Index size = padded(manifold_.coordinate_size());
  return 2 * size * size + 16 * (size + padded(rows()) + padded(manifold_.size()));
}

bool QuadraticModel::evaluate_rows(ConstSpan x, Span values) const {
  Index offset = 0;
  for (std::size_t i = 0; i < objective_.terms().size(); ++i) {
    TermArgument& argument = objective_.argument(i);
    if (!argument.evaluate(x, values.part(offset, argument.output_size()))) return false;
    offset += argument.output_size();
  }
  return true;
}

bool QuadraticModel::linearise_rows(ConstSpan x) const {
  for (std::size_t i = 0; i < objective_.terms().size(); ++i) {
    if (!objective_.argument(i).linearise(x)) return false;
  }
  return true;
}

void QuadraticModel::move_to(const Iterate& x) {
  if (!evaluate_rows(x.values(), values_)) fill(values_, kNaN);
  find_basis(x);
  find_normals(x);
  multiply<double>(adjoint(basis_), as_const_column(x.gradient_coordinates()), as_column(gradient_));
  if (std::exchange(has_departed_, false)) learn_curvature();
}

void QuadraticModel::find_basis(Point x) {
  if (basis_.rows == basis_.cols) return set_identity(basis_);
  Scratch scratch;
  const auto projector = scratch.matrix(basis_.rows, basis_.rows);
  const Span tangent = scratch.vector(manifold_.size());
  set_identity(projector);
  for (Index j = 0; j < projector.cols; ++j) {
    manifold_.from_coordinates(x, projector.column(j), tangent);
    manifold_.to_coordinates(x, tangent, projector.column(j));
  }
  fill(flat(basis_), 0);
  basis_of_projector(projector, basis_);
}

// The parts of a row's value are about as large as the change that a move by the size of each entry would make in it.
void QuadraticModel::find_normals(Point x) {
  Scratch scratch;
  const Span tangent = scratch.vector(manifold_.size());
  const Span slopes = scratch.vector(rows());
  for (Index i = 0; i < rows(); ++i) rounding_[i] = kRowRounding * std::abs(values_[i]);
  for (Index j = 0; j < basis_.cols; ++j) {
    manifold_.from_coordinates(x, basis_.column(j), tangent);
    Index offset = 0;
    for (std::size_t i = 0; i < objective_.terms().size(); ++i) {
      const TermEntry& entry = objective_.terms()[i];
      objective_.argument(i).apply(entry.block.of_const(tangent), slopes.part(offset, entry.output_size()));
      offset += entry.output_size();
    }
    const double size = weighted_norm(tangent, x.values) / squared_norm(tangent);
    for (Index i = 0; i < rows(); ++i) {
      normals_(j, i) = slopes[i];
      if (size > 0) rounding_[i] += kRowRounding * std::abs(slopes[i]) * size;
    }
  }
}

void QuadraticModel::reset_curvature(double length, ConstSpan units) {
  const bool has_units = units.size() == gradient_.size() && basis_.rows == basis_.cols;
  const double force = has_units ? weighted_norm(units, gradient_) : norm(gradient_);
  set_identity(curvature_, (force > 0 ? force : 1) / length);
  for (Index j = 0; has_units && j < units.size(); ++j) curvature_(j, j) /= units[j] * units[j];
  is_guess_ = true;
}

void QuadraticModel::depart(ConstSpan step, ConstSpan multipliers) {
  Scratch scratch;
  const Span gradient = scratch.vector(step.size());
  lagrangian_gradient(multipliers, gradient);
  to_coordinates(gradient, old_gradient_);
  to_coordinates(step, move_);
  copy(multipliers, old_multipliers_);
  has_departed_ = true;
}

void QuadraticModel::learn_curvature() {
  Scratch scratch;
  const Span gradient = scratch.vector(gradient_.size());
  const Span change = scratch.vector(move_.size());
  const Span predicted = scratch.vector(move_.size());
  lagrangian_gradient(old_multipliers_, gradient);
  to_coordinates(gradient, change);
  subtract(change, old_gradient_, change);
  keep_tangent_part(change);
  keep_tangent_part(move_);
  multiply<double>(curvature_, as_column(move_), as_column(predicted));
  double expected = dot(move_, predicted);
  const double found = dot(move_, change);
  if (!std::isnormal(expected) || !std::isfinite(found)) return;
  if (std::exchange(is_guess_, false) && found > 0) {
    const double factor = std::max(found / expected, kLeastFirstFactor);
    scale(factor, flat(curvature_), flat(curvature_));
    scale(factor, predicted, predicted);
    expected *= factor;
  }
  if (found < kLeastKeptCurvature * expected) {
    const double share = (1 - kLeastKeptCurvature) * expected / (expected - found);
    combine(share, change, 1 - share, predicted, change);
  }
  scale(1 / std::sqrt(dot(move_, change)), change, change);
  scale(1 / std::sqrt(expected), predicted, predicted);
  for (Index j = 0; j < curvature_.cols; ++j) {
    for (Index i = 0; i < curvature_.rows; ++i) curvature_(i, j) += change[i] * change[j] - predicted[i] * predicted[j];
  }
}

bool QuadraticModel::solve(Span step, Span multipliers) {
  {
    Scratch scratch;
    const auto half = scratch.matrix(basis_.rows, basis_.cols);
    multiply<double>(curvature_, basis_, half);
    multiply<double>(adjoint(basis_), half, factor_);
  }
  if (!cholesky(factor_) || !all_finite(flat(normals_)) || !all_finite(values_)) return false;
  copy(flat(normals_), flat(whitened_));
  solve_upper<double>(Side::kLeft, adjoint(factor_), whitened_);
  return solve_for(values_, step, multipliers);
}

bool QuadraticModel::correct(ConstSpan values_at_end, Span step) const {
  Scratch scratch;
  const Span values = scratch.vector(rows());
  copy(values_at_end, values);
  multiply<double>(adjoint(normals_), as_column(step), as_column(values), -1, 1);
  return solve_for(values, step, scratch.vector(rows()));
}

// For u = R d the model is ‖u + R⁻ᵀg‖² / 2, and so its minimiser is a projection.
bool QuadraticModel::solve_for(ConstSpan values, Span step, Span multipliers) const {
  Scratch scratch;
  const Span target = scratch.vector(step.size());
  const Span lower = scratch.vector(rows());
  const Span upper = scratch.vector(rows());
  scale(-1, gradient_, target);
  solve_upper<double>(Side::kLeft, adjoint(factor_), as_column(target));
  subtract(lower_, values, lower);
  subtract(upper_, values, upper);
  if (!Polyhedron{whitened_, lower, upper, rounding_}.project(target, step, multipliers)) return false;
  solve_upper<double>(Side::kLeft, factor_, as_column(step));
  return all_finite(step);
}

double QuadraticModel::steepness(Index row) const { return norm(normals_.column(row)); }

double QuadraticModel::slope(ConstSpan step) const { return dot(gradient_, step); }

void QuadraticModel::lagrangian_gradient(ConstSpan multipliers, Span out) const {
  copy(gradient_, out);
  multiply<double>(normals_, as_const_column(multipliers), as_column(out), 1, 1);
}

double QuadraticModel::lagrangian_gradient_norm(ConstSpan multipliers) const {
  Scratch scratch;
  const Span gradient = scratch.vector(gradient_.size());
  lagrangian_gradient(multipliers, gradient);
  return norm(gradient);
}

void QuadraticModel::to_coordinates(ConstSpan step, Span coordinates) const {
  multiply<double>(basis_, as_const_column(step), as_column(coordinates));
}

void QuadraticModel::keep_tangent_part(Span coordinates) const {
  Scratch scratch;
  const Span step = scratch.vector(basis_.cols);
  multiply<double>(adjoint(basis_), as_column(coordinates), as_column(step));
  to_coordinates(step, coordinates);
}

void QuadraticModel::to_tangent(Point x, ConstSpan step, Span tangent) const {
  Scratch scratch;
  const Span coordinates = scratch.vector(basis_.rows);
  to_coordinates(step, coordinates);
  manifold_.from_coordinates(x, coordinates, tangent);
}

}  // namespace rmopt

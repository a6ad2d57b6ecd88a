#include "solvers/steps/newton/held_rows.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "problem/differences.hpp"
#include "solvers/steps/newton/learnt_scaling.hpp"

namespace rmopt {
namespace {

// With more rows the decomposition would outweigh a direct solve.
constexpr Index kMostHeldRows = 1000;
// Rows of norm 1 have no singular value below this but by rounding.
constexpr double kLeastSingularValue = 1e-13;
// The Jacobian at the old point is good for a return that converges at least this quickly.
constexpr double kSlowestReturn = 0.7;

bool has_dense_rows(const Manifold& manifold, const FreeDirections& free) {
  return LearntScaling::fits(manifold) && free.rows() <= kMostHeldRows;
}

}  // namespace

Index HeldRows::scratch_size(const Manifold& manifold, const FreeDirections& free) {
  // LAPACK's blocks take about this many vectors.
  constexpr Index kBlock = 128;
  const Index n = padded(manifold.coordinate_size());
  return has_dense_rows(manifold, free) ? (3 * n + kBlock) * padded(free.rows()) + (4 * n + kBlock) * n : 0;
}

HeldRows::HeldRows(const Objective& objective, const NewtonSystem& system, Scratch& scratch)
    : objective_(objective), system_(system), free_(*system.free_directions()) {
  if (has_dense_rows(system.manifold(), free_)) find_rows(scratch);
  const Index most = std::min(rows_.size(), system.size());
  if (most == 0) return;
  left_ = scratch.matrix(rows_.size(), most);
  values_ = scratch.vector(most);
  normals_ = scratch.matrix(system.size(), most);
  Scratch temporaries;
  const auto jacobian = temporaries.matrix(rows_.size(), system.size());
  const auto right = temporaries.matrix(most, system.size());
  write_jacobian(jacobian);
  Index rank = 0;
  if (svd(jacobian, left_, values_, right)) {
    rank = std::ranges::count_if(values_, [](double value) { return value > kLeastSingularValue; });
    assign<double>(adjoint(right), normals_);
  }
  normals_ = normals_.columns(0, rank);
}

// A row is held if no change of the proximal map's argument moves it.
void HeldRows::find_rows(Scratch& scratch) {
  const BasicSpan<Row> room = scratch.array<Row>(free_.rows());
  Index count = 0;
  Random random(0, kProbeStream);
  for (std::size_t i = 0; i < free_.terms().size(); ++i) {
    const FreeDirections::TermPart& part = free_.terms()[i];
    const Term& term = *objective_.terms()[i].term;
    Scratch temporaries;
    const Span nearest = temporaries.vector(part.image.size());
    const Span response = temporaries.vector(part.image.size());
    random.fill_normal(nearest);
    term.prox_derivative(part.argument, free_.step_of(part), nearest, response);
    term.prox(part.argument, free_.step_of(part), nearest);
    for (Index k = 0; k < response.size(); ++k) {
      if (response[k] == 0) room[count++] = {i, k, nearest[k], 0};
    }
  }
  rows_ = room.part(0, count);
}

// On a curved manifold a row can be all but normal to it, and what is left of that is rounding, not a gradient.
void HeldRows::write_jacobian(MatrixView<double> jacobian) {
  constexpr double kOfGain = 1e-12;
  Scratch scratch;
  const Span axis = scratch.vector(system_.size());
  const Span tangent = scratch.vector(system_.manifold().size());
  const Span image = scratch.vector(free_.rows());
  for (Index j = 0; j < axis.size(); ++j) {
    fill(axis, 0);
    axis[j] = 1;
    system_.to_tangent(axis, tangent);
    for (Index k = 0; k < rows_.size(); ++k) {
      const FreeDirections::TermPart& part = free_.terms()[rows_[k].term];
      if (k == 0 || rows_[k].term != rows_[k - 1].term) {
        part.map.apply(part.block.of_const(tangent), image.part(0, part.image.size()));
      }
      jacobian(k, j) = image[rows_[k].index];
    }
  }
  for (Index k = 0; k < rows_.size(); ++k) {
    for (Index j = 0; j < axis.size(); ++j) axis[j] = jacobian(k, j);
    const double size = norm(axis);
    const double least = system_.manifold().has(kOpen) ? 0 : kOfGain * free_.terms()[rows_[k].term].gain;
    rows_[k].size = size > least ? size : kInfinity;
    for (Index j = 0; j < axis.size(); ++j) jacobian(k, j) /= rows_[k].size;
  }
}

// The shortest step that removes these residuals, but for any part of them that the rounding explains.
void HeldRows::solve(ConstSpan residuals, ConstSpan rounding, Span step) const {
  fill(step, 0);
  for (Index j = 0; j < normals_.cols; ++j) {
    const double share = dot(left_.column(j), residuals);
    if (!rounding.empty() && std::abs(share) <= weighted_norm(left_.column(j), rounding)) continue;
    add_scaled(-share / values_[j], normals_.column(j), step);
  }
}

double HeldRows::error() const {
  Scratch scratch;
  const Span residuals = scratch.vector(rows_.size());
  const Span rounding = scratch.vector(rows_.size());
  const Span step = scratch.vector(system_.size());
  for (Index k = 0; k < rows_.size(); ++k) {
    const Row& row = rows_[k];
    const FreeDirections::TermPart& part = free_.terms()[row.term];
    const bool is_box = !part.rounding.empty();
    residuals[k] = is_box ? (part.image[row.index] - row.target) / row.size : 0;
    rounding[k] = is_box ? part.rounding[row.index] / row.size : 0;
  }
  solve(residuals, rounding, step);
  return system_.units().error(norm(step));
}

// Both as distances.
bool HeldRows::measure(ConstSpan y, Span residuals, double& violation) const {
  violation = 0;
  for (std::size_t i = 0; i < free_.terms().size(); ++i) {
    const FreeDirections::TermPart& part = free_.terms()[i];
    Scratch scratch;
    const Span image = scratch.vector(part.image.size());
    const Span excess = scratch.vector(part.image.size());
    if (!objective_.argument(i).evaluate(y, image)) return false;
    for (Index k = 0; k < rows_.size(); ++k) {
      if (rows_[k].term == i) residuals[k] = (image[rows_[k].index] - rows_[k].target) / rows_[k].size;
    }
    if (!objective_.terms()[i].term->is_indicator()) continue;
    objective_.terms()[i].term->prox(image, 1, excess);
    subtract(image, excess, excess);
    part.balance.divide(excess);
    violation = std::hypot(violation, norm(excess) / part.gain);
  }
  return true;
}

bool HeldRows::restore(MutablePoint y, double distance) const {
  const Manifold& manifold = system_.manifold();
  Scratch scratch;
  const Span residuals = scratch.vector(rows_.size());
  const Span step = scratch.vector(system_.size());
  const Span tangent = scratch.vector(manifold.size());
  const Span carried = scratch.vector(manifold.size());
  const MutablePoint moved = scratch_point(scratch, manifold);
  for (double last = kInfinity;;) {
    double violation = 0;
    if (!measure(y.values, residuals, violation)) return false;
    solve(residuals, {}, step);
    const double length = norm(step);
    if (std::max(length, violation) <= distance) return true;
    if (!(length < kSlowestReturn * last) || length < kEpsilon * violation) return false;
    last = length;
    system_.to_tangent(step, tangent);
    manifold.transport(system_.point(), y, tangent, carried);
    if (!manifold.retract(y, carried, 1, moved)) return false;
    if (keep_within_sets(objective_.problem(), moved) == Placement::kOutside) return false;
    copy(moved, y);
  }
}

}  // namespace rmopt

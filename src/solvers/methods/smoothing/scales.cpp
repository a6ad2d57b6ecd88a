#include "solvers/methods/smoothing/scales.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/smoothing/smoothing_hint.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// S⁻¹J U, as an operator, for the sizes S of the rows and the units U of the entries.
class BalancedOperator final : public Operator {
 public:
  BalancedOperator(const TermEntry& entry, const TermArgument& argument, const RowBalance& balance, ConstSpan units)
      : map_(entry.map.get()), argument_(argument), balance_(balance), units_(units) {}

  std::string name() const override { return map_ != nullptr ? map_->name() : "identity"; }
  OperatorPtr on(const Shape& /*shape*/) const override { return shared_from_this(); }
  Shape output_shape() const override { return {argument_.output_size(), 1, false}; }
  double known_norm() const override {
    if (!balance_.is_identity() || !units_.empty()) return 0;
    return map_ != nullptr ? map_->known_norm() : 1;
  }
  void apply(ConstSpan x, Span out) const override {
    Scratch scratch;
    const Span scaled = scratch.vector(units_.size());
    for (Index j = 0; j < units_.size(); ++j) scaled[j] = units_[j] * x[j];
    argument_.apply(units_.empty() ? x : scaled, out);
    balance_.divide(out);
  }
  void apply_adjoint(ConstSpan y, Span out) const override {
    Scratch scratch;
    const Span divided = scratch.vector(y.size());
    copy(y, divided);
    balance_.divide(divided);
    argument_.apply_adjoint(divided, out);
    for (Index j = 0; j < units_.size(); ++j) out[j] *= units_[j];
  }

 private:
  const Operator* map_;
  const TermArgument& argument_;
  const RowBalance& balance_;
  ConstSpan units_;
};

bool is_bounds(const TermEntry& entry) { return !entry.map && entry.term->is_indicator(); }

// The corners of a box are the projections of points far outside it. Bounds of 0 tell nothing of an entry's size.
Buffer bounds_on_sizes(const Problem& problem) {
  constexpr double kFar = 1e300;
  if (!problem.has_mapped_terms() || !problem.manifold->has(kFlat | kEuclideanMetric) ||
      std::none_of(problem.terms.begin(), problem.terms.end(), is_bounds)) {
    return {};
  }
  Buffer bounds(problem.manifold->size());
  fill(bounds, kFar);
  for (const TermEntry& entry : problem.terms) {
    if (!is_bounds(entry)) continue;
    const Span own = entry.block.of(Span(bounds));
    Buffer outside(own.size());
    Buffer lower(own.size());
    Buffer upper(own.size());
    fill(outside, -kFar);
    entry.term->prox(outside, 1, lower);
    fill(outside, kFar);
    entry.term->prox(outside, 1, upper);
    for (Index j = 0; j < own.size(); ++j) {
      if (const double size = std::max(-lower[j], upper[j]); size > 0) own[j] = std::min(own[j], size);
    }
  }
  return bounds;
}

void require_adjoint(const TermEntry& entry, const Operator& map) {
  if (const double error = adjoint_error(map, entry.block.manifold->size(), 0); error > kAdjointTolerance) {
    fail(Status::kInvalidArgument, "the adjoint of the ", map.name(), " operator of the ", entry.term->name(),
         " term is wrong: y.(Ax) and (A'y).x differ by ", error, " of their size; it must apply the transpose");
  }
}

// How far the array moves for a unit of distance. The gradient of a random array leans to where that is most.
double stretch(const Manifold& manifold, Point x, Random& random) {
  if (manifold.has(kEuclideanMetric)) return 1;
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  random.fill_normal(v);
  manifold.gradient(x, v, v);
  const double ratio = norm(v) / manifold.norm(x, v);
  return std::isnormal(ratio) ? ratio : 1;
}

// The norm of a subgradient near Ax, or 0 if it finds none. A prox that moves its argument a short way gives one, even
// for a term that tells nothing else about itself. The move is concave in the step, so the search does not overshoot.
double typical_slope(const TermEntry& entry, ConstSpan image, double reach, Random& random) {
  constexpr int kMaxTrials = 16;
  const Term& term = *entry.term;
  const double bound = term.lipschitz();
  if (term.is_indicator() || bound == 0) return 0;
  Scratch scratch;
  const Span near = scratch.vector(entry.output_size());
  const Span moved = scratch.vector(entry.output_size());
  random.fill_normal(moved);
  combine(1, image, 0.25 * reach / norm(moved), moved, near);
  const double wanted = 1e-3 * std::max(reach, 1e-6 * norm(near));
  const double longest = 0.5 / term.weak_convexity();
  double step = std::min(bound < kInfinity ? wanted / bound : wanted, longest);
  for (int trial = 0; trial < kMaxTrials; ++trial) {
    term.prox(near, step, moved);
    const double move = distance(near, moved);
    if (move <= 10 * wanted && move >= (step < longest ? 0.1 : 1e-6) * wanted) return move / step;
    if (std::isnan(move) || (move < wanted && step == longest)) break;
    step = std::min(step * std::min(wanted / move, 1e6), longest);
  }
  return bound < kInfinity ? bound : 0;
}

}  // namespace

Scales::Scales(const Objective& objective)
    : objective_(objective), bounds_(bounds_on_sizes(objective.problem())), units_(bounds_.size()) {
  for (std::size_t i = 0; i < objective.terms().size(); ++i) {
    terms_.push_back({objective.argument(i).another(), RowBalance(objective.terms()[i], !units_.empty())});
  }
}

void Scales::reset() {
  for (OfTerm& sizes : terms_) {
    sizes.first_reach = 0;
    sizes.argument.forget();
  }
}

// A Jacobian can vanish where its constraint is far from met, as that of ‖x‖² = 1 does at 0. So a row counts as at
// least steep enough to be met within a large move. The zero operator has no size of its own, and any serves.
double Scales::measure_operator(const TermEntry& entry, ConstSpan image, double length, OfTerm& sizes) const {
  const ConstSpan units = units_.empty() ? ConstSpan() : entry.block.of_const(units_);
  const BalancedOperator balanced(entry, sizes.argument, sizes.balance, units);
  if (sizes.operator_norm == 0 && entry.map) require_adjoint(entry, balanced);
  Scratch scratch;
  const Span least = scratch.vector(entry.smooth_map && entry.term->is_indicator() ? image.size() : 0);
  if (!least.empty()) {
    entry.term->prox(image, 1, least);
    combine(1 / length, image, -1 / length, least, least);
  }
  sizes.balance.measure(sizes.argument, least, units);
  sizes.balance.divide(least);
  const double size = std::max(rmopt::operator_norm(balanced, sizes.argument.input_size()), norm(least));
  return size > 0 ? size : 1;
}

void Scales::measure_units(Point x) {
  // An entry smaller than this is lost in the rounding of the point's norm.
  constexpr double kLeastUnit = 1e-14;
  if (units_.empty()) return;
  const double length = objective_.length_scale(x);
  for (Index j = 0; j < units_.size(); ++j) units_[j] = std::clamp(bounds_[j] / length, kLeastUnit, 1.0);
}

double Scales::force_of(const Iterate& x) const {
  return units_.empty() ? x.gradient_norm : weighted_norm(units_, x.gradient);
}

void Scales::measure(Point x, double smooth_force) {
  const double length = objective_.length_scale(x);
  measure_units(x);
  Random random(0, kProbeStream);
  double largest = smooth_force;
  double least = smooth_force > 0 ? smooth_force : kInfinity;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const TermEntry& entry = objective_.terms()[i];
    OfTerm& sizes = terms_[i];
    Scratch scratch;
    const Span image = scratch.vector(entry.output_size());
    if (!sizes.argument.evaluate(x.values, image) || !sizes.argument.linearise(x.values)) {
      fail(Status::kNumericalFailure, "the map of the ", entry.term->name(),
           " term has no finite value or Jacobian at the point; give a start where it is smooth");
    }
    if (sizes.operator_norm == 0 || entry.smooth_map || !units_.empty())
      sizes.operator_norm = measure_operator(entry, image, length, sizes);
    sizes.gain = sizes.operator_norm * stretch(*entry.block.manifold, entry.block.of(x), random);
    sizes.reach = sizes.gain * length;
    if (sizes.first_reach == 0) {
      sizes.first_reach = sizes.reach;
      const auto* hint = objective_.problem().extension<SmoothingHint>();
      if (hint != nullptr && i == 0) sizes.hinted_smoothing = hint->largest_smoothing(image) / objective_.scale();
    }
    // Without f, x can grow where the operators do not see it, and that must not make a residual look small.
    if (smooth_force == 0) sizes.reach = std::min(sizes.reach, std::max(sizes.first_reach, norm(image)));
    const double force = sizes.gain * typical_slope(entry, image, sizes.reach, random);
    largest = std::max(largest, force);
    if (force > 0) least = std::min(least, force);
  }
  length_ = length;
  smooth_force_ = smooth_force;
  largest_force_ = largest > 0 ? largest : 1;
  least_force_ = largest > 0 ? least : 1;
}

}  // namespace rmopt

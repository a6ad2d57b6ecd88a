#include "solvers/steps/newton/free_directions.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/steps/newton/set_faces.hpp"

namespace rmopt {
namespace {

// The force may move the point by this part of its size, so that the step sees only the kinks nearby.
constexpr double kLongestMove = 1e-2;
// The parts take turns until the multipliers change by this part of the gradient that is left, or this often.
constexpr double kSettled = 1e-3;
constexpr int kMaxSweeps = 200;
// Users read a constraint in its own unit, so a violation of 1 counts as at least this relative error: by default it
// must fall to 1e-6.
constexpr double kErrorOfViolation = 1e-2;

// The norm of a term's balanced operator on the tangents at u, by the power method, with room for its error.
double gain_of(const TermEntry& entry, const TermArgument& map, const RowBalance& balance, Point u) {
  constexpr int kRounds = 8;
  const Manifold& manifold = *entry.block.manifold;
  if (!entry.map && manifold.has(kEuclideanMetric)) return 1;
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const Span image = scratch.vector(entry.output_size());
  Random random(0, kProbeStream);
  manifold.random_tangent(random, u, v);
  double gain = 0;
  for (int round = 0; round < kRounds; ++round) {
    map.apply(v, image);
    balance.divide(image);
    gain = norm(image);
    if (!std::isnormal(gain)) return 1;
    scale(1 / gain, image, image);
    balance.divide(image);
    map.apply_adjoint(image, v);
    manifold.gradient(u, v, v);
    scale(1 / manifold.norm(u, v), v, v);
  }
  return 1.1 * gain;
}

// The parts of a row's value are as large as the change that a move of each entry by its size, or by a part of the size
// that it once had, would make in it. With random signs that takes one product, and a few guard against cancellation.
void estimate_rounding(FreeDirections::TermPart& part, ConstSpan u, ConstSpan reach) {
  constexpr int kProbes = 4;
  constexpr double kOfReach = 1e-2;
  constexpr double kRounding = 32 * kEpsilon;
  Scratch scratch;
  const Span move = scratch.vector(u.size());
  const Span change = scratch.vector(part.image.size());
  Random random(0, kProbeStream);
  for (Index i = 0; i < change.size(); ++i) part.rounding[i] = kRounding * std::abs(part.image[i]);
  for (int probe = 0; probe < kProbes; ++probe) {
    random.fill_normal(move);
    for (Index j = 0; j < u.size(); ++j) move[j] *= kRounding * std::max(std::abs(u[j]), kOfReach * reach[j]);
    part.map.apply(move, change);
    for (Index i = 0; i < change.size(); ++i) part.rounding[i] = std::max(part.rounding[i], std::abs(change[i]));
  }
}

double violation_beyond_rounding(const Term& box, const FreeDirections::TermPart& part) {
  Scratch scratch;
  const Span excess = scratch.vector(part.image.size());
  box.prox(part.image, 1, excess);
  for (Index i = 0; i < excess.size(); ++i) {
    excess[i] = std::max(std::abs(part.image[i] - excess[i]) - part.rounding[i], 0.0);
  }
  return norm(excess);
}

}  // namespace

FreeDirections::FreeDirections(const Objective& objective) : objective_(objective) {
  bool is_curved = false;
  bool suits_tangent_prox = true;
  for (const TermEntry& entry : objective.terms()) {
    for (const TermPart& other : terms_) {
      suits_tangent_prox &= other.block.offset + other.block.manifold->size() <= entry.block.offset ||
                            entry.block.offset + entry.block.manifold->size() <= other.block.offset;
    }
    const Index size = entry.output_size();
    terms_.push_back({entry.block, objective.argument(terms_.size()).another(), RowBalance(entry), Buffer(size),
                      Buffer(size), Buffer(size), objective.problem().terms[terms_.size()].term->as_sparse_norm(),
                      Buffer(entry.term->is_indicator() ? size : 0)});
    rows_ += size;
    is_curved |= !entry.block.manifold->has(kFlat);
    suits_tangent_prox &= !entry.map && entry.term->weak_convexity() == 0;
  }
  for (const ConstraintEntry& entry : objective.problem().constraints) {
    const Index size = entry.block.manifold->size();
    if (entry.set->has_projection())
      sets_.push_back({entry.block, Buffer(size), Buffer(size), Buffer(size), entry.set.get()});
  }
  if (is_curved && suits_tangent_prox) tangent_prox_.emplace(objective);
  if (!terms_.empty()) term_force_ = Buffer(objective.manifold().size());
}

Index FreeDirections::scratch_size() const {
  Index size = tangent_prox_ ? tangent_prox_->scratch_size() : 0;
  for (const TermEntry& entry : objective_.terms()) size = std::max(size, entry.term->scratch_size());
  return size;
}

// On a linear space one sweep is exact from any guess. Elsewhere sweeps are slow, and need a good one.
void FreeDirections::guess_multipliers(const Iterate& x) {
  ConstSpan guess = x.multiplier;
  if (guess.empty() && tangent_prox_) {
    tangent_prox_->reset();
    tangent_prox_->solve(x, x.gradient, step_, kSettled);
    guess = tangent_prox_->multiplier();
  }
  Index offset = 0;
  for (TermPart& part : terms_) {
    guess.empty() ? fill(part.multiplier, 0) : copy(guess.part(offset, part.multiplier.size()), part.multiplier);
    offset += part.multiplier.size();
  }
  for (SetPart& part : sets_) fill(part.multiplier, 0);
}

bool FreeDirections::identify(const Iterate& x, double step, double length, const Reach& reach, Span gradient) {
  const Manifold& manifold = objective_.manifold();
  const std::vector<TermEntry>& terms = objective_.terms();

  double force = x.gradient_norm + std::abs(x.cost - x.smooth_cost) / length;
  Index offset = 0;
  breach_ = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    TermPart& part = terms_[i];
    part.map.forget();
    if (!part.map.evaluate(x.values(), part.image) || !part.map.linearise(x.values())) return false;
    part.balance.measure(part.map);
    part.gain = gain_of(terms[i], part.map, part.balance, part.block.of(Point(x)));
    if (terms[i].term->is_indicator()) {
      estimate_rounding(part, part.block.of_const(x.values()), part.block.of_const(reach.entries()));
      breach_ = std::hypot(breach_, kErrorOfViolation * violation_beyond_rounding(*terms[i].term, part));
    }
    step = std::min(step, 0.5 / (terms[i].term->weak_convexity() * part.gain * part.gain));
    if (!x.multiplier.empty()) {
      copy(x.multiplier.part(offset, part.multiplier.size()), part.multiplier);
      part.balance.multiply(part.multiplier);
      force += part.gain * norm(part.multiplier);
    }
    offset += part.multiplier.size();
  }
  step_ = std::min(step, kLongestMove * length / force);
  if (!std::isfinite(step_)) step_ = 1;  // There is no force and no curvature, and any step serves.
  length_ = length;
  force_ = force;
  guess_multipliers(x);

  // Each sweep starts from a fresh sum, so that the rounding of its updates does not pile up.
  const auto sum_forces = [&] {
    fill(term_force_, 0);
    for (const TermPart& part : terms_) part.map.add_adjoint(part.multiplier, term_force_);
    terms.empty() ? fill(gradient, 0) : manifold.gradient(x, term_force_, gradient);
    add_scaled(1, x.gradient, gradient);
    for (const SetPart& part : sets_) add_scaled(1, part.multiplier, part.block.of(gradient));
  };
  sum_forces();
  for (int sweep = 0; sweep < kMaxSweeps; ++sweep) {
    gap_ = excess_cost_ = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) gap_ += update_term(x, *terms[i].term, terms_[i], gradient);
    for (SetPart& part : sets_) gap_ += update_set(x, part, gradient);
    sum_forces();
    if (!(gap_ > kSettled * step_ * manifold.norm(x, gradient) + kEpsilon * length)) break;
  }
  return std::isfinite(gap_) && all_finite(gradient);
}

bool FreeDirections::term_force_at(ConstSpan y, Span force) const {
  if (!objective_.problem().has_mapped_terms()) return copy(term_force_, force), true;
  fill(force, 0);
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (!objective_.argument(i).linearise(y)) return false;
    objective_.argument(i).add_adjoint(terms_[i].multiplier, force);
  }
  return true;
}

// One step of ascent on the dual, in this term's multiplier. Returns how far from its prox point the move ended.
double FreeDirections::update_term(Point x, const Term& term, TermPart& part, Span gradient) {
  const Manifold& manifold = *part.block.manifold;
  const Point u = part.block.of(x);
  const double step = step_of(part);
  Scratch scratch;
  const Span moved = scratch.vector(manifold.size());
  const Span nearest = scratch.vector(part.image.size());
  const Span change = scratch.vector(part.image.size());
  part.map.apply(part.block.of(gradient), part.argument);
  combine(1, part.image, -step_, part.argument, part.argument);
  copy(part.multiplier, change);
  part.balance.multiply(change);
  part.balance.multiply(change);
  add_scaled(step, change, part.argument);
  if (!all_finite(part.argument)) return kNaN;
  term.prox(part.argument, step, nearest);
  copy(part.multiplier, change);
  subtract(part.argument, nearest, part.multiplier);
  scale(1 / step, part.multiplier, part.multiplier);
  part.balance.divide(part.multiplier);
  part.balance.divide(part.multiplier);
  // Rounding absorbs that difference where an entry is large beside its step, but a sparse norm knows its slope there.
  if (part.sparse) {
    scale(1 / objective_.scale(), part.multiplier, part.multiplier);
    part.sparse->nearest_subgradient(part.sparse->offset_of(nearest, scratch.vector(nearest.size())), part.multiplier);
    scale(objective_.scale(), part.multiplier, part.multiplier);
  }
  subtract(part.multiplier, change, change);
  part.map.apply_adjoint(change, moved);
  manifold.gradient(u, moved, moved);
  add_scaled(1, moved, part.block.of(gradient));
  part.balance.multiply(change);
  const double gap = step * norm(change) / part.gain;

  excess_cost_ += term.value(part.image) - term.value(nearest);
  subtract(part.image, nearest, change);
  excess_cost_ -= dot(part.multiplier, change);
  return gap;
}

double FreeDirections::update_set(Point x, SetPart& part, Span gradient) {
  const Manifold& manifold = *part.block.manifold;
  const Point u = part.block.of(x);
  const Span own = part.block.of(gradient);
  subtract(own, part.multiplier, own);
  scale(-step_, own, part.argument);
  if (!displacement(manifold, *part.set, u, part.argument, part.displacement)) return kNaN;
  combine(1 / step_, part.displacement, -1, part.multiplier, part.multiplier);
  const double gap = step_ * manifold.norm(u, part.multiplier);
  scale(1 / step_, part.displacement, part.multiplier);
  add_scaled(1, part.multiplier, own);
  excess_cost_ += std::abs(step_ * manifold.inner(u, part.multiplier, own));
  return gap;
}

void FreeDirections::held_part(Point x, ConstSpan v, Span out) const {
  fill(out, 0);
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const TermEntry& entry = objective_.terms()[i];
    const TermPart& part = terms_[i];
    const double square = part.gain * part.gain;
    Scratch scratch;
    const Span image = scratch.vector(entry.output_size());
    const Span free = scratch.vector(entry.output_size());
    const Span pull = scratch.vector(part.block.manifold->size());
    part.map.apply(part.block.of_const(v), image);
    entry.term->prox_derivative(part.argument, step_of(part), image, free);
    subtract(image, free, image);
    part.balance.divide(image);
    part.balance.divide(image);
    part.map.apply_adjoint(image, pull);
    part.block.manifold->gradient(part.block.of(x), pull, pull);
    add_scaled(1 / square, pull, part.block.of(out));
  }
  for (const SetPart& part : sets_) {
    const Manifold& manifold = *part.block.manifold;
    const Point u = part.block.of(x);
    if (add_held_part_of_flat_face(manifold, *part.set, u, part.argument, part.displacement, part.block.of_const(v),
                                   part.block.of(out))) {
      continue;
    }
    const double h = std::sqrt(kEpsilon) * length_ / manifold.norm(u, part.block.of_const(v));
    if (!std::isfinite(h) || norm(part.displacement) == 0) continue;
    Scratch scratch;
    const Span moved = scratch.vector(manifold.size());
    const Span change = scratch.vector(manifold.size());
    combine(1, part.argument, h, part.block.of_const(v), moved);
    if (!displacement(manifold, *part.set, u, moved, change)) continue;
    subtract(change, part.displacement, change);
    add_scaled(1 / h, change, part.block.of(out));
  }
}

}  // namespace rmopt

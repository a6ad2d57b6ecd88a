#include "solvers/methods/smoothing/scales.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/smoothing/smoothing_hint.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The zero operator has no size of its own, and any serves.
double checked_norm(const TermEntry& entry, RowBalance& balance) {
  if (!entry.map) return 1;
  const Index size = entry.block.manifold->size();
  if (const double error = adjoint_error(*entry.map, size, 0); error > kAdjointTolerance) {
    fail(Status::kInvalidArgument, "the adjoint of the ", entry.map->name(), " operator of the ", entry.term->name(),
         " term is wrong: y.(Ax) and (A'y).x differ by ", error, " of their size; it must apply the transpose");
  }
  const double norm = balance.measure(entry);
  return norm > 0 ? norm : 1;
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

void write_image(const TermEntry& entry, ConstSpan x, Span image) {
  if (entry.map) return entry.map->apply(entry.block.of_const(x), image);
  copy(entry.block.of_const(x), image);
}

Scales::Scales(const Objective& objective) : objective_(objective) {
  for (const TermEntry& entry : objective.terms()) terms_.push_back({RowBalance(entry)});
}

void Scales::reset() {
  for (OfTerm& sizes : terms_) sizes.first_reach = 0;
}

void Scales::measure(Point x, double smooth_force) {
  const double length = objective_.length_scale(x);
  Random random(0, kProbeStream);
  double largest = smooth_force;
  double least = smooth_force > 0 ? smooth_force : kInfinity;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const TermEntry& entry = objective_.terms()[i];
    OfTerm& sizes = terms_[i];
    if (sizes.operator_norm == 0) sizes.operator_norm = checked_norm(entry, sizes.balance);
    Scratch scratch;
    const Span image = scratch.vector(entry.output_size());
    write_image(entry, x.values, image);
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

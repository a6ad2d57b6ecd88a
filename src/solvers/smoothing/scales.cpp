#include "solvers/smoothing/scales.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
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
double typical_slope(const TermEntry& entry, ConstSpan x, double reach, Random& random) {
  constexpr int kMaxTrials = 16;
  const Term& term = *entry.term;
  const double bound = term.lipschitz();
  if (term.is_indicator() || bound == 0) return 0;
  Scratch scratch;
  const Span near = scratch.vector(entry.output_size());
  const Span moved = scratch.vector(entry.output_size());
  entry.map ? entry.map->apply(entry.block.of_const(x), near) : copy(entry.block.of_const(x), near);
  random.fill_normal(moved);
  add_scaled(0.25 * reach / norm(moved), moved, near);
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

Scales::Scales(const Objective& objective) : objective_(objective) {
  for (const TermEntry& entry : objective.terms()) terms_.push_back({RowBalance(entry)});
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
    sizes.reach = sizes.operator_norm * length * stretch(*entry.block.manifold, entry.block.of(x), random);
    const double force = typical_slope(entry, x.values, sizes.reach, random) * (sizes.reach / length);
    largest = std::max(largest, force);
    if (force > 0) least = std::min(least, force);
  }
  length_ = length;
  smooth_force_ = smooth_force;
  largest_force_ = largest > 0 ? largest : 1;
  least_force_ = largest > 0 ? least : 1;
}

}  // namespace rmopt

#include "solvers/steps/newton/edges.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Relative to the largest that the entry has been: where it is put, and below what it counts as there. That is far
// below rounding, so that a small but positive solution is not mistaken for the edge.
constexpr double kEdge = 1e-24;
constexpr double kOnTheEdge = 1e-20;
// An entry that has fallen this far may be heading for the edge.
constexpr double kFalling = 1e-2;
// The heights at which an entry is tried on its way back, relative to the largest in its factor.
constexpr double kRungs[] = {1e-12, 1e-9, 1e-6, 1e-4, 1e-2};
// An entry that is not this far below a rung can climb there by itself.
constexpr double kWorthLifting = 1e-1;
constexpr int kMaxRounds = 8;

}  // namespace

Edges::Edges(Objective& objective, const Reach& reach) : objective_(objective), reach_(reach) {
  for_each_factor({&objective.manifold()},
                  [&](const Block& block) { exist_ |= block.manifold->has(kPositiveEntries); });
}

// Calls visit(block, i, largest) with the place of each entry in the whole point.
template <class Visit>
void Edges::for_each_entry(const Visit& visit) const {
  if (!exist_) return;
  for_each_factor({&objective_.manifold()}, [&](const Block& block) {
    if (!block.manifold->has(kPositiveEntries)) return;
    const double largest = std::ranges::max(block.of_const(reach_.entries()));
    for (Index i = 0; i < block.manifold->size(); ++i) visit(block, block.offset + i, largest);
  });
}

// Where no sum ties the entries together, the Euclidean gradient has the same signs, and cannot underflow.
ConstSpan Edges::signs(const Iterate& x, const Block& block) const {
  return block.manifold->has(kOpen) ? x.euclidean_gradient : x.gradient;
}

// A step of 0 from the changed array restores the sums that the manifold needs, by scaling its entries.
bool Edges::move(ConstSpan targets, Iterate& next) const {
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const MutablePoint changed = scratch_point(scratch, manifold);
  const Span zero = scratch.vector(manifold.size());
  copy(targets, changed.values);
  fill(zero, 0);
  if (!manifold.prepare(changed) || !manifold.retract(changed, zero, 1, next.rewrite()) || !objective_.evaluate(next))
    return false;
  next.step_size = 1;
  return true;
}

// Each entry climbs for as long as the gradient at the next rung still pulls it up.
bool Edges::bring_back(const Iterate& x, Iterate& next) const {
  if (!exist_) return false;
  Scratch scratch;
  const Span reached = scratch.vector(x.values().size());
  const Span targets = scratch.vector(x.values().size());
  copy(x.values(), reached);
  bool has_climbed = false;
  for (const double rung : kRungs) {
    Index climbers = 0;
    copy(reached, targets);
    for_each_entry([&](const Block& block, Index i, double largest) {
      if (!(signs(x, block)[i] < 0 && reached[i] < kWorthLifting * rung * largest)) return;
      targets[i] = rung * largest;
      ++climbers;
    });
    if (climbers == 0 || !move(targets, next) || next.cost > x.cost + objective_.cost_noise(x)) continue;
    for_each_entry([&](const Block& block, Index i, double) {
      if (targets[i] == reached[i] || !(signs(next, block)[i] < 0)) return;
      reached[i] = targets[i];
      has_climbed = true;
    });
  }
  return has_climbed && move(reached, next) && next.cost <= x.cost + objective_.cost_noise(x);
}

// All the candidates go at once, and those that the gradient then pulls back are left where they were.
bool Edges::push_out(const Iterate& x, Iterate& next) const {
  if (!exist_) return false;
  Scratch scratch;
  const Span targets = scratch.vector(x.values().size());
  copy(x.values(), targets);
  Index candidates = 0;
  for_each_entry([&](const Block& block, Index i, double) {
    const double share = x.values()[i] / reach_.entries()[i];
    if (!(signs(x, block)[i] > 0 && share < kFalling && share > kOnTheEdge)) return;
    targets[i] = kEdge * reach_.entries()[i];
    ++candidates;
  });
  for (int round = 0; round < kMaxRounds && candidates > 0 && move(targets, next); ++round) {
    const Index tried = candidates;
    for_each_entry([&](const Block& block, Index i, double) {
      if (targets[i] == x.values()[i] || signs(next, block)[i] >= 0) return;
      targets[i] = x.values()[i];
      --candidates;
    });
    if (candidates == tried) return next.cost <= x.cost + objective_.cost_noise(x);
  }
  return false;
}

bool Edges::hide_a_pull(const Iterate& x, ConstSpan gradient) const {
  bool found = false;
  for_each_entry([&](const Block&, Index i, double largest) {
    found |= gradient[i] < 0 && x.values()[i] < kWorthLifting * kRungs[0] * largest;
  });
  return found;
}

double Edges::largest_move(const Iterate& x, ConstSpan v) const {
  double largest = 0;
  for_each_entry([&](const Block&, Index i, double) { largest = std::max(largest, std::abs(v[i]) / x.values()[i]); });
  return largest;
}

void Edges::clear_held(const Iterate& x, Span v) const {
  for_each_entry([&](const Block& block, Index i, double largest) {
    const double size = x.values()[i] == reach_.entries()[i] ? largest : reach_.entries()[i];
    if (x.values()[i] <= kOnTheEdge * size && signs(x, block)[i] >= 0) v[i] = 0;
  });
}

}  // namespace rmopt

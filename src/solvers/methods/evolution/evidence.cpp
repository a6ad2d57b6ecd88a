#include "solvers/methods/evolution/evidence.hpp"

#include <algorithm>
#include <cmath>

namespace rmopt {
namespace {

// One generation of a few samples can agree by chance.
constexpr int kGenerationsToAgree = 5;

double rounding_in(double cost) { return 16 * kEpsilon * std::abs(cost); }

}  // namespace

Evidence::Evidence(double start_cost, Index patience)
    : patience_(patience), best_cost_(start_cost), opening_cost_(start_cost), cost_before_search_(start_cost) {}

Evidence::Ruling Evidence::judge(const Generation& generation, const Controls& controls) {
  const bool is_flat = generation.cost_spread <= rounding_in(generation.least_cost);
  if (!has_seen_change_) {
    constexpr double kWidening = 4;
    constexpr Index kMostWidenings = 10;
    if (is_flat && std::abs(generation.least_cost - best_cost_) <= rounding_in(best_cost_)) {
      if (searches_ <= kMostWidenings) return begin_search(std::pow(kWidening, static_cast<double>(searches_)));
      return {{StopReason::kStalled, "the cost is the same at every sample, near and far; try another start"}};
    }
    has_seen_change_ = true;
    opening_cost_ = std::max(opening_cost_, generation.least_cost + generation.cost_spread);
  }
  ++generations_;
  if (generation.least_cost < search_cost_) last_gain_ = generations_;
  search_cost_ = std::min(search_cost_, generation.least_cost);
  best_cost_ = std::min(best_cost_, generation.least_cost);
  flat_generations_ = is_flat ? flat_generations_ + 1 : 0;
  const bool is_stationary = !is_flat && controls.tolerance && generation.gradient_estimate <= *controls.tolerance;
  stationary_generations_ = is_stationary ? stationary_generations_ + 1 : 0;
  if (stationary_generations_ >= kGenerationsToAgree) {
    return {{StopReason::kConverged, "the gradient that the samples suggest stayed below the tolerance"}};
  }

  const double tolerance = controls.relative_tolerance.value_or(0);
  if (flat_generations_ >= kGenerationsToAgree) {
    if (tolerance == 0) return {{StopReason::kStalled, "the costs of all samples agree to rounding"}};
    return compare_searches(generation,
                            "the costs of all samples agree to rounding, and a fresh search ended there too");
  }
  // Near a smooth minimum the cost moves as the square of the point, and near a kink as its first power.
  const bool costs_agree = generation.cost_spread <= std::pow(tolerance, 1.5) * (opening_cost_ - best_cost_);
  if (costs_agree && generation.width <= tolerance) {
    return compare_searches(generation,
                            "the samples closed in on one point, and a fresh search ended at the same cost");
  }
  if (generations_ - last_gain_ <= patience_ + last_gain_ / 4) return {};
  if (costs_agree) return compare_searches(generation, "the cost stopped falling, and a fresh search ended there too");
  return {
      {StopReason::kStalled, "the samples find no lower cost, and still differ in cost, as they would under noise"}};
}

Evidence::Ruling Evidence::compare_searches(const Generation& last, const char* why) {
  // A search that has closed in on a minimum lies a few spreads above it.
  constexpr double kSpreadsToAgree = 100;
  // Wide enough to leave a ridge, and narrow enough to stay in the basin. It narrows after each miss, but not so far
  // that it would agree for want of room to move.
  constexpr double kFreshSize = 0.01;
  constexpr double kNarrowing = 0.3;
  constexpr int kMostMisses = 4;
  constexpr int kDoubtsAfterDisagreement = 2;
  margin_ = kSpreadsToAgree * std::max({last.cost_spread, spread_before_search_, rounding_in(best_cost_)});
  const bool has_missed = last.least_cost > best_cost_ + margin_;
  if (!has_missed && cost_before_search_ <= best_cost_ + margin_) {
    if (doubts_ == 0) return {{StopReason::kConverged, why}};
    --doubts_;
  } else {
    misses_ = has_missed ? misses_ + 1 : 0;
    if (has_missed || has_finished_a_search_) doubts_ = kDoubtsAfterDisagreement;
  }
  has_finished_a_search_ = true;
  if (misses_ > kMostMisses) {
    return {{StopReason::kStalled, "fresh searches from the best point end at higher costs; try a larger population"}};
  }
  if (!has_missed) spread_before_search_ = last.cost_spread;
  return begin_search(kFreshSize * std::pow(kNarrowing, misses_));
}

Evidence::Ruling Evidence::begin_search(double size) {
  ++searches_;
  cost_before_search_ = best_cost_;
  search_cost_ = kInfinity;
  generations_ = last_gain_ = flat_generations_ = stationary_generations_ = 0;
  return {kMoved, size};
}

}  // namespace rmopt

#include "solvers/methods/evolution/cma_es.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

CmaEs::CmaEs(Objective& objective, const Settings& settings)
    : Algorithm(objective),
      settings_(settings),
      dimension_(std::max<Index>(manifold_.dimension(), 1)),
      costs_(settings.optional_integer("population").value_or(SearchDistribution::usual_population(dimension_))),
      chart_(manifold_),
      distribution_(dimension_, costs_.size()),
      sample_(manifold_),
      leader_(manifold_),
      best_(manifold_),
      lowest_(manifold_.size()),
      highest_(manifold_.size()) {}

// The weighted steps, and LAPACK's work array for the basis.
Index CmaEs::scratch_size() const { return (costs_.size() + 128) * padded(dimension_) + 8192; }

void CmaEs::start(Iterate& x) {
  // A solution this much smaller than the start still gets all its digits.
  constexpr double kStartShare = 1e-3;
  // The first samples lie about half the point's size away.
  const double usual = 0.5 * objective_.length_scale(x) / std::sqrt(static_cast<double>(dimension_));
  first_deviation_ = settings_.optional_real("step_size").value_or(usual);
  least_unit_ = std::max(kStartShare * manifold_.length_scale(x), std::sqrt(kEpsilon) * first_deviation_);
  random_ = Random(settings_.integer("seed"), kAlgorithmStream);
  best_.assign(x);
  begin_at_best();
}

void CmaEs::begin_at_best() {
  // Hansen's shortest window for stagnation.
  evidence_ = Evidence(best_.cost, 120 + 30 * dimension_ / costs_.size());
  fresh_deviation_ = first_deviation_;
  ending_ = kMoved;
  drawn_ = surveyed_ = 0;
}

// Looks for a deeper basin along short random walks from the best point, which can go round a compact manifold.
bool CmaEs::survey_finds_lower_cost() {
  constexpr Index kWalks = 32;
  constexpr Index kStepsInWalk = 8;
  const double stride = 2 * first_deviation_ * std::sqrt(static_cast<double>(dimension_));
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  for (; surveyed_ < kWalks * kStepsInWalk; ++surveyed_) {
    if (surveyed_ % kStepsInWalk == 0) leader_.assign(best_);
    Random random = random_;
    manifold_.random_tangent(random, leader_, v);
    if (manifold_.retract(leader_, v, stride, sample_.rewrite()) && objective_.evaluate_cost(sample_)) {
      leader_.assign(sample_);
    }
    random_ = random;
    if (leader_.cost < best_.cost - evidence_.margin()) return best_.assign(leader_), true;
  }
  surveyed_ = 0;
  return false;
}

// Only a start comes here undescribed. Its gradient is whatever the callback wrote, which may be nothing.
void CmaEs::measure(Iterate& x) {
  if (x.is_estimate) return;
  if (x.known != Iterate::Known::kGradient) {
    fill(x.gradient, 0);
    x.gradient_norm = 0;
  }
  x.known = Iterate::Known::kCost;
  x.is_estimate = true;
  x.stationarity = x.gradient_norm;
  x.statistics = {};
}

StepResult CmaEs::step(Iterate& /*x*/, Iterate& next) {
  if (ending_.stop == StopReason::kConverged && survey_finds_lower_cost()) begin_at_best();
  if (ending_.stop != StopReason::kRunning) return std::exchange(ending_, kMoved);
  if (!sample_generation())
    return {StopReason::kStalled, "the cost has no value at the samples, however close they are"};
  const Generation generation = summarise(next.euclidean_gradient);
  Evidence evidence = evidence_;
  const Evidence::Ruling ruling = evidence.judge(generation, Controls(settings_));
  const Iterate& chosen = ruling.result.stop == StopReason::kRunning ? leader_ : best_;
  copy(chosen.point, next.rewrite());
  manifold_.transport(chart_.centre(), next, next.euclidean_gradient, next.gradient);
  next.known = Iterate::Known::kCost;
  next.is_estimate = true;
  next.cost = next.smooth_cost = chosen.cost;
  next.stationarity = next.gradient_norm = generation.gradient_estimate;
  next.step_size = distribution_.deviation();
  next.statistics[kCostSpread] = generation.cost_spread;
  next.statistics[kSearches] = static_cast<double>(evidence_.searches());

  distribution_.learn(costs_);
  evidence_ = evidence;
  ending_ = ruling.result;
  fresh_deviation_ = ruling.fresh_search * first_deviation_;
  drawn_ = 0;
  return kMoved;
}

// Fills `costs_`. While too few samples have a value, it starts again from the best point, closer in.
bool CmaEs::sample_generation() {
  constexpr int kMostRetreats = 30;
  constexpr double kRetreat = 0.25;
  for (int retreats = 0; retreats < kMostRetreats; ++retreats) {
    if (drawn_ == 0) follow_mean();
    for (; drawn_ < costs_.size(); ++drawn_) {
      Random random = random_;
      costs_[drawn_] = draw_sample(drawn_, random);
      random_ = random;
    }
    const auto has_value = [](double cost) { return cost < kInfinity; };
    if (std::count_if(costs_.begin(), costs_.end(), has_value) >= distribution_.parents()) return true;
    fresh_deviation_ = kRetreat * distribution_.deviation();
    drawn_ = 0;
  }
  return false;
}

void CmaEs::follow_mean() {
  // Further from its centre than this share of the length scale, a chart distorts the samples.
  constexpr double kReach = 0.1;
  if (fresh_deviation_ > 0) {
    Random random = random_;
    chart_.place_at(best_, random);
    random_ = random;
    distribution_.reset(std::exchange(fresh_deviation_, 0));
  }
  const Span mean = distribution_.mean();
  const double offset = norm(mean);
  const bool is_due =
      distribution_.is_freshly_factorised() || offset > kReach * objective_.length_scale(chart_.centre());
  if (offset > 0 && is_due && chart_.move_to(mean)) fill(mean, 0);
  fill(lowest_, kInfinity);
  fill(highest_, -kInfinity);
  leader_.cost = kInfinity;
}

// Returns its cost. A sample with no value is drawn again, so that the edge of a domain does not halve the population.
double CmaEs::draw_sample(Index k, Random& random) {
  constexpr int kMostDraws = 10;
  Scratch scratch;
  const Span u = scratch.vector(dimension_);
  for (int draws = 0; draws < kMostDraws; ++draws) {
    distribution_.draw(k, random, u);
    if (!chart_.point(u, sample_.rewrite()) || !objective_.evaluate_cost(sample_)) continue;
    for (Index i = 0; i < lowest_.size(); ++i) {
      lowest_[i] = std::min(lowest_[i], sample_.values()[i]);
      highest_[i] = std::max(highest_[i], sample_.values()[i]);
    }
    if (sample_.cost < leader_.cost) leader_.assign(sample_);
    if (sample_.cost < best_.cost) best_.assign(sample_);
    return sample_.cost;
  }
  return kInfinity;
}

// `gradient` gets the estimate of that, at the chart's centre.
Generation CmaEs::summarise(Span gradient) {
  Generation generation{leader_.cost, 0, 0, 0};
  for (const double cost : costs_) {
    if (std::isfinite(cost - leader_.cost))
      generation.cost_spread = std::max(generation.cost_spread, cost - leader_.cost);
  }
  // An entry near zero has no size of its own.
  const double least_size = std::min(std::max(manifold_.length_scale(leader_), least_unit_), 1.0);
  for (Index i = 0; i < lowest_.size(); ++i) {
    const double size = std::max(std::abs(leader_.values()[i]), least_size);
    generation.width = std::max(generation.width, (highest_[i] - lowest_[i]) / size);
  }
  Scratch scratch;
  const Span u = scratch.vector(dimension_);
  distribution_.estimate_gradient(costs_, u);
  chart_.tangent(u, gradient);
  generation.gradient_estimate = norm(u);
  return generation;
}

}  // namespace rmopt

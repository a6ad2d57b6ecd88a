#include "solvers/methods/evolution/search_distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"

namespace rmopt {

Index SearchDistribution::usual_population(Index dimension) {
  return 4 + static_cast<Index>(3 * std::log(static_cast<double>(dimension)));
}

SearchDistribution::SearchDistribution(Index dimension, Index population)
    : n_(dimension),
      population_(population),
      weights_(population),
      mean_(n_),
      covariance_(n_ * n_),
      factor_(n_ * n_),
      next_factor_(n_ * n_),
      sigma_path_(n_),
      covariance_path_(n_),
      normals_(checked_product("the population", n_, population)),
      steps_(n_ * population),
      order_(population) {
  set_rates();
}

// The tutorial's Table 1.
void SearchDistribution::set_rates() {
  const auto n = static_cast<double>(n_);
  for (Index i = 0; i < population_; ++i) {
    weights_[i] = std::log(static_cast<double>(population_ + 1) / static_cast<double>(2 * (i + 1)));
  }
  const Span good = weights_.part(0, parents());
  const Span bad = weights_.part(parents(), population_ - parents());
  const auto effective_count = [](ConstSpan weights) { return std::pow(absolute_sum(weights) / norm(weights), 2); };
  const double mu = effective_parents_ = effective_count(good);
  sigma_rate_ = (mu + 2) / (n + mu + 5);
  sigma_damping_ = 1 + 2 * std::max(0.0, std::sqrt((mu - 1) / (n + 1)) - 1) + sigma_rate_;
  path_rate_ = (4 + mu / n) / (n + 4 + 2 * mu / n);
  rank_one_rate_ = 2 / ((n + 1.3) * (n + 1.3) + mu);
  rank_many_rate_ = std::min(1 - rank_one_rate_, 2 * (mu - 1.75 + 1 / mu) / ((n + 2) * (n + 2) + mu));
  const double bad_total = std::min({1 + rank_one_rate_ / rank_many_rate_, 1 + 2 * effective_count(bad) / (mu + 2),
                                     (1 - rank_one_rate_ - rank_many_rate_) / (n * rank_many_rate_)});
  scale(1 / absolute_sum(good), good, good);
  scale(bad_total / absolute_sum(bad), bad, bad);
  // In this many generations C changes by at most a half along any direction.
  factor_interval_ = std::max<Index>(1, static_cast<Index>(0.5 / (n * (rank_one_rate_ + rank_many_rate_))));
}

void SearchDistribution::reset(double sigma) {
  sigma_ = sigma;
  generation_ = 0;
  for (Buffer* vector : {&mean_, &sigma_path_, &covariance_path_}) fill(*vector, 0);
  for (Buffer* matrix : {&covariance_, &factor_}) set_identity(square(*matrix));
}

void SearchDistribution::draw(Index k, Random& random, Span u) {
  const Span z = normals_.part(k * n_, n_);
  const Span y = steps_.part(k * n_, n_);
  random.fill_normal(z);
  multiply<double>(adjoint(square(factor_)), as_matrix(z, n_, 1), as_matrix(y, n_, 1));
  combine(1, mean_, sigma_, y, u);
}

// The covariance of the cost with z is σR times the gradient.
void SearchDistribution::estimate_gradient(ConstSpan costs, Span gradient) const {
  double mean = 0;
  double count = 0;
  for (const double cost : costs) mean += std::isfinite(cost) ? (cost - mean) / ++count : 0;
  fill(gradient, 0);
  for (Index k = 0; k < population_ && count > 1; ++k) {
    if (std::isfinite(costs[k]))
      add_scaled((costs[k] - mean) / (count - 1) / sigma_, normals_.part(k * n_, n_), gradient);
  }
  solve_upper<double>(Side::kLeft, as_const_matrix(factor_, n_, n_), as_matrix(gradient, n_, 1));
  if (!all_finite(gradient)) fill(gradient, 0);
}

void SearchDistribution::learn(ConstSpan costs) {
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(),
            [&](Index a, Index b) { return std::pair(costs[a], a) < std::pair(costs[b], b); });
  ++generation_;
  adapt_covariance(follow_paths());
  if (is_freshly_factorised()) factorise();
}

// Moves the mean and adapts σ. Returns the tutorial's h, which is false while σ is far too small.
bool SearchDistribution::follow_paths() {
  Scratch scratch;
  const Span z = scratch.vector(n_);
  const Span y = scratch.vector(n_);
  fill(z, 0);
  fill(y, 0);
  for (Index i = 0; i < parents(); ++i) {
    add_scaled(weights_[i], normals_.part(order_[i] * n_, n_), z);
    add_scaled(weights_[i], steps_.part(order_[i] * n_, n_), y);
  }
  add_scaled(sigma_, y, mean_);
  const auto gain = [&](double rate) { return std::sqrt(rate * (2 - rate) * effective_parents_); };
  combine(1 - sigma_rate_, sigma_path_, gain(sigma_rate_), z, sigma_path_);

  const auto n = static_cast<double>(n_);
  const double length = norm(sigma_path_) / (std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)));
  sigma_ *= std::exp(std::min(sigma_rate_ / sigma_damping_ * (length - 1), 1.0));
  const double warmth = std::sqrt(1 - std::pow(1 - sigma_rate_, static_cast<double>(2 * generation_)));
  const bool is_steady = length < warmth * (1.4 + 2 / (n + 1));
  combine(1 - path_rate_, covariance_path_, is_steady ? gain(path_rate_) : 0, y, covariance_path_);
  return is_steady;
}

void SearchDistribution::adapt_covariance(bool is_path_steady) {
  Scratch scratch;
  const auto weighted = scratch.matrix(n_, population_);
  for (Index i = 0; i < population_; ++i) {
    const Index k = order_[i];
    // A negative weight acts on a step of standard length, which keeps C positive definite.
    const double shortening = i < parents() ? 1 : static_cast<double>(n_) / squared_norm(normals_.part(k * n_, n_));
    scale(weights_[i] * shortening, steps_.part(k * n_, n_), weighted.column(k));
  }
  const double lost_path = is_path_steady ? 0 : path_rate_ * (2 - path_rate_);
  const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
  const double kept = 1 - rank_one_rate_ * (1 - lost_path) - rank_many_rate_ * total;
  const auto path = as_matrix(covariance_path_, n_, 1);
  multiply<double>(weighted, adjoint(as_matrix(steps_, n_, population_)), square(covariance_), rank_many_rate_, kept);
  multiply<double>(path, adjoint(path), square(covariance_), rank_one_rate_, 1);
}

// Where rounding has made C indefinite, it goes back to the last one that was not.
void SearchDistribution::factorise() {
  copy(covariance_, next_factor_);
  if (cholesky(square(next_factor_))) return std::swap(factor_, next_factor_);
  multiply<double>(adjoint(square(factor_)), square(factor_), square(covariance_));
}

double SearchDistribution::deviation() const { return sigma_ * norm(factor_) / std::sqrt(static_cast<double>(n_)); }

}  // namespace rmopt

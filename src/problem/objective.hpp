#pragma once

#include <optional>
#include <vector>

#include "problem/difference_gradient.hpp"
#include "problem/iterate.hpp"
#include "problem/meter.hpp"
#include "problem/problem.hpp"
#include "problem/term_argument.hpp"

namespace rmopt {

/// One solver's access to its problem. Every call of a problem's function goes through here, to be counted, timed and
/// checked; any of them may throw Interrupt or Error.
///
/// What it returns is F times scale(), a power of two that is 1 unless the squares of the user's numbers would leave
/// the range of a double. Options and statistics are converted by their Unit, so algorithms need not care.
class Objective {
 public:
  /// `problem` must outlive it.
  explicit Objective(const Problem& problem);

  const Problem& problem() const { return problem_; }
  const Manifold& manifold() const { return *problem_.manifold; }
  /// The problem's terms, scaled. Use these, not the problem's.
  const std::vector<TermEntry>& terms() const { return terms_; }
  /// What a term is applied to. Any evaluation moves its point; take `another` to keep one.
  TermArgument& argument(std::size_t term) const { return arguments_[term]; }
  Meter& meter() { return meter_; }
  const Meter& meter() const { return meter_; }

  double scale() const { return scale_; }
  /// Iterates that were evaluated before must be passed to `rescale`.
  void set_scale(double scale);
  void rescale(Iterate& x, double factor) const;

  /// Makes sure that x has its cost and its gradients. False if F has no value at x; its cost is then +∞.
  [[nodiscard]] bool evaluate(Iterate& x) { return x.known == Known::kGradient || learn(x, Known::kGradient); }

  /// For a point that may be rejected: it gets its cost, and a later `evaluate` needs no second call.
  [[nodiscard]] bool evaluate_trial(Iterate& x) { return learn(x, Known::kEuclideanGradient); }

  /// For a point whose gradient will not be needed.
  [[nodiscard]] bool evaluate_cost(Iterate& x) { return learn(x, Known::kCost); }

  /// f and, unless that span is empty, its Euclidean gradient, with no conversion and no terms. False where f has no
  /// value. The gradient may still hold NaN.
  [[nodiscard]] bool evaluate_smooth(Point x, double& cost, Span euclidean_gradient);

  /// The same for the mean over `samples`.
  [[nodiscard]] bool evaluate_batch(Point x, BasicSpan<const Index> samples, double& cost, Span euclidean_gradient);

  /// The Riemannian gradient from what the two functions above give.
  void to_riemannian(Point x, ConstSpan euclidean_gradient, Span gradient) const;

  /// The sum of the terms at x, and the violation of those that are indicators. +∞ where a map has no value.
  double term_cost(ConstSpan x, double* violation = nullptr) const;

  bool has_hessian() const;
  /// The problem's own Riemannian Hessian of f, at an evaluated x. False if it has no value.
  [[nodiscard]] bool hessian(const Iterate& x, ConstSpan v, Span out);

  bool has_preconditioner() const { return static_cast<bool>(problem_.preconditioner); }
  /// Applies the preconditioner; without one, or where it has no value, the identity. `out` is not `v`.
  void precondition(Point x, ConstSpan v, Span out);

  /// A distance from x that counts as a large move. Unlike the manifold's own it does not vanish at the origin.
  double length_scale(Point x) const;
  /// The longest step worth trying first. On a curved manifold a retraction means little far beyond the length scale.
  double longest_move(Point x) const;
  /// Begins a run, and ties length_scale to the size of its start.
  void set_start(Point x);
  void observe_start(Point x);
  /// A start at the origin has no size, so the first iterate that has one takes its place.
  void observe_iterate(Point x);

  /// The relative rounding of the cost: that of a double, or of a float if all that the objective has given was one.
  double cost_precision() const;
  /// That of the gradient, which differences make coarser.
  double precision() const;
  bool has_differences() const { return differences_.has_value(); }
  /// The relative error of a point that differences could not see in the last gradient, or 0.
  double resolution() const { return differences_ ? differences_->resolution() : 0; }

  /// A bound on the rounding error in a difference of costs near an evaluated x.
  double cost_noise(const Iterate& x) const;
  /// The same for a step of this length, over which the model falls by `decrease`.
  double step_noise(const Iterate& x, double length, double decrease);
  /// The size that it is likely to have, for a decision to stop.
  double likely_cost_noise(const Iterate& x) const { return cost_noise(x) / 8; }

 private:
  using Known = Iterate::Known;

  bool learn(Iterate& x, Known wanted);
  void convert_gradient(Iterate& x) const;
  void observe_precision(ConstSpan gradient);
  bool call_cost(Point x, double& cost, Span gradient, FunctionRef<bool(Point, double&, Span)> function);

  const Problem& problem_;
  Meter meter_;
  std::vector<TermEntry> terms_;
  mutable std::vector<TermArgument> arguments_;
  std::vector<Index> all_samples_;
  std::optional<DifferenceGradient> differences_;
  double scale_ = 1;
  double least_length_ = 1;
  double largest_cost_ = 0;  // Among the points that steps have set out from, in the user's unit.
  bool is_at_origin_ = false;
  int single_gradients_ = 0;  // Different ones that a float held exactly, or −1 after one that it did not.
  double last_single_gradient_ = 0;
};

}  // namespace rmopt

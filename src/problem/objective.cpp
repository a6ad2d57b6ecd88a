#include "problem/objective.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/vector.hpp"
#include "problem/precision.hpp"
#include "support/arguments.hpp"

namespace rmopt {

Objective::Objective(const Problem& problem)
    : problem_(problem), meter_(problem.manifold->ranks()), terms_(problem.terms) {
  for (const TermEntry& entry : terms_) arguments_.emplace_back(entry, meter_);
  if (const auto* cost_only = problem.extension<CostOnly>();
      cost_only != nullptr && cost_only->is_on && problem.has_smooth_part()) {
    differences_.emplace(problem);
  }
  if (!problem.objective && problem.batch_objective) {
    require_memory("the list of samples", static_cast<double>(problem.sample_count));
    all_samples_.resize(problem.sample_count);
    std::iota(all_samples_.begin(), all_samples_.end(), 0);
  }
}

void Objective::set_scale(double scale) {
  if (scale == scale_) return;
  for (std::size_t i = 0; i < terms_.size(); ++i) terms_[i].term = scaled_term(problem_.terms[i].term, scale);
  scale_ = scale;
}

void Objective::rescale(Iterate& x, double factor) const {
  x.cost *= factor;
  x.smooth_cost *= factor;
  x.stationarity *= factor;
  if (x.known != Known::kGradient) return;
  rmopt::scale(factor, x.euclidean_gradient, x.euclidean_gradient);
  rmopt::scale(factor, x.gradient, x.gradient);
  rmopt::scale(factor, x.coordinates, x.coordinates);
  x.gradient_norm *= factor;
}

bool Objective::call_cost(Point x, double& cost, Span gradient, FunctionRef<bool(Point, double&, Span)> function) {
  const auto call = [&](Meter::Call kind, Point y, double& value, Span derivative) {
    if (problem_.reference && !problem_.reference->contains(y.values)) return false;
    return meter_.call(
               kind, [&] { return function(y, value, derivative); }, &value) &&
           value < kInfinity;
  };
  if (!call(Meter::Call::kEvaluation, x, cost, differences_ ? Span() : gradient)) return false;
  if (differences_ && !gradient.empty()) {
    const auto cost_at = [&](Point y) {
      double value = kNaN;
      return call(Meter::Call::kDifference, y, value, {}) ? value : kNaN;
    };
    differences_->find(x, cost, cost_at, gradient);
    if (problem_.riemannian_derivatives) manifold().gradient(x, gradient, gradient);
  }
  if (scale_ != 1) {
    cost *= scale_;
    rmopt::scale(scale_, gradient, gradient);
  }
  return true;
}

bool Objective::evaluate_smooth(Point x, double& cost, Span euclidean_gradient) {
  if (!problem_.objective && problem_.batch_objective) return evaluate_batch(x, all_samples_, cost, euclidean_gradient);
  return call_cost(x, cost, euclidean_gradient, [&](Point y, double& value, Span gradient) {
    if (problem_.objective) return problem_.objective(y, value, gradient);
    value = 0;
    fill(gradient, 0);
    return true;
  });
}

bool Objective::evaluate_batch(Point x, BasicSpan<const Index> samples, double& cost, Span euclidean_gradient) {
  return call_cost(x, cost, euclidean_gradient, [&](Point y, double& value, Span gradient) {
    return problem_.batch_objective(y, samples, value, gradient);
  });
}

void Objective::to_riemannian(Point x, ConstSpan euclidean_gradient, Span gradient) const {
  if (problem_.riemannian_derivatives) return manifold().project(x, euclidean_gradient, gradient);
  manifold().gradient(x, euclidean_gradient, gradient);
}

double Objective::term_cost(ConstSpan x, double* violation) const {
  double sum = 0;
  double outside = 0;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const TermEntry& entry = terms_[i];
    Scratch scratch;
    ConstSpan y = entry.block.of_const(x);
    if (entry.map) {
      const Span image = scratch.vector(entry.output_size());
      if (!arguments_[i].evaluate(x, image)) return kInfinity;
      y = image;
    }
    sum += entry.term->value(y);
    if (violation != nullptr && entry.term->is_indicator()) outside = std::hypot(outside, entry.term->violation(y));
  }
  if (violation != nullptr) *violation = outside;
  return sum;
}

void Objective::convert_gradient(Iterate& x) const {
  if (x.coordinates.empty()) {
    to_riemannian(x, x.euclidean_gradient, x.gradient);
    x.gradient_norm = manifold().norm(x, x.gradient);
    return;
  }
  if (problem_.riemannian_derivatives) {
    to_riemannian(x, x.euclidean_gradient, x.gradient);
    manifold().to_coordinates(x, x.gradient, x.coordinates);
  } else {
    manifold().gradient_coordinates(x, x.euclidean_gradient, x.coordinates);
    manifold().from_coordinates(x, x.coordinates, x.gradient);
  }
  x.gradient_norm = norm(x.coordinates);
}

// A constant gradient may have been stored as floats, so it takes two different ones. Ranks would have to agree on the
// answer, and do not ask.
void Objective::observe_precision(ConstSpan gradient) {
  if (single_gradients_ < 0 || differences_ || manifold().ranks() != nullptr) return;
  const Digits digits = digits_of(gradient);
  if (digits == Digits::kDouble) single_gradients_ = -1;
  if (digits != Digits::kSingle || single_gradients_ > 2) return;
  const double size = absolute_sum(gradient);
  single_gradients_ += std::exchange(last_single_gradient_, size) != size ? 1 : 0;
}

double Objective::cost_precision() const {
  if (differences_) return differences_->cost_precision();
  return single_gradients_ >= 2 ? 0x1p-23 : kEpsilon;
}

double Objective::precision() const { return differences_ ? differences_->precision() : cost_precision(); }

bool Objective::learn(Iterate& x, Known wanted) {
  if (x.known == Known::kUndefined) return false;
  bool defined = true;
  if (x.known < std::min(wanted, Known::kEuclideanGradient)) {
    double cost = kNaN;
    defined = evaluate_smooth(x, cost, wanted > Known::kCost ? Span(x.euclidean_gradient) : Span());
    if (defined) {
      if (wanted > Known::kCost) observe_precision(x.euclidean_gradient);
      x.cost = terms_.empty() ? cost : cost + term_cost(x.values(), &x.violation);
      x.smooth_cost = cost;
      x.is_estimate = false;
      defined = x.cost < kInfinity;
    }
  }
  if (defined && x.known < wanted && wanted == Known::kGradient) {
    convert_gradient(x);
    // A cost of −∞ ends the run as unbounded, whatever the gradient is.
    defined = std::isfinite(x.gradient_norm) || x.cost == -kInfinity;
  }
  if (!defined) x.cost = kInfinity;
  x.known = defined ? std::max(x.known, wanted) : Known::kUndefined;
  return defined;
}

bool Objective::has_hessian() const {
  return problem_.hessian && (problem_.riemannian_derivatives || manifold().has(kHessian));
}

bool Objective::hessian(const Iterate& x, ConstSpan v, Span out) {
  Scratch scratch;
  const Span product = scratch.vector(v.size());
  if (!meter_.call(Meter::Call::kHessian, [&] { return problem_.hessian(x, v, product); })) return false;
  if (scale_ != 1) rmopt::scale(scale_, product, product);
  if (problem_.riemannian_derivatives) {
    manifold().project(x, product, out);
  } else {
    manifold().hessian(x, x.euclidean_gradient, product, v, out);
  }
  return true;
}

void Objective::precondition(Point x, ConstSpan v, Span out) {
  if (has_preconditioner() && meter_.call(Meter::Call::kOther, [&] { return problem_.preconditioner(x, v, out); })) {
    if (scale_ != 1) rmopt::scale(1 / scale_, out, out);
    manifold().project(x, out, out);
    if (std::isfinite(norm(out))) return;
  }
  copy(v, out);
}

double Objective::length_scale(Point x) const { return std::max(manifold().length_scale(x), least_length_); }

double Objective::longest_move(Point x) const {
  if (manifold().has(kFlat)) return kInfinity;
  return (manifold().has(kCompact) ? 2 : 1) * length_scale(x);
}

void Objective::observe_iterate(Point x) {
  if (!is_at_origin_) return;
  const double length = manifold().length_scale(x);
  is_at_origin_ = !(length > 0);
  least_length_ = is_at_origin_ ? 1 : std::min(length, 1.0);
}

void Objective::observe_start(Point x) {
  is_at_origin_ = true;
  observe_iterate(x);
}

void Objective::set_start(Point x) {
  observe_start(x);
  largest_cost_ = 0;
  single_gradients_ = 0;
  last_single_gradient_ = 0;
  if (differences_) differences_->reset();
  for (TermArgument& argument : arguments_) argument.forget();
}

// The cost is rounded, and so is the point, in every direction of the surrounding arrays. The second part matters
// where an offset brings the cost near zero.
double Objective::cost_noise(const Iterate& x) const {
  double size = std::abs(x.smooth_cost) + std::abs(x.cost - x.smooth_cost);
  if (x.known >= Known::kEuclideanGradient) {
    const bool is_entrywise = manifold().has(kFlat) || !manifold().has(kEuclideanMetric);
    size +=
        is_entrywise ? weighted_norm(x.euclidean_gradient, x.values()) : norm(x.euclidean_gradient) * norm(x.values());
  }
  return (cost_precision() > kEpsilon ? 16 : 64) * cost_precision() * size;
}

// Parts of the cost can cancel unseen. Their size is about the curvature times the squared length scale, and the step
// implies a curvature. For a narrow valley far from the origin that guess exceeds the cost itself, so it has a limit.
double Objective::step_noise(const Iterate& x, double length, double decrease) {
  constexpr double kMostOfCost = 1e-4;
  largest_cost_ = std::max(largest_cost_, std::abs(x.cost) / scale());
  const double ratio = std::min(length_scale(x) / length, 1e12);
  return cost_noise(x) +
         std::min(64 * cost_precision() * decrease * ratio * ratio, kMostOfCost * largest_cost_ * scale());
}

}  // namespace rmopt

#include "solvers/methods/smoothing/smoothed_problem.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {

SmoothedProblem::SmoothedProblem(Objective& objective, Envelope& envelope)
    : objective_(objective),
      envelope_(envelope),
      differences_(objective),
      problem_(objective.problem().manifold),
      point_(objective.manifold().size()),
      gradient_(objective.manifold().size()) {
  problem_.objective = [this](Point x, double& cost, Span gradient) { return evaluate(x, cost, gradient); };
  problem_.riemannian_derivatives = objective.problem().riemannian_derivatives;
  if (objective.manifold().has(kHessian)) {
    problem_.hessian = [this](Point x, ConstSpan v, Span product) { return hessian(x, v, product); };
  }
  if (objective.has_preconditioner()) {
    problem_.preconditioner = [this](Point x, ConstSpan v, Span out) {
      return objective_.precondition(x, v, out), true;
    };
  } else if (const ConstSpan units = envelope.scales().units(); !units.empty()) {
    problem_.preconditioner = [units](Point /*x*/, ConstSpan v, Span out) {
      for (Index j = 0; j < v.size(); ++j) out[j] = units[j] * units[j] * v[j];
      return true;
    };
  }
}

// The gradient alone would say nothing at a minimum of f, which is a common start.
void SmoothedProblem::measure_scales(const Iterate& x) {
  if (objective_.terms().empty()) return;
  const Manifold& manifold = objective_.manifold();
  envelope_.scales().measure_units(x);
  const ConstSpan units = envelope_.scales().units();
  double force = envelope_.scales().force_of(x);
  if (objective_.problem().has_smooth_part()) {
    Scratch scratch;
    const Span v = scratch.vector(manifold.size());
    const Span product = scratch.vector(manifold.size());
    Random random(0, kAlgorithmStream);
    manifold.random_tangent(random, x, v);
    for (Index j = 0; j < units.size(); ++j) v[j] *= units[j];
    if (differences_.hessian(x, v, product)) {
      for (Index j = 0; j < units.size(); ++j) product[j] *= units[j];
      force = std::max(force, manifold.norm(x, product) * objective_.length_scale(x));
    }
  }
  envelope_.scales().measure(x, force);
  if (objective_.problem().has_mapped_terms()) envelope_.forget();
}

bool SmoothedProblem::is_at(Point x) const {
  return cost_ && std::equal(point_.begin(), point_.end(), x.values.begin());
}

void SmoothedProblem::visit(const Iterate& x) {
  if (!is_at(x)) {
    envelope_.forget();
    copy(x.values(), point_);
    copy(x.euclidean_gradient, gradient_);
    cost_ = x.smooth_cost;
  }
  if (!envelope_.is_current()) envelope_.evaluate(point_);
}

bool SmoothedProblem::resolves_terms(const Iterate& x, double threshold) {
  visit(x);
  if (envelope_.rounding_force() <= threshold) return true;
  measure_scales(x);
  visit(x);
  return envelope_.rounding_force() <= 1e-8 * std::max(envelope_.scales().largest_force(), envelope_.force_scale());
}

bool SmoothedProblem::visit_point(Point x) {
  if (!is_at(x)) {
    envelope_.forget();
    cost_.reset();
    double cost = kNaN;
    if (!objective_.evaluate_smooth(x, cost, gradient_)) return false;
    copy(x.values, point_);
    cost_ = cost;
  }
  return envelope_.is_current() || envelope_.try_evaluate(point_);
}

bool SmoothedProblem::evaluate(Point x, double& cost, Span gradient) {
  if (!visit_point(x)) return false;
  cost = *cost_ + envelope_.value();
  if (gradient.empty()) return true;
  ConstSpan of_terms = envelope_.gradient();
  if (problem_.riemannian_derivatives) {
    objective_.manifold().gradient(x, of_terms, gradient);
    of_terms = gradient;
  }
  combine(1, gradient_, 1, of_terms, gradient);
  return true;
}

// The change along v in the gradient of f, and in that of the terms at fixed multipliers. Either may be empty.
bool SmoothedProblem::differentiate(Point x, ConstSpan v, Span of_f, Span of_maps) {
  const Manifold& manifold = objective_.manifold();
  // √precision balances truncation against rounding. An entry of a linear space may have a unit of its own.
  const double root = std::sqrt(objective_.precision());
  const double length = objective_.length_scale(x);
  double usual = root * length / manifold.norm(x, v);
  if (manifold.has(kFlat)) usual = std::min(usual, std::sqrt(root) / relative_norm(v, x.values, std::min(length, 1.0)));
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold);
  const Span tangent = scratch.vector(manifold.size());
  // The other side is for the edge of the domain.
  for (const double t : {usual, -usual}) {
    double cost = kNaN;
    if (!manifold.retract(x, v, t, y) || (!of_f.empty() && !objective_.evaluate_smooth(y, cost, of_f)) ||
        (!of_maps.empty() && !envelope_.gradient_at(y.values, of_maps))) {
      continue;
    }
    if (!of_maps.empty()) combine(1 / t, of_maps, -1 / t, envelope_.gradient(), of_maps);
    if (of_f.empty()) return true;
    if (problem_.riemannian_derivatives) {
      manifold.project(y, of_f, tangent);
      manifold.transport(y, x, tangent, of_f);
    }
    combine(1 / t, of_f, -1 / t, gradient_, of_f);
    return true;
  }
  return false;
}

bool SmoothedProblem::hessian(Point x, ConstSpan v, Span product) {
  if (!visit_point(x)) return false;
  const Problem& problem = objective_.problem();
  Scratch scratch;
  const Span of_f = scratch.vector(v.size());
  const Span of_terms = scratch.vector(v.size());
  fill(of_f, 0);
  fill(of_terms, 0);
  const Span missing = problem.has_smooth_part() && !problem.hessian ? of_f : Span();
  const Span bending = problem.has_mapped_terms() ? of_terms : Span();
  if (!(missing.empty() && bending.empty()) && !differentiate(x, v, missing, bending)) return false;
  if (problem.hessian) {
    if (!objective_.meter().call(Meter::Call::kHessian, [&] { return problem.hessian(x, v, of_f); })) return false;
    scale(objective_.scale(), of_f, of_f);
  }
  envelope_.apply_stiffness(v, product);
  add_scaled(1, product, of_terms);
  if (problem.riemannian_derivatives) {
    objective_.manifold().hessian(x, envelope_.gradient(), of_terms, v, product);
    add_scaled(1, of_f, product);
  } else {
    combine(1, of_f, 1, of_terms, product);
  }
  return true;
}

void SmoothedProblem::adopt(Point point, Iterate& x) {
  copy(point, x.rewrite());
  if (visit_point(point)) {
    x.smooth_cost = *cost_;
    x.cost = *cost_ + envelope_.term_cost(x.violation);
    copy(gradient_, x.euclidean_gradient);
    x.known = Iterate::Known::kEuclideanGradient;
    if (objective_.evaluate(x)) return;
  }
  fail(Status::kNumericalFailure, "the objective has no value at a point where it had one; it must depend on x alone");
}

}  // namespace rmopt

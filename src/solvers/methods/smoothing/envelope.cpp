#include "solvers/methods/smoothing/envelope.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/arguments.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

Index total_output_size(const Objective& objective) {
  Index size = 0;
  for (const TermEntry& entry : objective.terms()) size += entry.output_size();
  return size;
}

}  // namespace

Options Envelope::options() {
  return {
      Option::real("initial_smoothing", kAutomatic, kPositive,
                   "The first parameter mu of the Moreau envelopes, at most 1 / (2 rho) for a term of weak convexity "
                   "rho. Automatic gives each term its own, from the sizes of the gradients, the point and the "
                   "operator.",
                   Unit::kInverseCost),
      Option::real("residual_weight", kAutomatic, kPositive,
                   "The stationarity is the larger of smoothed_gradient_norm and this times prox_residual. Automatic "
                   "is the size of the gradients over that of Ax.",
                   Unit::kCost),
  };
}

std::vector<Statistic> Envelope::statistics() {
  return {
      {"smoothed_gradient_norm", "The norm of the Riemannian gradient of f plus A' times the multiplier.", Unit::kCost},
      {"prox_residual", "The distance from Ax to the prox point."},
      {"smoothing", "The parameter mu of the Moreau envelope; with several terms, the largest.", Unit::kInverseCost},
  };
}

Envelope::Envelope(const Objective& objective, const Settings& settings)
    : objective_(objective),
      given_smoothing_(settings.optional_real("initial_smoothing")),
      residual_weight_(settings.optional_real("residual_weight")),
      scales_(objective) {
  Index size = 0;
  for (const TermEntry& entry : objective.terms()) {
    const double rho = entry.term->weak_convexity();
    require(given_smoothing_.value_or(0) * rho <= 0.5 + 4 * kEpsilon, "option \"initial_smoothing\" is ",
            given_smoothing_.value_or(0) * objective.scale(), " and the ", entry.term->name(),
            " term has weak convexity ", rho / objective.scale(), "; it must be at most ",
            0.5 * objective.scale() / rho);
    parts_.push_back({.offset = size, .size = entry.output_size()});
    size += entry.output_size();
  }
  require_memory("the terms", 13 * static_cast<double>(size));
  for (Buffer* array : {&shift_, &image_, &prox_argument_, &prox_point_, &multiplier_}) *array = Buffer(size);
  gradient_ = Buffer(objective.manifold().size());
}

Index Envelope::scratch_size() const {
  Index size = 0;
  for (const TermEntry& entry : objective_.terms()) size = std::max(size, entry.term->scratch_size());
  // The norm of a Jacobian is estimated during the run, by a small singular value decomposition.
  constexpr Index kForNorms = 8192;
  return size + (objective_.problem().has_mapped_terms() ? kForNorms + 2 * padded(image_.size()) : 0);
}

void Envelope::fit_smoothing(double force) {
  constexpr double kShare = 0.3;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    double fitted = kShare * scales_.reach(i) * (scales_.force_of(i, 1) / force);
    // A start at the solution can hint at a μ so small that the multiplier would be rounding.
    fitted = std::clamp(scales_.hinted_smoothing(i), 1e-4 * fitted, fitted);
    const double largest = 0.5 / objective_.terms()[i].term->weak_convexity();
    parts_[i].initial_smoothing = given_smoothing_.value_or(std::min(fitted, largest));
  }
}

void Envelope::set_smoothing_factor(double factor) {
  for (Part& part : parts_) part.smoothing = factor * part.initial_smoothing;
  is_current_ = false;
}

double Envelope::curvature(double factor) const {
  double sum = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    sum += scales_.operator_norm(i) * (scales_.operator_norm(i) / (factor * parts_[i].initial_smoothing));
  }
  return sum;
}

void Envelope::clear_shift() {
  fill(shift_, 0);
  is_current_ = false;
}

void Envelope::shift_to(ConstSpan multiplier) {
  copy(multiplier, shift_);
  is_current_ = false;
}

// With u = Ax + μλ, z = prox(u) and r = Ax − z, the multiplier is y = (u − z) / μ (Peng et al., equation 2.2) and the
// value is h(z) + r·(λ + y) / 2, which has no large parts that cancel.
bool Envelope::try_evaluate(ConstSpan x) {
  is_current_ = false;
  value_ = 0;
  fill(gradient_, 0);
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const TermEntry& entry = objective_.terms()[i];
    Part& part = parts_[i];
    const Span image = part.of(image_);
    const Span nearest = part.of(prox_point_);
    const Span multiplier = part.of(multiplier_);
    const Span shifted = part.of(prox_argument_);
    TermArgument& argument = scales_.argument(i);
    if (!argument.evaluate(x, image) || !argument.linearise(x)) return false;
    Scratch scratch;
    const Span difference = scratch.vector(part.size);
    const RowBalance& balance = scales_.balance(i);
    scale(part.smoothing, part.of(shift_), shifted);
    balance.multiply(shifted);
    balance.multiply(shifted);
    add_scaled(1, image, shifted);
    entry.term->prox(shifted, part.smoothing, nearest);
    subtract(shifted, nearest, difference);
    scale(1 / part.smoothing, difference, multiplier);
    balance.divide(multiplier);
    part.multiplier_norm = norm(multiplier);
    balance.divide(multiplier);

    subtract(image, nearest, difference);
    value_ += entry.term->value(nearest) + 0.5 * (dot(difference, part.of(shift_)) + dot(difference, multiplier));
    part.residual = norm(difference);
    balance.divide(difference);
    part.balanced_residual = norm(difference);
    argument.add_adjoint(multiplier, gradient_);
  }
  is_current_ = true;
  return true;
}

void Envelope::evaluate(ConstSpan x) {
  if (try_evaluate(x)) return;
  fail(Status::kNumericalFailure, "a map has no finite value or Jacobian at an iterate; it must depend on x alone");
}

void Envelope::apply_stiffness(ConstSpan v, Span out) const {
  fill(out, 0);
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const TermEntry& entry = objective_.terms()[i];
    const Part& part = parts_[i];
    Scratch scratch;
    const Span image = scratch.vector(part.size);
    const Span free = scratch.vector(part.size);
    scales_.argument(i).apply(entry.block.of_const(v), image);
    entry.term->prox_derivative(part.of_const(prox_argument_), part.smoothing, image, free);
    subtract(image, free, image);
    scale(1 / part.smoothing, image, image);
    scales_.balance(i).divide(image);
    scales_.balance(i).divide(image);
    scales_.argument(i).add_adjoint(image, out);
  }
}

bool Envelope::gradient_at(ConstSpan y, Span out) const {
  fill(out, 0);
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    if (!objective_.argument(i).linearise(y)) return false;
    objective_.argument(i).add_adjoint(parts_[i].of_const(multiplier_), out);
  }
  return true;
}

double Envelope::gradient_norm(const Iterate& x) const {
  Scratch scratch;
  const Span sum = scratch.vector(gradient_.size());
  objective_.manifold().gradient(x, gradient_, sum);
  add_scaled(1, x.gradient, sum);
  return objective_.manifold().norm(x, sum);
}

double Envelope::term_cost(double& violation) const {
  double sum = 0;
  violation = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Term& term = *objective_.terms()[i].term;
    const double value = term.value(parts_[i].of_const(image_));
    // A user's term may have a domain, which Ax reaches only in the limit.
    const bool is_outside = value == kInfinity;
    sum += is_outside ? term.value(parts_[i].of_const(prox_point_)) : value;
    violation = std::hypot(violation, is_outside ? parts_[i].residual : term.violation(parts_[i].of_const(image_)));
  }
  return sum;
}

double Envelope::relative_residual() const {
  double residual = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i)
    residual = std::hypot(residual, parts_[i].balanced_residual / scales_.reach(i));
  return residual;
}

double Envelope::multiplier_force(bool of_indicators) const {
  double force = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    if (objective_.terms()[i].term->is_indicator() && !of_indicators) continue;
    force = std::max(force, scales_.force_of(i, parts_[i].multiplier_norm));
  }
  return force;
}

double Envelope::rounding_force() const {
  double force = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    force = std::max(force, scales_.force_of(i, kEpsilon * norm(parts_[i].of_const(image_)) / parts_[i].smoothing));
  }
  return force;
}

// Without f, all the multipliers may vanish at a solution.
double Envelope::force_scale() const {
  return std::max(multiplier_force(true), scales_.smooth_force() > 0 ? 0 : scales_.least_force());
}

// The sum of the squared distances is weighted by 1 / μ, as in the envelopes, whose minimisers approach its own.
Envelope::Violation Envelope::violation(Point x) const {
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const Span gradient = scratch.vector(manifold.size());
  fill(gradient, 0);
  double relative = 0;
  double penalty = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const TermEntry& entry = objective_.terms()[i];
    if (!entry.term->is_indicator()) continue;
    Scratch inner;
    const Span excess = inner.vector(parts_[i].size);
    entry.term->prox(parts_[i].of_const(image_), parts_[i].smoothing, excess);
    subtract(parts_[i].of_const(image_), excess, excess);
    scales_.balance(i).divide(excess);
    const double outside = norm(excess);
    relative = std::hypot(relative, outside / scales_.reach(i));
    penalty += outside * (outside / parts_[i].smoothing);
    scale(1 / parts_[i].smoothing, excess, excess);
    scales_.balance(i).divide(excess);
    scales_.argument(i).add_adjoint(excess, gradient);
  }
  if (relative == 0) return {};
  manifold.gradient(x, gradient, gradient);
  return {relative, penalty / manifold.norm(x, gradient)};
}

void Envelope::describe(Iterate& x, double gradient_norm) const {
  copy(parts_.empty() ? x.values() : prox_point_, x.prox_point);
  copy(multiplier_, x.multiplier);
  double residual = 0;
  double smoothing = 0;
  for (const Part& part : parts_) {
    residual = std::hypot(residual, part.residual);
    smoothing = std::max(smoothing, part.smoothing);
  }
  const double weighted = residual_weight_ ? *residual_weight_ * residual
                                           : std::max(scales_.smooth_force(), force_scale()) * relative_residual();
  x.stationarity = std::max(gradient_norm, weighted);
  x.statistics = {gradient_norm, residual, smoothing};
}

Iterate described_iterate(const Objective& objective) {
  Iterate x(objective.manifold());
  const Index size = total_output_size(objective);
  x.prox_point = Buffer(size > 0 ? size : objective.manifold().size());
  x.multiplier = Buffer(size);
  return x;
}

}  // namespace rmopt

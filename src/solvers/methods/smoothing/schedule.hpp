#pragma once

#include <cmath>

#include "solvers/methods/smoothing/envelope.hpp"

namespace rmopt {

/// The sequences of Peng et al., for k from 1: μ_k = μ₀ k^(−power), and the bound ℓ_k of equation (4.5) on the
/// curvature of F_k along the retraction.
class SmoothingSchedule {
 public:
  /// "smoothing_power", "lipschitz" and "retraction_bound".
  static Options options(double power, const char* lipschitz_help) {
    return {
        Option::real("smoothing_power", power, {0, 1, true, true},
                     "Iteration k has the smoothing initial_smoothing * k^(-smoothing_power)."),
        Option::real("lipschitz", kAutomatic, kNonnegative, lipschitz_help, Unit::kCost),
        Option::real("retraction_bound", 1, kPositive,
                     "An alpha with |R_x(u) - x| <= alpha |u|. The curvature bound is lipschitz + alpha^2 |A|^2 / mu."),
    };
  }

  explicit SmoothingSchedule(const Settings& settings)
      : power_(settings.real("smoothing_power")),
        given_lipschitz_(settings.optional_real("lipschitz")),
        alpha_(settings.real("retraction_bound")) {}

  /// μ_k / μ₀.
  double factor(Index k) const { return std::pow(static_cast<double>(k), -power_); }

  /// Whether the user gave the part of ℓ_k that does not depend on k.
  bool has_lipschitz() const { return given_lipschitz_.has_value(); }
  /// What stands in for it otherwise.
  void estimate_lipschitz(double estimate) { estimated_lipschitz_ = estimate; }

  /// The part of ℓ_k that comes from the terms, and all of it.
  double term_lipschitz(const Envelope& envelope, Index k) const {
    return alpha_ * alpha_ * envelope.curvature(factor(k));
  }
  double lipschitz(const Envelope& envelope, Index k) const {
    return given_lipschitz_.value_or(estimated_lipschitz_) + term_lipschitz(envelope, k);
  }

 private:
  double power_;
  std::optional<double> given_lipschitz_;
  double alpha_;
  double estimated_lipschitz_ = 0;
};

}  // namespace rmopt

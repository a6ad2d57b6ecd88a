#pragma once

#include <string>

#include "solvers/loop/options.hpp"
#include "solvers/steps/prox/tangent_prox.hpp"

namespace rmopt {

/// Where a Bregman step may go: He et al.'s (3.2) and (4.1).
enum class StepSpace { kTangent, kAmbient };

/// v = argmin ⟨g, v⟩ + D(x + v, x) / t + Σ h(x + v), where t is the inverse of the paper's γ.
class BregmanSubproblem {
 public:
  /// When the inner solver stops.
  struct Limits {
    double tolerance;
    Index iterations;
  };

  static Options options();
  static Limits limits(const Settings& settings);
  /// For AlgorithmEntry::objection.
  static std::string objection(const Problem& problem);

  BregmanSubproblem(const Objective& objective, StepSpace space, Limits limits);

  /// g is a tangent, and `guess` a multiplier of the terms or empty. The result depends on no earlier solve. False if
  /// there is no minimiser in floating point, which a smaller t cures.
  [[nodiscard]] bool solve(Point x, ConstSpan g, double t, ConstSpan guess, Span v);

  /// The mean curvature of the reference from x to x + fraction · v, or nearer to x if that is outside its domain.
  double curvature_along(Point x, ConstSpan v, double fraction) const;
  /// The curvature by which a short step against g is divided.
  double curvature_at(Point x, ConstSpan g) const;

  const Reference& reference() const { return *reference_; }
  double tolerance() const { return limits_.tolerance; }
  /// Of the last solve.
  ConstSpan multiplier() const { return prox_.multiplier(); }
  Index iterations() const { return iterations_; }
  Index scratch_size() const { return prox_.scratch_size() + 10 * padded(manifold_.size()); }

 private:
  bool solve_radial(Point x, ConstSpan g, double t, Span v) const;
  bool solve_on_spheres(Point x, ConstSpan g, double t, Span v);
  bool solve_on_sphere(ConstSpan x, ConstSpan g, double t, Span v);
  bool solve_by_first_order(Point x, ConstSpan g, double t, Span v);

  const Objective& objective_;
  const Manifold& manifold_;
  ReferencePtr reference_;
  bool is_constrained_;  // To a tangent space that is not everything.
  bool has_scalar_equations_;
  Limits limits_;
  TangentProx prox_;
  Index iterations_ = 0;
};

}  // namespace rmopt

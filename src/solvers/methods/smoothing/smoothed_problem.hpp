#pragma once

#include "problem/differences.hpp"
#include "solvers/methods/smoothing/envelope.hpp"

namespace rmopt {

/// f plus the envelopes, as a smooth problem for the library's searches and solvers. It keeps f at the last point that
/// it visited, so that a new μ or λ there costs no evaluation.
///
/// Its Hessian is the generalised one of the envelopes, which no difference across a kink could give, plus the user's
/// or a difference for the smooth parts. Its preconditioner is the user's, or else the units of the entries.
class SmoothedProblem {
 public:
  SmoothedProblem(Objective& objective, Envelope& envelope);
  SmoothedProblem(const SmoothedProblem&) = delete;
  SmoothedProblem& operator=(const SmoothedProblem&) = delete;

  /// Its objective refers to this object.
  const Problem& problem() const { return problem_; }

  /// Measures the envelope's scales at an evaluated iterate of the true problem, for one evaluation of f.
  void measure_scales(const Iterate& x);

  /// Visits an evaluated iterate of the true problem, and so evaluates the envelope there.
  void visit(const Iterate& x);

  /// Whether the multipliers at such an iterate are clear enough of rounding to show convergence to `threshold`. A μ
  /// that suited a huge first gradient can be so small that the prox moves nothing, and the terms go unseen.
  bool resolves_terms(const Iterate& x, double threshold);

  /// Makes `x` the evaluated iterate of the true problem at a point where the smooth one has a value.
  void adopt(Point point, Iterate& x);

 private:
  bool is_at(Point x) const;
  bool visit_point(Point x);
  bool evaluate(Point x, double& cost, Span gradient);
  bool hessian(Point x, ConstSpan v, Span product);
  bool differentiate(Point x, ConstSpan v, Span of_f, Span of_maps);

  Objective& objective_;
  Envelope& envelope_;
  Differences differences_;
  Problem problem_;
  Buffer point_;
  Buffer gradient_;
  std::optional<double> cost_;
};

}  // namespace rmopt

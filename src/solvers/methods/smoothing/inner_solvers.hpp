#pragma once

#include <algorithm>
#include <optional>

#include "solvers/loop/common_options.hpp"
#include "solvers/loop/solver.hpp"

namespace rmopt {

/// The solver of the subproblems, or two that take turns. Newton steps cope with any conditioning, but crawl where the
/// point has to cross many kinks, which their model cannot see. Quasi-Newton steps average over the kinks, but cannot
/// follow a stiff subproblem to the end.
class InnerSolvers {
 public:
  /// Reads "inner_algorithm" and "max_inner_iterations". `objective` is the true one.
  InnerSolvers(const Problem& smoothed, const Settings& settings, const Objective& objective)
      : max_iterations_(settings.integer("max_inner_iterations")),
        opens_with_newton_(objective.has_hessian()),
        usual_(smoothed, is_automatic(settings) ? "lbfgs" : settings.choice("inner_algorithm"), Solver::Role::kInner) {
    prepare(usual_);
    if (is_automatic(settings) && !objective.terms().empty()) {
      prepare(newton_.emplace(smoothed, "trust_region", Solver::Role::kInner));
    }
  }

  /// The one whose turn it is.
  Solver* operator->() { return is_newton_ ? &*newton_ : &usual_; }
  const Solver* operator->() const { return is_newton_ ? &*newton_ : &usual_; }

  /// Forgets the last run, and allocates.
  void reset() {
    forget(usual_);
    if (newton_) forget(*newton_);
    is_newton_ = newton_ && opens_with_newton_;
  }

  /// Whether it has had all its iterations on this subproblem.
  bool is_spent() const {
    // Newton steps that have not finished by now are crawling.
    constexpr Index kNewtonSteps = 30;
    return (*this)->iterations() >= (is_newton_ ? std::min(max_iterations_, kNewtonSteps) : max_iterations_);
  }

  /// Gives the next subproblem to the other, if there is one.
  void hand_over() { is_newton_ = newton_ && !is_newton_; }

 private:
  static bool is_automatic(const Settings& settings) { return settings.choice("inner_algorithm") == "auto"; }

  static void prepare(Solver& solver) {
    solver.set_real("tolerance", 0);
    solver.set_integer("max_iterations", kUnlimited);
  }

  static void forget(Solver& solver) {
    solver.set_integer("seed", 0);  // Setting it starts the algorithm afresh.
    solver.allocate();
  }

  Index max_iterations_;
  bool opens_with_newton_;
  Solver usual_;
  std::optional<Solver> newton_;
  bool is_newton_ = false;
};

}  // namespace rmopt

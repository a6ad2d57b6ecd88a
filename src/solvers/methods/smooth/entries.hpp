#pragma once

#include "solvers/loop/registry.hpp"
#include "solvers/steps/quasi_newton/preconditioner.hpp"

namespace rmopt {

AlgorithmEntry lbfgs_entry();
AlgorithmEntry trust_region_entry();
AlgorithmEntry lbfgs_newton_entry();
AlgorithmEntry conjugate_gradient_entry();
AlgorithmEntry gradient_descent_entry();

/// These two can share a preconditioner, and so take turns in one run.
using SharedPreconditioner = std::shared_ptr<Preconditioner>;
std::unique_ptr<Algorithm> make_lbfgs(Objective& objective, const Settings& settings, SharedPreconditioner shared);
std::unique_ptr<Algorithm> make_trust_region(Objective& objective, const Settings& settings,
                                             SharedPreconditioner shared);

/// The option "scaling", and the preconditioner that it asks for.
inline Option scaling_option() {
  return Option::choice("scaling", "columns", {"columns", "scalar"},
                        "The first guess at the Hessian. On orthonormal columns, \"columns\" lets it "
                        "differ between them where that fits the steps.");
}
inline SharedPreconditioner make_preconditioner(Objective& objective, const Settings& settings) {
  return std::make_shared<Preconditioner>(objective, settings.choice("scaling") == "columns");
}

}  // namespace rmopt

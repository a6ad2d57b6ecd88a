#include <rmopt/derivatives.h>

#include "capi/handles.hpp"
#include "linalg/vector.hpp"
#include "problem/difference_gradient.hpp"
#include "solvers/steps/newton/least_curvature.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_problem_set_differences(rmopt_problem* problem, int32_t differences) {
  return guard([&] {
    require(differences == 0 || differences == 1, "differences is ", differences, "; it must be 0 or 1");
    Problem& own = unwrap(problem);
    if (own.is_model) fail(Status::kInvalidState, "a model has its own gradient, and takes no differences");
    if (differences != 0 && own.manifold->ranks() != nullptr) {
      fail(Status::kUnsupported, "differences need the whole point on one rank; give a gradient");
    }
    own.set_extension(std::make_shared<const CostOnly>(differences != 0));
  });
}

rmopt_status rmopt_problem_least_eigenvalue(const rmopt_problem* problem, const double* x, int64_t size, int64_t seed,
                                            double* eigenvalue, double* direction) {
  return query(eigenvalue, [&] {
    const Problem own = unwrap(problem);  // A callback may change the original.
    const ConstSpan point = array_argument(x, size, "x");
    return least_hessian_eigenvalue(own, point, seed, direction != nullptr ? Span(direction, size) : Span());
  });
}

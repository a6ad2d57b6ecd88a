#include "solvers/methods/least_squares/covariance.hpp"

#include "linalg/dense.hpp"
#include "linalg/vector.hpp"
#include "solvers/methods/least_squares/linear_model.hpp"
#include "support/error.hpp"

namespace rmopt {

// With B for Manifold::from_coordinates, the covariance of the array is B (JᵀJ)⁻¹ Bᵀ.
void write_covariance(const Problem& problem, Point x, BasicSpan<const Index> indices, bool estimates_variance,
                      MatrixView<double> out) {
  const Manifold& manifold = *problem.manifold;
  const SumOfLosses* losses = SumOfLosses::of(problem);
  if (losses == nullptr || losses->has_own_objective() || !problem.terms.empty()) {
    fail(Status::kUnsupported, "a covariance needs a problem of residuals alone, with no other objective and no term");
  }
  const Index freedom = losses->residual_count() - manifold.dimension();
  if (estimates_variance && freedom <= 0) {
    fail(Status::kUnsupported, "the variance cannot be estimated from ", losses->residual_count(), " residuals for ",
         manifold.dimension(), " unknowns; divide each residual by its standard deviation, and take the variance as 1");
  }
  if (!losses->linearise(x, DifferenceOrder::kCentral)) {
    fail(Status::kNumericalFailure, "the residuals or their Jacobian have no finite value at x");
  }
  Objective objective(problem);
  const std::unique_ptr<LinearModel> model = make_linear_model(objective, LinearSolver::kAuto);
  model->move_to(x, DifferenceOrder::kCentral);
  const double variance = estimates_variance ? squared_norm(model->residuals()) / static_cast<double>(freedom) : 1;

  Buffer array(manifold.size());
  Buffer pull(manifold.coordinate_size());
  Buffer response(manifold.coordinate_size());
  for (Index j = 0; j < indices.size(); ++j) {
    fill(array, 0);
    array[indices[j]] = 1;
    model->pull_back(array, pull);
    if (!model->solve_normal(pull, response)) {
      fail(Status::kNumericalFailure, "the residuals do not determine x[", indices[j],
           "], so it has no covariance; remove a variable, or add a residual that fixes the gauge");
    }
    manifold.from_coordinates(x, response, array);
    for (Index i = 0; i < indices.size(); ++i) out(i, j) = variance * array[indices[i]];
  }
  symmetrise(out);
  if (!all_finite(flat(out))) fail(Status::kNumericalFailure, "the covariance overflows; scale the variables");
}

}  // namespace rmopt

#include "solvers/loop/algorithm.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace rmopt {

void Algorithm::measure(Iterate& x) {
  if (!objective_.evaluate(x)) {
    fail(Status::kNumericalFailure,
         "the objective has no value, or no finite gradient, at the next iterate; use a shorter step or a line search");
  }
  x.stationarity = x.gradient_norm;
}

double Algorithm::opening_step(const Iterate& x, double length) const {
  const double step = opening_step(Point(x), length);
  const double reach = x.gradient_norm / (objective_.scale() * objective_.problem().least_curvature);
  return reach > 0 && objective_.terms().empty() ? std::min(step, reach / length) : step;
}

}  // namespace rmopt

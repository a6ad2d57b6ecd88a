#include "solvers/algorithm.hpp"

#include "support/error.hpp"

namespace rmopt {

void Algorithm::measure(Iterate& x) {
  if (!objective_.evaluate(x)) {
    fail(Status::kNumericalFailure,
         "the objective has no value, or no finite gradient, at the next iterate; use a shorter step or a line search");
  }
  x.stationarity = x.gradient_norm;
}

}  // namespace rmopt

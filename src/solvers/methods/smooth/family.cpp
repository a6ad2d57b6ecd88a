#include "solvers/methods/families.hpp"
#include "solvers/methods/smooth/entries.hpp"

namespace rmopt {

Family smooth_family() {
  return {lbfgs_entry(), trust_region_entry(), conjugate_gradient_entry(), gradient_descent_entry(),
          lbfgs_newton_entry()};
}

}  // namespace rmopt

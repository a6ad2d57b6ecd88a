#include "solvers/methods/bregman/entries.hpp"
#include "solvers/methods/families.hpp"

namespace rmopt {

Family bregman_family() {
  return {bregman_entry(), bregman_projection_entry(), stochastic_bregman_entry(),
          stochastic_bregman_projection_entry(), proximal_gradient_entry()};
}

}  // namespace rmopt

#include "solvers/methods/families.hpp"
#include "solvers/methods/mirror/entries.hpp"

namespace rmopt {

Family mirror_family() {
  return {mirror_descent_entry(), stochastic_mirror_descent_entry(), curvilinear_entry(),
          stochastic_curvilinear_entry()};
}

}  // namespace rmopt

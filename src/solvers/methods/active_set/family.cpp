#include "solvers/methods/active_set/entries.hpp"
#include "solvers/methods/families.hpp"

namespace rmopt {

Family active_set_family() { return {projected_lbfgs_entry(), proximal_newton_entry()}; }

}  // namespace rmopt

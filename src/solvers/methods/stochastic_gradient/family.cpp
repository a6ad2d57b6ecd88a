#include "solvers/methods/families.hpp"
#include "solvers/methods/stochastic_gradient/entries.hpp"

namespace rmopt {

Family stochastic_gradient_family() { return {variance_reduced_gradient_entry(), adam_entry()}; }

}  // namespace rmopt

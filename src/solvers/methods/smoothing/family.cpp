#include "solvers/methods/families.hpp"
#include "solvers/methods/smoothing/entries.hpp"

namespace rmopt {

Family smoothing_family() { return {augmented_lagrangian_entry(), smoothing_entry(), stochastic_smoothing_entry()}; }

}  // namespace rmopt

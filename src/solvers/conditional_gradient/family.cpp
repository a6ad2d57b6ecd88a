#include "solvers/families.hpp"

namespace rmopt {

Family conditional_gradient_family() { return {}; }

}  // namespace rmopt

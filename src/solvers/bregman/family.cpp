#include "solvers/families.hpp"

namespace rmopt {

Family bregman_family() { return {}; }

}  // namespace rmopt

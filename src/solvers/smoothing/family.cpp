#include "solvers/families.hpp"

namespace rmopt {

Family smoothing_family() { return {}; }

}  // namespace rmopt

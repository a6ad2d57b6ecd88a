#include "solvers/families.hpp"

namespace rmopt {

Family block_mm_family() { return {}; }

}  // namespace rmopt

#include "solvers/families.hpp"

namespace rmopt {

Family mirror_family() { return {}; }

}  // namespace rmopt

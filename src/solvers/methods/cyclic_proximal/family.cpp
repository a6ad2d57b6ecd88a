#include "solvers/methods/cyclic_proximal/cyclic_proximal_point.hpp"
#include "solvers/methods/families.hpp"

namespace rmopt {

Family cyclic_proximal_family() { return {cyclic_proximal_point_entry()}; }

}  // namespace rmopt

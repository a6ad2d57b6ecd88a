#include "solvers/methods/block_mm/block_mm.hpp"
#include "solvers/methods/families.hpp"

namespace rmopt {

Family block_mm_family() { return {block_mm_entry()}; }

}  // namespace rmopt

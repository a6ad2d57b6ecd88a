#include "solvers/block_mm/block_mm.hpp"
#include "solvers/families.hpp"

namespace rmopt {

Family block_mm_family() { return {block_mm_entry()}; }

}  // namespace rmopt

#include "solvers/methods/families.hpp"
#include "solvers/methods/least_squares/entries.hpp"

namespace rmopt {

Family least_squares_family() { return {levenberg_marquardt_entry()}; }

}  // namespace rmopt

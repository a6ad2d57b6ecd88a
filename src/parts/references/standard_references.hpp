#pragma once

#include "parts/references/reference.hpp"

// The references that ship with the library. Each checks its arguments; include/rmopt/reference.h has the formulas.
namespace rmopt {

ReferencePtr quadratic_reference();
/// The quartic reference has r = 2.
ReferencePtr power_reference(double r);

/// On all entries if `entries` is empty.
ReferencePtr log_barrier_reference(BasicSpan<const Index> entries, double quadratic_weight);
ReferencePtr entropy_reference();

}  // namespace rmopt

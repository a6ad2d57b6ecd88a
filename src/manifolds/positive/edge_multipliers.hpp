#pragma once

#include "manifolds/positive/marginals.hpp"

namespace rmopt {

/// Mends the signs of the Riemannian `gradient` at a coupling `x`, in the entries that are too small to change any sum.
///
/// Near a vertex the other entries fall into groups of rows and columns, and the multipliers of one group are not tied
/// to those of another. The sign of an entry between two groups, which tells a solver whether it belongs at 0, is then
/// an accident. This shifts the multipliers so that no such entry is pulled upwards, if that can be done. If it cannot,
/// moving mass round some cycle of them does lower the cost.
void settle_edge_multipliers(Marginals marginals, MatrixView<const double> x, MatrixView<double> gradient);

}  // namespace rmopt

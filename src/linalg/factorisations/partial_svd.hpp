#pragma once

#include "linalg/factorisations/low_rank.hpp"

namespace rmopt {

/// For `rounds`: as many as it takes, with a full SVD where the spectrum has no gap for them to find.
inline constexpr Index kAllRounds = 0;

/// The leading triplets of `a`, as many as `out` has room for. False if `a` is not finite.
///
/// A matrix that is much larger than that gets at most `rounds` rounds of subspace iteration, each of two products with
/// it, and fewer if they converge to rounding. They start from the orthonormal columns of `guess` if it has data, and
/// the fit is then no worse than that of any matrix with this row space.
[[nodiscard]] bool partial_svd(MatrixView<const double> a, MatrixView<const double> guess, Index rounds, ThinSvd out);

}  // namespace rmopt

#pragma once

#include <string_view>

#include "linalg/factorisations/low_rank.hpp"
#include "linalg/runtime/workspace.hpp"
#include "support/random.hpp"

// The Euclidean geometry of matrices of one rank, on their thin SVDs X = U Σ Vᵀ, whichever way a point is stored. See
// Vandereycken, "Low-rank matrix completion by Riemannian optimization".
namespace rmopt {

using ConstThinSvd = BasicThinSvd<const double>;

/// The tangent left · Vᵀ + U · rightᵀ.
struct TangentHalves {
  MatrixView<double> left;
  MatrixView<double> right;
};

/// Returns `rank`, which must be from 1 to the smaller of `rows` and `cols`.
Index checked_rank(std::string_view name, Index rows, Index cols, Index rank);

/// Reads U, then Σ, then V from an array.
template <class T>
BasicThinSvd<T> as_thin_svd(BasicSpan<T> array, Index rows, Index cols, Index rank) {
  T* values = array.data() + rows * rank;
  return {{array.data(), rows, rank, rows}, {values, rank}, {values + rank, cols, rank, cols}};
}

/// a = (I − basis basisᵀ) a.
void remove_span(MatrixView<const double> basis, MatrixView<double> a);

/// Gives lost singular values the size of the rounding in the largest, or if that is 0, in `fallback_size`.
[[nodiscard]] bool raise_lost_values(ThinSvd x, double fallback_size);

/// y = the nearest matrix of the same rank to x + t · step.
[[nodiscard]] bool project_step(ConstThinSvd x, TangentHalves step, double t, ThinSvd y);

/// The same in a fraction of the time. False unless the step is short beside the least singular value of y.
[[nodiscard]] bool project_short_step(ConstThinSvd x, TangentHalves step, double t, ThinSvd y);

/// The factors of the N = a bᵀ for which Y − N − X is the step that `project_step` takes from x to y. Throws
/// kNumericalFailure if there is no such step.
void find_normal_offset(ConstThinSvd x, ConstThinSvd y, MatrixView<double> a, MatrixView<double> b);

/// Random subspaces, and singular values within a factor of 2 of each other that give entries of about 1.
[[nodiscard]] bool draw_thin_svd(Random& random, ThinSvd y);

}  // namespace rmopt

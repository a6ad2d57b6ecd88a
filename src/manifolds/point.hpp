#pragma once

#include "support/span.hpp"

namespace rmopt {

/// A view of a point: its array, and what its manifold has derived from it (a Cholesky factor, a thin SVD).
template <class T>
struct BasicPoint {
  BasicSpan<T> values;
  BasicSpan<T> cache;

  operator BasicPoint<const T>() const { return {values, cache}; }
};

using Point = BasicPoint<const double>;
using MutablePoint = BasicPoint<double>;

/// How the array of a point reads as a matrix. An array with no such reading is one column.
struct Shape {
  Index rows = 0;
  Index cols = 1;
  bool is_complex = false;

  /// In doubles.
  Index size() const { return rows * cols * (is_complex ? 2 : 1); }
};

}  // namespace rmopt

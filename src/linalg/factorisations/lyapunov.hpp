#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

enum class Symmetry { kSymmetric, kSkew };

/// A tall matrix W of full rank, with its `right_singular_pairs`.
template <class T>
struct SpanningMatrix {
  MatrixView<const T> matrix;
  MatrixView<const T> vectors;
  ConstSpan values;
};

/// out = a − W S, for the Hermitian or skew-Hermitian S that makes it shortest. `out` may be `a`. S goes to
/// `multiplier` if that has data.
template <class T>
void remove_multiple(SpanningMatrix<T> w, Symmetry symmetry, ConstMatrix<T> a, MatrixView<T> out,
                     MatrixView<T> multiplier = {});

}  // namespace rmopt

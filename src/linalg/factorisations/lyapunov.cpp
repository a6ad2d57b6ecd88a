#include "linalg/factorisations/lyapunov.hpp"

#include <algorithm>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"

namespace rmopt {

// S solves the Lyapunov equation WᴴW S + S WᴴW = WᴴA ± AᴴW. In the basis of the singular vectors that is a division. W
// is rotated first, so that the rounding of its long columns does not reach the equations of its short ones.
template <class T>
void remove_multiple(SpanningMatrix<T> w, Symmetry symmetry, ConstMatrix<T> a, MatrixView<T> out,
                     MatrixView<T> multiplier) {
  const Index p = a.cols;
  const double largest = *std::max_element(w.values.begin(), w.values.end());
  const auto square = [&](Index i) { return (w.values[i] / largest) * (w.values[i] / largest); };
  Scratch scratch;
  const auto rotated = scratch.matrix<T>(a.rows, p);
  const auto solution = scratch.matrix<T>(p, p);
  const auto small = scratch.matrix<T>(p, p);
  assign(w.vectors, small, 1 / largest);
  tall_product<T>(w.matrix, small, rotated);
  cross<T>(rotated, a, small);
  multiply(small, w.vectors, solution);
  symmetry == Symmetry::kSkew ? skew_symmetrise(solution) : symmetrise(solution);
  for (Index j = 0; j < p; ++j) {
    for (Index i = 0; i < p; ++i) solution(i, j) *= -2 / (square(i) + square(j));
  }
  multiply(solution, adjoint(w.vectors), small);
  add_product<T>(a, rotated, small, out);
  if (multiplier.data != nullptr) multiply(w.vectors, small, multiplier, -1 / largest);
}

template void remove_multiple(SpanningMatrix<double>, Symmetry, ConstMatrix<double>, MatrixView<double>,
                              MatrixView<double>);
template void remove_multiple(SpanningMatrix<Complex>, Symmetry, ConstMatrix<Complex>, MatrixView<Complex>,
                              MatrixView<Complex>);

}  // namespace rmopt

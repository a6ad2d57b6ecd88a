#include "linalg/factorisations/exponential.hpp"

#include <cmath>
#include <utility>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "support/constants.hpp"

namespace rmopt {

// Scaling and squaring on the Taylor series. Working on exp(a) − I keeps the digits of a short step.
template <class T>
bool matrix_exponential(MatrixView<T> a) {
  const double size = frobenius_norm(a);
  if (!std::isfinite(size)) return false;
  const int squarings = size > 0.5 ? std::ilogb(size) + 2 : 0;
  const double factor = std::ldexp(1.0, -squarings);
  int degree = 1;
  for (double remainder = factor * size / 2; remainder > kEpsilon / 4; remainder *= factor * size / (degree + 1)) {
    ++degree;
  }

  Scratch scratch;
  auto sum = scratch.matrix<T>(a.rows, a.cols);
  auto next = scratch.matrix<T>(a.rows, a.cols);
  assign(a, sum, factor / degree);
  for (int k = degree - 1; k >= 1; --k) {
    add_to_diagonal(sum, 1);
    multiply(a, sum, next, factor / k);
    std::swap(sum, next);
  }
  for (int k = 0; k < squarings; ++k) {
    assign(sum, next, 2);
    multiply(sum, sum, next, 1, 1);
    std::swap(sum, next);
  }
  assign(sum, a);
  add_to_diagonal(a, 1);
  return std::isfinite(frobenius_norm(a));
}

template bool matrix_exponential(MatrixView<double>);
template bool matrix_exponential(MatrixView<Complex>);

}  // namespace rmopt

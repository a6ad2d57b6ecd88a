#include "linalg/factorisations/orthonormal_derivative.hpp"

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"

namespace rmopt {
namespace {

// Writes the Q and the R⁻¹ of a = QR.
template <class T>
bool factorise(ConstMatrix<T> a, MatrixView<T> q, MatrixView<T> inverse) {
  assign(a, q);
  if (!orthonormalise(q)) return false;
  cross(q, a, inverse);
  for (Index j = 0; j < a.cols; ++j) {
    if (!(std::real(inverse(j, j)) > 0)) return false;
    for (Index i = j + 1; i < a.cols; ++i) inverse(i, j) = 0;
  }
  invert_upper(inverse);
  return true;
}

}  // namespace

// With a = YP and Z = YᴴU, it is (U − YZ) P⁻¹ + YΩ, where PΩ + ΩP = Z − Zᴴ. In the eigenvectors of P both divide.
template <class T>
bool polar_derivative(ConstMatrix<T> a, ConstMatrix<T> u, MatrixView<T> out) {
  const Index p = a.cols;
  Scratch scratch;
  const auto y = scratch.matrix<T>(a.rows, p);
  const auto vectors = scratch.matrix<T>(p, p);
  const auto z = scratch.matrix<T>(p, p);
  const auto half = scratch.matrix<T>(p, p);
  const auto result = scratch.matrix<T>(p, p);
  const Span values = scratch.vector(p);
  if (!polar_factor(a, y)) return false;
  cross(y, a, vectors);
  if (!eigendecompose(vectors, values) || !(values[0] > 0)) return false;
  cross(y, u, z);
  multiply(z, vectors, half);
  multiply(adjoint(vectors), half, z);
  for (Index j = 0; j < p; ++j) {
    for (Index i = 0; i < p; ++i) {
      result(i, j) = (z(i, j) - conjugate(z(j, i))) / (values[i] + values[j]) - z(i, j) / values[j];
    }
  }
  multiply(vectors, result, half);
  multiply(half, adjoint(vectors), result);
  tall_product(y, result, out);
  for (double& value : values) value = 1 / value;
  assign(vectors, half);
  scale_columns(half, values);
  multiply(half, adjoint(vectors), result);
  add_product(out, u, result, out);
  return true;
}

// With W = UR⁻¹, it is W − QS for the upper triangular S with a real diagonal that makes Qᴴ(W − QS) skew.
template <class T>
bool qr_derivative(ConstMatrix<T> a, ConstMatrix<T> u, MatrixView<T> out) {
  const Index p = a.cols;
  Scratch scratch;
  const auto q = scratch.matrix<T>(a.rows, p);
  const auto z = scratch.matrix<T>(p, p);
  if (!factorise(a, q, z)) return false;
  tall_product(u, z, out);
  cross(q, out, z);
  symmetrise(z, -2);
  for (Index j = 0; j < p; ++j) {
    z(j, j) *= 0.5;
    for (Index i = j + 1; i < p; ++i) z(i, j) = 0;
  }
  add_product(out, q, z, out);
  return true;
}

// (U − QS) R⁻ᴴ, where S is Hermitian and has the upper triangle of QᴴU.
template <class T>
bool qr_derivative_adjoint(ConstMatrix<T> a, ConstMatrix<T> u, MatrixView<T> out) {
  const Index p = a.cols;
  Scratch scratch;
  const auto q = scratch.matrix<T>(a.rows, p);
  const auto inverse = scratch.matrix<T>(p, p);
  const auto z = scratch.matrix<T>(p, p);
  if (!factorise(a, q, inverse)) return false;
  cross(q, u, z);
  for (Index j = 0; j < p; ++j) {
    for (Index i = 0; i < j; ++i) z(j, i) = conjugate(z(i, j));
  }
  symmetrise(z, -1);
  add_product(u, q, z, out);
  assign(out, q);
  assign(adjoint(inverse), z);
  tall_product(q, z, out);
  return true;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                        \
  template bool polar_derivative<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>); \
  template bool qr_derivative<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);    \
  template bool qr_derivative_adjoint<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt

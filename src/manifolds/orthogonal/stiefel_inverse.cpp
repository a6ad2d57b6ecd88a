#include "manifolds/orthogonal/stiefel_inverse.hpp"

#include <cmath>
#include <utility>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// A factor this large comes from dividing by rounding: y is on the edge of what the retraction reaches.
constexpr double kLargestFactor = 1 / (64 * kEpsilon);

// V = YS − X.
template <class T>
bool stretch(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> s, MatrixView<T> v) {
  if (!(frobenius_norm(s) < kLargestFactor)) return false;
  add_to_diagonal(s, -1);
  assign(y, v);
  accumulate<T>(x, v, -1);
  add_product(v, y, s, v);
  return true;
}

// Gaussian elimination without pivoting, which factorises every leading block at once.
template <class T>
bool eliminate(MatrixView<T> a) {
  for (Index k = 0; k < a.cols; ++k) {
    if (!(std::real(a(k, k)) > 0)) return false;
    for (Index i = k + 1; i < a.rows; ++i) a(i, k) /= a(k, k);
    for (Index j = k + 1; j < a.cols; ++j) {
      for (Index i = k + 1; i < a.rows; ++i) a(i, j) -= a(i, k) * a(k, j);
    }
  }
  return true;
}

// M = RᴴU, where both are upper triangular and R has a unit diagonal.
template <class T>
bool split(ConstMatrix<T> m, MatrixView<T> r, MatrixView<T> u) {
  assign(m, u);
  if (!eliminate(u)) return false;
  set_identity(r);
  for (Index j = 0; j < m.cols; ++j) {
    for (Index i = j + 1; i < m.rows; ++i) r(j, i) = conjugate(std::exchange(u(i, j), 0));
  }
  return true;
}

}  // namespace

// There is a K for every C when the eigenvalues of M have positive real parts, and then Newton's iteration for the sign
// of M takes M to I and C to K.
template <class T>
bool solve_for_hermitian(Factor<T> m, MatrixView<T> c) {
  Scratch scratch;
  const auto sign = scratch.matrix<T>(c.cols, c.cols);
  const auto inverse = scratch.matrix<T>(c.cols, c.cols);
  const auto spare = scratch.matrix<T>(c.cols, c.cols);
  assign(m, sign);
  for (int iteration = 0; iteration < 60; ++iteration) {
    const double error = frobenius_norm(sign, 1);
    assign(sign, spare);
    set_identity(inverse);
    if (!solve(spare, inverse)) return false;
    // Balancing M with its inverse saves the many halvings that a long step would take.
    const double balance = error > 0.1 ? std::sqrt(frobenius_norm(inverse) / frobenius_norm(sign)) : 1;
    multiply(inverse, c, spare);
    multiply(spare, adjoint(inverse), c, 0.5 / balance, 0.5 * balance);
    assign(sign, sign, 0.5 * balance);
    accumulate<T>(inverse, sign, 0.5 / balance);
    if (error < 1e-8) return true;  // The error that remains is the square of this.
  }
  return false;
}

// N = UKR⁻¹ is upper triangular too, and (N + Nᴴ) / 2 = R⁻ᴴCR⁻¹.
template <class T>
bool solve_for_triangle(ConstMatrix<T> m, MatrixView<T> c) {
  Scratch scratch;
  const auto r = scratch.matrix<T>(c.cols, c.cols);
  const auto u = scratch.matrix<T>(c.cols, c.cols);
  const auto n = scratch.matrix<T>(c.cols, c.cols);
  if (!split(m, r, u)) return false;
  solve_upper(Side::kLeft, adjoint(r), c);
  solve_upper(Side::kRight, r, c);
  for (Index j = 0; j < c.cols; ++j) {
    for (Index i = 0; i < c.rows; ++i) n(i, j) = i < j ? 2.0 * c(i, j) : T{};
    n(j, j) = std::real(c(j, j)) / std::real(u(j, j)) * u(j, j);
  }
  multiply(n, r, c);
  solve_upper(Side::kLeft, u, c);
  return true;
}

template <class T>
bool solve_for_triangle_adjoint(ConstMatrix<T> m, MatrixView<T> c) {
  Scratch scratch;
  const auto r = scratch.matrix<T>(c.cols, c.cols);
  const auto u = scratch.matrix<T>(c.cols, c.cols);
  const auto n = scratch.matrix<T>(c.cols, c.cols);
  if (!split(m, r, u)) return false;
  solve_upper(Side::kLeft, adjoint(u), c);
  multiply(c, adjoint(r), n);
  for (Index j = 0; j < c.cols; ++j) {
    for (Index i = 0; i < c.rows; ++i) c(i, j) = i < j ? n(i, j) : conjugate(n(j, i));
    c(j, j) = std::real(conjugate(n(j, j)) * u(j, j)) / std::real(u(j, j));
  }
  solve_upper(Side::kLeft, r, c);
  solve_upper(Side::kRight, adjoint(r), c);
  return true;
}

// X + V = YR, where R is upper triangular with a positive diagonal and MR + (MR)ᴴ = 2I for M = XᴴY. Column j of R
// solves a system with a leading block of M. Where R exists, M = (I + skew) R⁻¹, whose pivots have positive real parts.
template <class T>
bool inverse_qr(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v) {
  const Index p = x.cols;
  Scratch scratch;
  const auto m = scratch.matrix<T>(p, p);
  const auto lu = scratch.matrix<T>(p, p);
  const auto r = scratch.matrix<T>(p, p);
  cross(x, y, m);
  assign(m, lu);
  if (!eliminate(lu)) return false;
  set_identity(r);
  for (Index j = 0; j < p; ++j) {
    for (Index i = 0; i < j; ++i) {
      for (Index k = 0; k <= i; ++k) r(i, j) -= conjugate(m(j, k) * r(k, i));
    }
    for (Index k = 0; k < j; ++k) {
      for (Index i = k + 1; i <= j; ++i) r(i, j) -= lu(i, k) * r(k, j);
    }
    r(j, j) = std::real(r(j, j)) / std::real(lu(j, j));
    if (!(std::real(r(j, j)) > 0)) return false;
    for (Index k = j; k >= 0; --k) {
      if (k < j) r(k, j) /= lu(k, k);
      for (Index i = 0; i < k; ++i) r(i, j) -= lu(i, k) * r(k, j);
    }
  }
  return stretch(x, y, r, v);
}

// X + V = YS, where S is positive definite and MS + SMᴴ = 2I for M = XᴴY.
template <class T>
bool inverse_polar(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v) {
  Scratch scratch;
  const auto m = scratch.matrix<T>(x.cols, x.cols);
  const auto s = scratch.matrix<T>(x.cols, x.cols);
  cross(x, y, m);
  set_identity(s);
  return solve_for_hermitian<T>(m, s) && stretch(x, y, s, v);
}

// With D = Y − X, E = XᴴD and S = (I + E/2)⁻¹, it is X skew(ES) + (D − XE) S.
template <class T>
bool inverse_cayley(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v) {
  const Index p = x.cols;
  Scratch scratch;
  const auto d = scratch.matrix<T>(x.rows, p);
  const auto e = scratch.matrix<T>(p, p);
  const auto s = scratch.matrix<T>(p, p);
  const auto spare = scratch.matrix<T>(p, p);
  assign(y, d);
  accumulate<T>(x, d, -1);
  cross(x, d, e);
  assign(e, spare, 0.5);
  add_to_diagonal(spare, 1);
  set_identity(s);
  if (!solve(spare, s) || !(frobenius_norm(s) < kLargestFactor)) return false;
  multiply(e, s, spare);
  symmetrise(spare, -1);
  tall_product(d, s, v);
  add_product(v, x, spare, v);
  return true;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                     \
  template bool solve_for_hermitian<T>(Factor<T>, MatrixView<T>);                \
  template bool solve_for_triangle<T>(ConstMatrix<T>, MatrixView<T>);            \
  template bool solve_for_triangle_adjoint<T>(ConstMatrix<T>, MatrixView<T>);    \
  template bool inverse_qr<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);    \
  template bool inverse_polar<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>); \
  template bool inverse_cayley<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt

#include "linalg/factorisations/orthonormal.hpp"

#include <algorithm>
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

// A round of Cholesky QR leaves an error of about ε times the growth defined below.
constexpr double kHarmlessGrowth = 8;
constexpr double kRecoverableGrowth = 1e12;
constexpr int kMaxRounds = 8;

// Sets inverse = R⁻¹ for RᴴR = g + shift · diag(g). Returns the largest squared column norm of diag(g)^½ R⁻¹, which
// measures the conditioning that scaling the columns cannot remove, or infinity if there is no R.
template <class T>
double inverse_factor(ConstMatrix<T> g, double shift, MatrixView<T> inverse) {
  assign(g, inverse);
  for (Index j = 0; j < g.cols; ++j) {
    if (std::real(g(j, j)) < 1e-280) return kInfinity;
    inverse(j, j) *= 1 + shift;
  }
  if (!inverse_cholesky(inverse)) return kInfinity;
  double growth = 0;
  for (Index j = 0; j < g.cols; ++j) {
    double square = 0;
    for (Index i = 0; i <= j; ++i) square += std::real(g(i, i)) * std::norm(inverse(i, j));
    growth = std::max(growth, square);
  }
  return growth;
}

// Cholesky QR, given g = aᴴa, repeated until the loss of orthogonality is rounding.
template <class T>
bool orthonormalise_from_gram(MatrixView<T> a, MatrixView<T> g) {
  Scratch scratch;
  const auto inverse = scratch.matrix<T>(a.cols, a.cols);
  for (int round = 0; round < kMaxRounds; ++round) {
    const double growth = inverse_factor(g, 0, inverse);
    if (growth > kRecoverableGrowth) {
      if (Workspace::current().ranks() == nullptr) return householder_qr(a);
      // Reflections need all the rows. A shift needs only sums, and gains five digits a round (Fukaya et al.).
      if (inverse_factor(g, 1e-10, inverse) == kInfinity) return false;
    }
    multiply_by_upper(a, inverse);
    if (growth <= kHarmlessGrowth) return true;
    gram(a, g);
  }
  return false;
}

// Sets root = g^(−½) by the coupled Newton–Schulz iteration, if g is near enough to I for that to be quick.
template <class T>
bool inverse_root_near_identity(ConstMatrix<T> g, MatrixView<T> root) {
  if (!(frobenius_norm(g, 1) < 0.7)) return false;
  Scratch scratch;
  auto y = scratch.matrix<T>(g.rows, g.cols);
  auto z = scratch.matrix<T>(g.rows, g.cols);
  auto spare = scratch.matrix<T>(g.rows, g.cols);
  const auto correction = scratch.matrix<T>(g.rows, g.cols);
  assign(g, y);
  set_identity(z);
  assign(g, correction, -0.5);
  while (true) {
    add_to_diagonal(correction, 1.5);
    multiply(correction, z, root);
    if (frobenius_norm(correction, 1) < 4e-9) return true;  // The error that remains is the square of this.
    assign(root, z);
    multiply(y, correction, spare);
    std::swap(y, spare);
    multiply(z, y, correction, -0.5);
  }
}

}  // namespace

template <class T>
bool orthonormalise(MatrixView<T> a) {
  Scratch scratch;
  const auto g = scratch.matrix<T>(a.cols, a.cols);
  gram(a, g);
  return orthonormalise_from_gram(a, g);
}

template <class T>
bool orthonormal_step(ConstMatrix<T> x, double t, ConstMatrix<T> v, MatrixView<T> y) {
  Scratch scratch;
  const auto g = scratch.matrix<T>(x.cols, x.cols);
  step_and_gram(x, t, v, y, g);
  return orthonormalise_from_gram(y, g);
}

template <class T>
bool polar_factor(ConstMatrix<T> a, MatrixView<T> out) {
  const Index p = a.cols;
  Scratch scratch;
  const auto g = scratch.matrix<T>(p, p);
  const auto factor = scratch.matrix<T>(p, p);
  gram(a, g);
  if (inverse_root_near_identity(g, factor)) {
    tall_product(a, factor, out);
    return true;
  }
  // The Gram matrix squares the condition number; the polar factor of R, from a = QR, does not.
  const auto q = scratch.matrix<T>(a.rows, p);
  const auto u = scratch.matrix<T>(p, p);
  const auto vh = scratch.matrix<T>(p, p);
  const Span values = scratch.vector(p);
  assign(a, q);
  if (!orthonormalise_from_gram(q, g)) return false;
  cross(q, a, g);
  if (!svd(g, u, values, vh)) return false;
  multiply(u, vh, factor);
  tall_product(q, factor, out);
  return true;
}

template <class T>
double orthonormality_error(ConstMatrix<T> a) {
  Scratch scratch;
  const auto g = scratch.matrix<T>(a.cols, a.cols);
  gram(a, g);
  return frobenius_norm(g, 1);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                                \
  template bool orthonormalise(MatrixView<T>);                                              \
  template bool orthonormal_step<T>(ConstMatrix<T>, double, ConstMatrix<T>, MatrixView<T>); \
  template bool polar_factor<T>(ConstMatrix<T>, MatrixView<T>);                             \
  template double orthonormality_error<T>(ConstMatrix<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt

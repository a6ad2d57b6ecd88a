#include "linalg/factorisations/unitary.hpp"

#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "linalg/runtime/workspace.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// a = vectors · (the new a) · vectorsᴴ.
template <class T>
bool schur(MatrixView<T> a, MatrixView<T> vectors) {
  const lapack_int n = narrow(a.rows);
  Scratch scratch;
  const auto values = scratch.array<T>(n);
  const Span reals = scratch.vector(n);
  const auto work = scratch.array<T>(64 * a.rows);
  lapack_int selected = 0;
  if constexpr (kIsComplex<T>) {
    return LAPACKE_zgees_work(LAPACK_COL_MAJOR, 'V', 'N', nullptr, n, a.data, leading(a), &selected, values.data(),
                              vectors.data, leading(vectors), work.data(), narrow(work.size()), reals.data(),
                              nullptr) == 0;
  } else {
    return LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', nullptr, n, a.data, leading(a), &selected, values.data(),
                              reals.data(), vectors.data, leading(vectors), work.data(), narrow(work.size()),
                              nullptr) == 0;
  }
}

// The Schur form of a normal matrix is diagonal, but for rounding.
bool logarithm_of_form(MatrixView<Complex> form, MatrixView<Complex> out) {
  for (Index j = 0; j < form.cols; ++j) out(j, j) = {0, std::arg(1.0 + form(j, j))};
  return true;
}

// The real form has a 2×2 block for each plane that turns. A half turn may come as two eigenvalues −1 instead, and any
// pairing of those is as good as another.
bool logarithm_of_form(MatrixView<double> form, MatrixView<double> out) {
  const auto turn = [&](Index i, Index j, double angle) {
    out(j, i) = angle;
    out(i, j) = -angle;
  };
  Index unpaired = -1;
  for (Index j = 0; j < form.cols; ++j) {
    if (j + 1 < form.cols && form(j + 1, j) != 0) {
      turn(j, j + 1, std::atan2((form(j + 1, j) - form(j, j + 1)) / 2, 1 + form(j, j)));
      ++j;
    } else if (form(j, j) < -1) {
      if (unpaired >= 0) turn(unpaired, j, kPi);
      unpaired = unpaired >= 0 ? -1 : j;
    }
  }
  return unpaired < 0;
}

}  // namespace

template <class T>
bool unitary_logarithm(MatrixView<T> difference) {
  if (!std::isfinite(frobenius_norm(difference))) return false;
  const Index n = difference.rows;
  Scratch scratch;
  const auto vectors = scratch.matrix<T>(n, n);
  const auto angles = scratch.matrix<T>(n, n);
  const auto product = scratch.matrix<T>(n, n);
  set_identity(angles, 0);
  if (!schur(difference, vectors) || !logarithm_of_form(difference, angles)) return false;
  multiply(vectors, angles, product);
  multiply(product, adjoint(vectors), difference);
  skew_symmetrise(difference);
  return true;
}

int determinant_sign(MatrixView<const double> a) {
  if (!std::isfinite(frobenius_norm(a))) return 0;
  const lapack_int n = narrow(a.rows);
  Scratch scratch;
  const auto lu = scratch.matrix(n, n);
  const auto pivots = scratch.array<lapack_int>(n);
  assign(a, lu);
  if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, lu.data, leading(lu), pivots.data()) != 0) return 0;
  int sign = 1;
  for (Index i = 0; i < n; ++i) {
    if ((lu(i, i) < 0) != (pivots[i] != i + 1)) sign = -sign;
  }
  return sign;
}

template bool unitary_logarithm(MatrixView<double>);
template bool unitary_logarithm(MatrixView<Complex>);

}  // namespace rmopt

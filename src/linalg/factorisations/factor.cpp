#include "linalg/factorisations/factor.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

constexpr int kColumnMajor = LAPACK_COL_MAJOR;

// Up to this size plain loops beat the overhead of LAPACK's blocked routines.
constexpr Index kSmall = 16;

// Up to this size general products of halves beat LAPACK, though they multiply the zeros too.
constexpr Index kLargestByHalves = 256;

// The work arrays have about 2n² entries, and up to 6n², and their lengths must fit in 32 bits too.
constexpr Index kLargestEigenproblem = 32000;
constexpr Index kLargestSvd = 19000;

void require_order(std::string_view name, Index order, Index largest) {
  require(order <= largest, "this needs ", name, " of order ", order, ", and LAPACK's 32-bit integers allow at most ",
          largest, "; use fewer columns or a lower rank");
}

template <class T>
bool is_finite(MatrixView<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    if (!all_finite(flat(a.columns(j, 1)))) return false;
  }
  return true;
}

template <class T>
void clear_below_diagonal(MatrixView<T> a) {
  for (Index j = 0; j < a.cols; ++j) std::fill(a.column(j).begin() + j + 1, a.column(j).end(), T{});
}

// Runs call(work, size) twice: to ask for the size of the work array, and to do the work.
template <class T, class Call>
bool with_work_array(const Call& call) {
  T wanted{};
  if (call(&wanted, -1) != 0) return false;
  Scratch scratch;
  const auto work = scratch.array<T>(static_cast<Index>(std::real(wanted)) + 1);
  return call(work.data(), narrow(work.size())) == 0;
}

template <class T>
bool small_cholesky(MatrixView<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i <= j; ++i) {
      T rest = a(i, j);
      for (Index k = 0; k < i; ++k) rest -= conjugate(a(k, i)) * a(k, j);
      if (i == j && !(std::real(rest) > 0)) return false;
      a(i, j) = i == j ? T{std::sqrt(std::real(rest))} : rest / std::real(a(i, i));
    }
  }
  return true;
}

// A square matrix cut near its middle, at a whole number of vector registers.
template <class T>
struct Halves {
  explicit Halves(MatrixView<T> a) : Halves(a, (a.rows + 8) / 16 * 8) {}
  Halves(MatrixView<T> a, Index k)
      : first(a.block(0, 0, k, k)),
        corner(a.block(0, k, k, a.rows - k)),
        second(a.block(k, k, a.rows - k, a.rows - k)) {}

  MatrixView<T> first;
  MatrixView<T> corner;
  MatrixView<T> second;
};

// The corner of the inverse of an upper triangular matrix, once its two diagonal blocks have been inverted.
template <class T>
void join_inverses(const Halves<T>& halves) {
  Scratch scratch;
  const auto product = scratch.matrix<T>(halves.corner.rows, halves.corner.cols);
  multiply<T>(halves.first, halves.corner, product);
  multiply<T>(product, halves.second, halves.corner, -1);
}

template <class T>
bool inverse_cholesky_by_halves(MatrixView<T> a) {
  if (a.rows <= kSmall) return small_cholesky(a) && (invert_upper(a), true);
  const Halves<T> halves(a);
  if (!inverse_cholesky_by_halves(halves.first)) return false;
  {
    Scratch scratch;
    const auto corner = scratch.matrix<T>(halves.corner.rows, halves.corner.cols);
    multiply<T>(adjoint(halves.first), halves.corner, corner);
    multiply<T>(adjoint(corner), corner, halves.second, -1, 1);
    clear_below_diagonal(halves.second);
    assign<T>(corner, halves.corner);
  }
  if (!inverse_cholesky_by_halves(halves.second)) return false;
  join_inverses(halves);
  return true;
}

}  // namespace

template <class T>
bool inverse_cholesky(MatrixView<T> a) {
  if (a.rows > kLargestByHalves) return cholesky(a) && (invert_upper(a), true);
  clear_below_diagonal(a);
  return is_finite(a) && inverse_cholesky_by_halves(a);
}

template <class T>
bool cholesky(MatrixView<T> a) {
  clear_below_diagonal(a);
  if (!is_finite(a)) return false;
  if (a.rows <= kSmall) return small_cholesky(a);
  const auto potrf = routine<T>(LAPACKE_dpotrf_work, LAPACKE_zpotrf_work);
  return potrf(kColumnMajor, 'U', narrow(a.rows), a.data, leading(a)) == 0;
}

template <class T>
void invert_upper(MatrixView<T> r) {
  if (r.rows > kLargestByHalves) {
    routine<T>(LAPACKE_dtrtri_work, LAPACKE_ztrtri_work)(kColumnMajor, 'U', 'N', narrow(r.rows), r.data, leading(r));
    return;
  }
  if (r.rows > kSmall) {
    const Halves<T> halves(r);
    invert_upper(halves.first);
    invert_upper(halves.second);
    return join_inverses(halves);
  }
  for (Index j = 0; j < r.cols; ++j) {
    r(j, j) = 1.0 / r(j, j);
    for (Index k = 0; k < j; ++k) {
      const T weight = -r(k, j) * r(j, j);
      r(k, j) = 0;
      for (Index i = 0; i <= k; ++i) r(i, j) += weight * r(i, k);
    }
  }
}

template <class T>
void solve_upper(Side side, Factor<T> r, MatrixView<T> b) {
  const CBLAS_SIDE where = side == Side::kLeft ? CblasLeft : CblasRight;
  if constexpr (kIsComplex<T>) {
    const Complex one = 1;
    cblas_ztrsm(CblasColMajor, where, CblasUpper, r.is_adjoint ? CblasConjTrans : CblasNoTrans, CblasNonUnit,
                narrow(b.rows), narrow(b.cols), &one, r.matrix.data, leading(r.matrix), b.data, leading(b));
  } else {
    cblas_dtrsm(CblasColMajor, where, CblasUpper, r.is_adjoint ? CblasTrans : CblasNoTrans, CblasNonUnit,
                narrow(b.rows), narrow(b.cols), 1, r.matrix.data, leading(r.matrix), b.data, leading(b));
  }
}

template <class T>
bool solve(MatrixView<T> a, MatrixView<T> b) {
  if (!is_finite(a)) return false;
  Scratch scratch;
  const auto pivots = scratch.array<lapack_int>(a.rows);
  const auto gesv = routine<T>(LAPACKE_dgesv_work, LAPACKE_zgesv_work);
  return gesv(kColumnMajor, narrow(a.rows), narrow(b.cols), a.data, leading(a), pivots.data(), b.data, leading(b)) ==
             0 &&
         is_finite(b);
}

template <class T>
bool eigendecompose(MatrixView<T> a, Span values) {
  require_order("an eigendecomposition", a.rows, kLargestEigenproblem);
  clear_below_diagonal(a);
  if (!is_finite(a)) return false;
  const Index n = a.rows;
  Scratch scratch;
  const auto integers = scratch.array<lapack_int>(3 + 5 * n);
  const Span reals = scratch.vector(kIsComplex<T> ? 1 + 5 * n + 2 * n * n : 0);
  return with_work_array<T>([&](T* work, lapack_int size) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zheevd_work(kColumnMajor, 'V', 'U', narrow(n), a.data, leading(a), values.data(), work, size,
                                 reals.data(), narrow(reals.size()), integers.data(), narrow(integers.size()));
    } else {
      return LAPACKE_dsyevd_work(kColumnMajor, 'V', 'U', narrow(n), a.data, leading(a), values.data(), work, size,
                                 integers.data(), narrow(integers.size()));
    }
  });
}

template <class T>
bool svd(MatrixView<T> a, MatrixView<T> u, Span values, MatrixView<T> vh) {
  const Index least = std::min(a.rows, a.cols);
  require_order("a singular value decomposition", least, kLargestSvd);
  if (!is_finite(a)) return false;
  const char job = u.data != nullptr ? 'S' : 'N';
  Scratch scratch;
  const auto integers = scratch.array<lapack_int>(8 * least);
  const Span reals = scratch.vector(kIsComplex<T> ? least * (5 * least + 2 * std::max(a.rows, a.cols) + 7) : 0);
  return with_work_array<T>([&](T* work, lapack_int size) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zgesdd_work(kColumnMajor, job, narrow(a.rows), narrow(a.cols), a.data, leading(a), values.data(),
                                 u.data, leading(u), vh.data, leading(vh), work, size, reals.data(), integers.data());
    } else {
      return LAPACKE_dgesdd_work(kColumnMajor, job, narrow(a.rows), narrow(a.cols), a.data, leading(a), values.data(),
                                 u.data, leading(u), vh.data, leading(vh), work, size, integers.data());
    }
  });
}

template <class T>
bool householder_qr(MatrixView<T> a, MatrixView<T> r) {
  if (!is_finite(a)) return false;
  const lapack_int n = narrow(a.rows);
  const lapack_int p = narrow(a.cols);
  Scratch scratch;
  const auto tau = scratch.array<T>(p);
  const Span signs = scratch.vector(p);
  const auto geqrf = routine<T>(LAPACKE_dgeqrf_work, LAPACKE_zgeqrf_work);
  const auto orgqr = routine<T>(LAPACKE_dorgqr_work, LAPACKE_zungqr_work);
  if (!with_work_array<T>([&](T* work, lapack_int size) {
        return geqrf(kColumnMajor, n, p, a.data, leading(a), tau.data(), work, size);
      })) {
    return false;
  }
  for (Index j = 0; j < p; ++j) signs[j] = std::real(a(j, j)) < 0 ? -1 : 1;
  for (Index j = 0; j < r.cols; ++j) {
    for (Index i = 0; i < p; ++i) r(i, j) = i <= j ? signs[i] * a(i, j) : T{};
  }
  const bool formed = with_work_array<T>([&](T* work, lapack_int size) {
    return orgqr(kColumnMajor, n, p, p, a.data, leading(a), tau.data(), work, size);
  });
  scale_columns(a, signs);
  return formed && is_finite(a);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                            \
  template bool cholesky(MatrixView<T>);                                \
  template bool inverse_cholesky(MatrixView<T>);                        \
  template void invert_upper(MatrixView<T>);                            \
  template void solve_upper<T>(Side, Factor<T>, MatrixView<T>);         \
  template bool solve(MatrixView<T>, MatrixView<T>);                    \
  template bool eigendecompose(MatrixView<T>, Span);                    \
  template bool svd(MatrixView<T>, MatrixView<T>, Span, MatrixView<T>); \
  template bool householder_qr(MatrixView<T>, MatrixView<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt

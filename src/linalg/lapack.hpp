#pragma once

#include "linalg/complex.hpp"

// BLAS and LAPACKE, for the sources of linalg alone. Call the *_work routines: the others allocate.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <cblas.h>
#include <lapacke.h>

#include "linalg/matrix.hpp"
#include "linalg/runtime/blas_turn.hpp"

namespace rmopt {

template <auto kRoutine>
struct InTurn;

/// A routine that takes a BlasTurn for the length of its call.
template <class Result, class... Parameters, Result (*kRoutine)(Parameters...)>
struct InTurn<kRoutine> {
  Result operator()(Parameters... arguments) const {
    const BlasTurn turn;
    return kRoutine(arguments...);
  }
};

// Inside this namespace these hide the routines of the same names. .ci/layers checks that no other is called.
// NOLINTBEGIN(readability-identifier-naming,bugprone-macro-parentheses)
#define RMOPT_IN_TURN(name) \
  inline constexpr InTurn<&::name> name {}
RMOPT_IN_TURN(cblas_dgemm);
RMOPT_IN_TURN(cblas_zgemm);
RMOPT_IN_TURN(cblas_dgemv);
RMOPT_IN_TURN(cblas_dsyrk);
RMOPT_IN_TURN(cblas_zherk);
RMOPT_IN_TURN(cblas_dtrmm);
RMOPT_IN_TURN(cblas_ztrmm);
RMOPT_IN_TURN(cblas_dtrsm);
RMOPT_IN_TURN(cblas_ztrsm);
RMOPT_IN_TURN(LAPACKE_dgees_work);
RMOPT_IN_TURN(LAPACKE_zgees_work);
RMOPT_IN_TURN(LAPACKE_dgeqrf_work);
RMOPT_IN_TURN(LAPACKE_zgeqrf_work);
RMOPT_IN_TURN(LAPACKE_dgesdd_work);
RMOPT_IN_TURN(LAPACKE_zgesdd_work);
RMOPT_IN_TURN(LAPACKE_dgesv_work);
RMOPT_IN_TURN(LAPACKE_zgesv_work);
RMOPT_IN_TURN(LAPACKE_dgetrf_work);
RMOPT_IN_TURN(LAPACKE_dorgqr_work);
RMOPT_IN_TURN(LAPACKE_zungqr_work);
RMOPT_IN_TURN(LAPACKE_dpotrf_work);
RMOPT_IN_TURN(LAPACKE_zpotrf_work);
RMOPT_IN_TURN(LAPACKE_dsyevd_work);
RMOPT_IN_TURN(LAPACKE_zheevd_work);
RMOPT_IN_TURN(LAPACKE_dtrtri_work);
RMOPT_IN_TURN(LAPACKE_ztrtri_work);
#undef RMOPT_IN_TURN
// NOLINTEND(readability-identifier-naming,bugprone-macro-parentheses)

/// Every size was checked against kMaxSize when it entered the library.
inline lapack_int narrow(Index size) { return static_cast<lapack_int>(size); }

/// A leading dimension must be at least 1, even for an empty matrix.
template <class T>
lapack_int leading(MatrixView<T> a) {
  return narrow(a.stride > 0 ? a.stride : 1);
}

/// Picks the real or the complex one of two routines that take the same arguments.
template <class T, class Real, class ComplexRoutine>
constexpr auto routine(Real real, ComplexRoutine complex) {
  if constexpr (kIsComplex<T>) {
    return complex;
  } else {
    return real;
  }
}

}  // namespace rmopt

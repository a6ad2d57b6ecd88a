#pragma once

#include "linalg/complex.hpp"

// BLAS and LAPACKE, for the sources of linalg alone. Call the *_work routines: the others allocate.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <cblas.h>
#include <lapacke.h>

#include "linalg/matrix.hpp"

namespace rmopt {

/// Comes before every call of BLAS or LAPACK. OpenBLAS maps a buffer when it first needs one, and if it cannot it tries
/// for ever; this throws kOutOfMemory instead.
void prepare_blas();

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

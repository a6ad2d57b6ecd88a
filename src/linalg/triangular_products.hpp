#pragma once

#include "linalg/matrix.hpp"

// Products of square matrices of double or Complex that skip the zeros of a triangular factor, and the half of a
// Hermitian result that mirrors the other. A triangular factor `r` has zeros below its diagonal.
namespace rmopt {

/// out = a r. `out` is not `a`.
template <class T>
void multiply_by_triangle(ConstMatrix<T> a, ConstMatrix<T> r, MatrixView<T> out);

/// out = fᴴ a f for a Hermitian `a`, exactly Hermitian, where f is r or adjoint(r). `out` may be `a`.
template <class T>
void triangular_congruence(Factor<T> f, ConstMatrix<T> a, MatrixView<T> out);

/// out = a aᴴ, exactly Hermitian. `out` is not `a`.
template <class T>
void outer_gram(ConstMatrix<T> a, MatrixView<T> out);

}  // namespace rmopt

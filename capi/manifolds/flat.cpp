#include <rmopt/manifolds/flat.h>

#include "capi/handles.hpp"
#include "linalg/complex.hpp"
#include "manifolds/flat/affine_subspace.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/flat/symmetric.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Euclidean<double>>(rows, cols); });
}

rmopt_status rmopt_manifold_complex_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Euclidean<Complex>>(rows, cols); });
}

rmopt_status rmopt_manifold_symmetric(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Symmetric>(n); });
}

rmopt_status rmopt_manifold_skew_symmetric(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Symmetric>(n, Symmetry::kSkew); });
}

rmopt_status rmopt_manifold_affine_subspace(const double* a, const double* b, int64_t rows, int64_t cols,
                                            rmopt_manifold** out) {
  return create(out, [&] {
    const auto matrix = as_const_matrix(matrix_argument(a, rows, cols, "a"), rows, cols);
    return std::make_shared<AffineSubspace>(matrix, array_argument(b, rows, "b"));
  });
}

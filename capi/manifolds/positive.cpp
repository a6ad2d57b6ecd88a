#include <rmopt/manifolds/positive.h>

#include "capi/handles.hpp"
#include "manifolds/positive/bures_wasserstein.hpp"
#include "manifolds/positive/couplings.hpp"
#include "manifolds/positive/hyperbolic.hpp"
#include "manifolds/positive/poincare_ball.hpp"
#include "manifolds/positive/positive_orthant.hpp"
#include "manifolds/positive/simplex.hpp"
#include "manifolds/positive/spd.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_spd(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Spd>(n); });
}

rmopt_status rmopt_manifold_hpd(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Hpd>(n); });
}

rmopt_status rmopt_manifold_spd_bures_wasserstein(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<BuresWasserstein>(n); });
}

rmopt_status rmopt_manifold_positive_orthant(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<PositiveOrthant>(rows, cols); });
}

rmopt_status rmopt_manifold_simplex(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Simplex>(n); });
}

rmopt_status rmopt_manifold_doubly_stochastic(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return Couplings::doubly_stochastic(n); });
}

rmopt_status rmopt_manifold_couplings(const double* row_sums, const double* col_sums, int64_t rows, int64_t cols,
                                      rmopt_manifold** out) {
  return create(out, [&] {
    checked_shape("Couplings", rows, cols);
    return Couplings::with_marginals(array_argument(row_sums, rows, "row_sums"),
                                     array_argument(col_sums, cols, "col_sums"));
  });
}

rmopt_status rmopt_manifold_hyperbolic(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Hyperbolic>(n); });
}

rmopt_status rmopt_manifold_poincare_ball(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<PoincareBall>(n); });
}

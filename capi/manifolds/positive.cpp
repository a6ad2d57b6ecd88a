#include <rmopt/manifolds/positive.h>

#include "capi/handles.hpp"
#include "manifolds/flat/symmetric.hpp"
#include "manifolds/positive/bures_wasserstein.hpp"
#include "manifolds/positive/hyperbolic.hpp"
#include "manifolds/positive/positive_orthant.hpp"
#include "manifolds/positive/simplex.hpp"
#include "manifolds/positive/spd.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_spd(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Spd>(n); });
}

rmopt_status rmopt_manifold_spd_bures_wasserstein(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<BuresWasserstein>(n); });
}

rmopt_status rmopt_manifold_symmetric(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Symmetric>(n); });
}

rmopt_status rmopt_manifold_positive_orthant(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<PositiveOrthant>(rows, cols); });
}

rmopt_status rmopt_manifold_simplex(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Simplex>(n); });
}

rmopt_status rmopt_manifold_hyperbolic(int64_t n, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Hyperbolic>(n); });
}

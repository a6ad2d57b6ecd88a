#include <rmopt/manifolds/low_rank.h>

#include "capi/handles.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "manifolds/low_rank/fixed_rank_factored.hpp"
#include "manifolds/low_rank/full_rank.hpp"
#include "manifolds/low_rank/psd_fixed_rank.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_fixed_rank_dense(int64_t rows, int64_t cols, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<FixedRankDense>(rows, cols, rank); });
}

rmopt_status rmopt_manifold_fixed_rank_factored(int64_t rows, int64_t cols, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<FixedRankFactored>(rows, cols, rank); });
}

rmopt_status rmopt_manifold_psd_fixed_rank(int64_t n, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<PsdFixedRank>(n, rank); });
}

rmopt_status rmopt_manifold_full_rank(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<FullRank>(rows, cols); });
}

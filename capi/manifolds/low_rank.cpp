#include <rmopt/manifolds/low_rank.h>

#include "capi/handles.hpp"
#include "linalg/complex.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "manifolds/low_rank/fixed_rank_factored.hpp"
#include "manifolds/low_rank/fixed_rank_tensors.hpp"
#include "manifolds/low_rank/full_rank.hpp"
#include "manifolds/low_rank/psd_fixed_rank.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_fixed_rank_dense(int64_t rows, int64_t cols, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<FixedRankDense>(rows, cols, rank); });
}

rmopt_status rmopt_manifold_fixed_rank_factored(int64_t rows, int64_t cols, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<FixedRankFactored>(rows, cols, rank); });
}

rmopt_status rmopt_manifold_psd_fixed_rank(int64_t n, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<PsdFixedRank<double>>(n, rank); });
}

rmopt_status rmopt_manifold_complex_psd_fixed_rank(int64_t n, int64_t rank, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<PsdFixedRank<Complex>>(n, rank); });
}

rmopt_status rmopt_manifold_full_rank(int64_t rows, int64_t cols, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<FullRank>(rows, cols); });
}

rmopt_status rmopt_manifold_tucker(const int64_t* sizes, const int64_t* ranks, int64_t order, rmopt_manifold** out) {
  return create(out, [&] {
    const Sizes lengths = array_argument(sizes, positive_size("order", order), "sizes");
    return std::make_shared<FixedRankTensors>(TensorTree::tucker(lengths, array_argument(ranks, order, "ranks")));
  });
}

rmopt_status rmopt_manifold_tensor_train(const int64_t* sizes, const int64_t* ranks, int64_t order,
                                         rmopt_manifold** out) {
  return create(out, [&] {
    const Sizes lengths = array_argument(sizes, positive_size("order", order), "sizes");
    return std::make_shared<FixedRankTensors>(TensorTree::train(lengths, array_argument(ranks, order + 1, "ranks")));
  });
}

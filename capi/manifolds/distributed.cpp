#include <rmopt/manifolds/distributed.h>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/orthogonal/grassmann.hpp"
#include "manifolds/orthogonal/sphere.hpp"
#include "manifolds/orthogonal/stiefel.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

class CallbackRanks final : public Ranks {
 public:
  CallbackRanks(rmopt_allreduce_fn allreduce, void* user)
      : allreduce_(required_callback("all-reduce", allreduce, user)) {}

  void sum(Span values) const override { allreduce_.call(values.data(), values.size()); }

 private:
  Callback<rmopt_allreduce_fn> allreduce_;
};

Rows shared_rows(Index total, Index first, Index local, rmopt_allreduce_fn allreduce, void* user) {
  return {total, first, local, std::make_shared<CallbackRanks>(allreduce, user)};
}

}  // namespace

rmopt_status rmopt_manifold_distributed_euclidean(int64_t rows, int64_t cols, int64_t first_row, int64_t local_rows,
                                                  rmopt_allreduce_fn allreduce, void* user, rmopt_manifold** out) {
  return create(out, [&] {
    return std::make_shared<Euclidean<double>>(shared_rows(rows, first_row, local_rows, allreduce, user), cols);
  });
}

rmopt_status rmopt_manifold_distributed_sphere(int64_t n, int64_t first_row, int64_t local_rows,
                                               rmopt_allreduce_fn allreduce, void* user, rmopt_manifold** out) {
  return create(
      out, [&] { return std::make_shared<Sphere<double>>(shared_rows(n, first_row, local_rows, allreduce, user)); });
}

rmopt_status rmopt_manifold_distributed_stiefel(int64_t n, int64_t p, int64_t first_row, int64_t local_rows,
                                                rmopt_allreduce_fn allreduce, void* user, rmopt_manifold** out) {
  return create(out, [&] {
    return std::make_shared<Stiefel<double>>(shared_rows(n, first_row, local_rows, allreduce, user), p);
  });
}

rmopt_status rmopt_manifold_distributed_grassmann(int64_t n, int64_t p, int64_t first_row, int64_t local_rows,
                                                  rmopt_allreduce_fn allreduce, void* user, rmopt_manifold** out) {
  return create(out, [&] {
    return std::make_shared<Grassmann<double>>(shared_rows(n, first_row, local_rows, allreduce, user), p);
  });
}

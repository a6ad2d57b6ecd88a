#include <rmopt/block_mm.h>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "solvers/methods/block_mm/plan.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

// For a callback that writes an array of one block's size.
void edit_one_block(rmopt_problem* handle, Index block, FunctionRef<void(BlockChoice&)> edit) {
  Problem& problem = unwrap(handle);
  const Index count = problem.manifold->block_count();
  require(block != kWholePoint || count == 1,
          "block is RMOPT_WHOLE_POINT; this callback belongs to one block, from 0 to ", count - 1);
  edit_blocks(problem, block, edit);
}

void require_fit(const Problem& problem, Index block, Surrogate surrogate) {
  const Manifold& manifold = *problem.manifold;
  if (block != kWholePoint) return require_fit(surrogate, *manifold.block(block).manifold, block);
  for (Index i = 0; i < manifold.block_count(); ++i) require_fit(surrogate, *manifold.block(i).manifold, i);
}

void choose(BlockChoice& choice, Surrogate surrogate) {
  choice.surrogate = surrogate;
  choice.update = nullptr;
  choice.linear_part = nullptr;
}

}  // namespace

rmopt_status rmopt_problem_set_block_objective(rmopt_problem* problem, int64_t block, rmopt_objective_fn objective,
                                               void* user) {
  return guard([&] {
    const Callback<rmopt_objective_fn> callback{"block objective", objective, user};
    edit_one_block(problem, block, [&](BlockChoice& choice) {
      choice.objective = nullptr;
      if (!callback) return;
      choice.objective = [callback](Point x, double& cost, Span gradient) {
        cost = kNaN;
        return callback(x.values.data(), &cost, zeroed(gradient));
      };
    });
  });
}

rmopt_status rmopt_problem_set_block_surrogate(rmopt_problem* problem, int64_t block, const char* name) {
  return guard([&] {
    const Surrogate surrogate = find_surrogate(string_argument(name, "name"));
    require_fit(unwrap(problem), block, surrogate);
    edit_blocks(unwrap(problem), block, [&](BlockChoice& choice) { choose(choice, surrogate); });
  });
}

rmopt_status rmopt_problem_set_block_linear_surrogate(rmopt_problem* problem, int64_t block,
                                                      rmopt_linear_surrogate_fn surrogate, void* user) {
  return guard([&] {
    const auto callback = required_callback("linear surrogate", surrogate, user);
    require_fit(unwrap(problem), block, Surrogate::kLinear);
    edit_one_block(problem, block, [&](BlockChoice& choice) {
      choose(choice, Surrogate::kLinear);
      choice.linear_part = [callback](Point x, Span r) { callback.call(x.values.data(), zeroed(r)); };
    });
  });
}

rmopt_status rmopt_problem_set_block_update(rmopt_problem* problem, int64_t block, rmopt_block_update_fn update,
                                            void* user) {
  return guard([&] {
    const Callback<rmopt_block_update_fn> callback{"block update", update, user};
    edit_one_block(problem, block, [&](BlockChoice& choice) {
      choice.update = nullptr;
      if (!callback) return;
      choose(choice, Surrogate::kAuto);
      choice.update = [callback](Point x, double lambda, Span updated) {
        callback.call(x.values.data(), lambda, zeroed(updated));
      };
    });
  });
}

rmopt_status rmopt_problem_set_block_lambda(rmopt_problem* problem, int64_t block, double lambda, double decay) {
  return guard([&] {
    const auto weights = geometric_weights(lambda, decay);
    edit_blocks(unwrap(problem), block, [&](BlockChoice& choice) { choice.weight = weights; });
  });
}

rmopt_status rmopt_problem_set_block_schedule(rmopt_problem* problem, int64_t block, rmopt_schedule_fn schedule,
                                              void* user) {
  return guard([&] {
    const Callback<rmopt_schedule_fn> callback{"schedule", schedule, user};
    edit_blocks(unwrap(problem), block, [&](BlockChoice& choice) {
      choice.weight = nullptr;
      if (!callback) return;
      choice.weight = [callback](Index sweep) {
        double lambda = 0;
        callback.call(sweep, &lambda);
        return lambda;
      };
    });
  });
}

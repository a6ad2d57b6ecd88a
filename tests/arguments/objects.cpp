#include "arguments/objects.hpp"

#include <algorithm>

namespace arguments {
namespace {

constexpr int64_t kLargestPoint = 100;

void destroy(Type type, void* handle) {
  if (type == kManifold) rmopt_manifold_destroy(static_cast<rmopt_manifold*>(handle));
  if (type == kTerm) rmopt_term_destroy(static_cast<rmopt_term*>(handle));
  if (type == kOperator) rmopt_operator_destroy(static_cast<rmopt_operator*>(handle));
  if (type == kConstraint) rmopt_constraint_destroy(static_cast<rmopt_constraint*>(handle));
  if (type == kReference) rmopt_reference_destroy(static_cast<rmopt_reference*>(handle));
  if (type == kMirrorMap) rmopt_mirror_map_destroy(static_cast<rmopt_mirror_map*>(handle));
  if (type == kMap) rmopt_map_destroy(static_cast<rmopt_map*>(handle));
  if (type == kProblem) rmopt_problem_destroy(static_cast<rmopt_problem*>(handle));
  if (type == kSolver) rmopt_solver_destroy(static_cast<rmopt_solver*>(handle));
}

}  // namespace

void Objects::add(Type type, void* handle, const rmopt_manifold* parent) {
  rmopt_manifold* own = nullptr;
  if (type == kManifold) rmopt_manifold_block(static_cast<rmopt_manifold*>(handle), RMOPT_WHOLE_POINT, &own);
  if (type == kProblem) rmopt_problem_get_manifold(static_cast<rmopt_problem*>(handle), &own);
  if (type == kSolver) rmopt_manifold_block(parent, RMOPT_WHOLE_POINT, &own);
  if (block_size(own) > kLargestPoint) {
    rmopt_manifold_destroy(own);
    return destroy(type, handle);
  }
  if (own != nullptr) manifolds_.push_back(own);
  live_[type].push_back({handle, own});
}

void Objects::forget(Type type, const void* handle) {
  std::erase_if(live_[type], [&](const Object& object) { return object.handle == handle; });
}

bool Objects::has(Type type, const void* handle) const {
  return std::any_of(of(type).begin(), of(type).end(), [&](const Object& object) { return object.handle == handle; });
}

// Parts go before the problems and solvers that use them.
void Objects::destroy_all() {
  for (rmopt_manifold* manifold : std::exchange(manifolds_, {})) rmopt_manifold_destroy(manifold);
  for (int type = 0; type < kHandleTypes; ++type) {
    for (const Object& object : std::exchange(live_[type], {})) destroy(static_cast<Type>(type), object.handle);
  }
}

int64_t block_size(const rmopt_manifold* manifold, int64_t block) {
  int64_t offset = 0;
  int64_t size = 0;
  if (manifold != nullptr) rmopt_manifold_block_range(manifold, block, &offset, &size);
  return size;
}

}  // namespace arguments

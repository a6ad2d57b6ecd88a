#include "arguments/callbacks.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace arguments {
namespace {

Context& context(void* user) { return *static_cast<Context*>(user); }

// The code to return after writing `output`.
int32_t finish(void* user, double* output, bool may_call_back = false) {
  Context& c = context(user);
  const int remaining = c.delay--;
  if (remaining > 0 || (remaining < 0 && !c.persists)) return RMOPT_CONTINUE;
  if (c.mishap == Mishap::kUndefined) return RMOPT_UNDEFINED;
  if (c.mishap == Mishap::kStops) return RMOPT_STOP;
  if (c.mishap == Mishap::kFails) return -1;
  if (c.mishap == Mishap::kThrows) throw std::runtime_error("thrown by a callback");
  if (c.mishap == Mishap::kCallsBack && may_call_back) c.call_back();
  if (c.mishap == Mishap::kWritesNaN && output != nullptr) *output = NAN;
  if (c.mishap == Mishap::kWritesHuge && output != nullptr) *output = 1e300;
  return RMOPT_CONTINUE;
}

// Writes entry(0), …, entry(size − 1).
template <class Entry>
int32_t write(void* user, double* output, int64_t size, const Entry& entry) {
  for (int64_t i = 0; i < size; ++i) output[i] = entry(i);
  return finish(user, output);
}

int64_t first_size(void* user) { return context(user).sizes[0]; }
int64_t second_size(void* user) { return context(user).sizes[1]; }
int64_t entries(void* user) { return first_size(user) * second_size(user); }
double curvature(void* user, int64_t i) { return context(user).scale * static_cast<double>(1 + i % 5); }

int32_t objective(const double* x, double* cost, double* gradient, void* user) {
  *cost = 0;
  for (int64_t i = 0; i < first_size(user); ++i) {
    *cost += curvature(user, i) * (x[i] - 0.3) * (x[i] - 0.3) / 2;
    if (gradient != nullptr) gradient[i] = curvature(user, i) * (x[i] - 0.3);
  }
  return finish(user, gradient != nullptr && first_size(user) % 2 == 0 ? gradient : cost, true);
}

int32_t batch(const double* x, const int64_t* samples, int64_t count, double* cost, double* gradient, void* user) {
  return samples[count - 1] >= 0 ? objective(x, cost, gradient, user) : -1;
}

int32_t hessian(const double* /*x*/, const double* v, double* product, void* user) {
  for (int64_t i = 0; i < first_size(user); ++i) product[i] = curvature(user, i) * v[i];
  return finish(user, product, true);
}

int32_t preconditioner(const double* /*x*/, const double* v, double* result, void* user) {
  return write(user, result, first_size(user), [&](int64_t i) { return v[i] / curvature(user, i); });
}

int32_t copy(const double* x, double* y, void* user) {
  return write(user, y, first_size(user), [&](int64_t i) { return x[i]; });
}

int32_t update(const double* x, double /*lambda*/, double* y, void* user) { return copy(x, y, user); }

int32_t oracle(const double* /*x*/, const double* gradient, double* y, void* user) {
  return write(user, y, first_size(user), [&](int64_t i) { return -gradient[i]; });
}

int32_t violation(const double* x, double* outside, void* user) {
  return write(user, outside, 1, [&](int64_t) { return std::abs(x[0]) - 1; });
}

int32_t projection(const double* x, double* y, void* user) {
  return write(user, y, 1, [&](int64_t) { return std::clamp(x[0], -1.0, 1.0); });
}

int32_t schedule(int64_t sweep, double* lambda, void* user) {
  return write(user, lambda, 1, [&](int64_t) { return 1 / static_cast<double>(sweep + 1); });
}

int32_t half_square(const double* x, int64_t size, double* value, double* gradient, void* user) {
  *value = 0;
  for (int64_t i = 0; i < size; ++i) *value += x[i] * x[i] / 2;
  if (gradient != nullptr) std::copy_n(x, size, gradient);
  return finish(user, gradient != nullptr ? gradient : value);
}

int32_t inverse_gradient(const double* dual, int64_t size, double* x, void* user) {
  return write(user, x, size, [&](int64_t i) { return dual[i]; });
}

int32_t term_value(const double* y, int64_t size, double* value, void* user) {
  return half_square(y, size, value, nullptr, user);
}

int32_t prox(const double* y, int64_t size, double step, double* result, void* user) {
  return write(user, result, size, [&](int64_t i) { return y[i] / (1 + step); });
}

int32_t apply(const double* x, double* y, void* user) {
  return write(user, y, std::min(first_size(user), second_size(user)), [&](int64_t i) { return x[i]; });
}

// Row i of the map depends on entry i of x, counted round and round.
double map_slope(const double* x, void* user, int64_t i) {
  return curvature(user, i) * std::cos(x[i % second_size(user)]);
}

int32_t map_values(const double* x, double* values, void* user) {
  return write(user, values, first_size(user),
               [&](int64_t i) { return curvature(user, i) * (std::sin(x[i % second_size(user)]) - 0.3); });
}

int32_t dense_jacobian(const double* x, double* matrix, void* user) {
  for (int64_t i = 0; i < first_size(user); ++i)
    matrix[i + i % second_size(user) * first_size(user)] = map_slope(x, user, i);
  return finish(user, matrix);
}

// It does not know the pattern, so it is wrong, as a user's may be.
int32_t sparse_jacobian(const double* x, double* values, void* user) {
  return write(user, values, 1, [&](int64_t i) { return map_slope(x, user, i); });
}

int32_t map_product(const double* x, const double* v, double* out, void* user) {
  return write(user, out, first_size(user),
               [&](int64_t i) { return map_slope(x, user, i) * v[i % second_size(user)]; });
}

int32_t map_adjoint_product(const double* x, const double* w, double* out, void* user) {
  for (int64_t i = 0; i < first_size(user); ++i) out[i % second_size(user)] += map_slope(x, user, i) * w[i];
  return finish(user, out);
}

int32_t to_dual(const double* x, const double* tangent, double* dual_point, double* dual_tangent, void* user) {
  std::copy_n(x, std::min(first_size(user), second_size(user)), dual_point);
  return apply(tangent, dual_tangent, user);
}

int32_t to_primal(const double* x, const double* dual_point, const double* dual_step, double* y, void* user) {
  return write(user, y, first_size(user),
               [&](int64_t i) { return i < second_size(user) ? dual_point[i] + dual_step[i] : x[i]; });
}

int32_t allreduce(double* /*values*/, int64_t /*count*/, void* user) {
  return user != nullptr ? finish(user, nullptr) : RMOPT_CONTINUE;
}

int32_t progress(const rmopt_solver* /*solver*/, void* user) { return finish(user, nullptr, true); }

void ignore_line(const char* /*line*/, void* /*user*/) {}

void release(void* user) {
  if (user != nullptr) --context(user).kept;
}

template <int kInput>
int32_t copy_input(const double* const* in, double* out, void* user) {
  return write(user, out, entries(user), [&](int64_t i) { return in[kInput][i]; });
}

template <int kSign>
int32_t add_inputs(const double* const* in, double* out, void* user) {
  return write(user, out, entries(user), [&](int64_t i) { return in[1][i] + kSign * in[0][i]; });
}

template <class Function>
void* address(Function* function) {
  return reinterpret_cast<void*>(function);
}

}  // namespace

void* callback_named(const std::string& name) {
  static const std::pair<const char*, void*> kCallbacks[] = {
      {"objective", address(objective)},
      {"potential", address(objective)},
      {"batch", address(batch)},
      {"hessian", address(hessian)},
      {"preconditioner", address(preconditioner)},
      {"surrogate", address(copy)},
      {"update", address(update)},
      {"oracle", address(oracle)},
      {"violation", address(violation)},
      {"projection", address(projection)},
      {"schedule", address(schedule)},
      {"function", address(half_square)},
      {"inverse_gradient", address(inverse_gradient)},
      {"value", address(term_value)},
      {"prox", address(prox)},
      {"apply", address(apply)},
      {"adjoint", address(apply)},
      {"map", address(map_values)},
      {"jacobian", address(dense_jacobian)},
      {"sparse_jacobian", address(sparse_jacobian)},
      {"product", address(map_product)},
      {"adjoint_product", address(map_adjoint_product)},
      {"to_dual", address(to_dual)},
      {"to_primal", address(to_primal)},
      {"allreduce", address(allreduce)},
      {"progress", address(progress)},
      {"log", address(ignore_line)},
      {"release", address(release)},
  };
  for (const auto& [known, function] : kCallbacks) {
    if (name == known) return function;
  }
  throw std::logic_error("there is no callback for " + name);
}

Operation operation_at(std::size_t index) {
  static constexpr Operation kOperations[] = {
      {"project", copy_input<1>}, {"retract", add_inputs<1>}, {"nearest_point", copy_input<0>}, {"exp", add_inputs<1>},
      {"log", add_inputs<-1>},    {"hessian", copy_input<2>}, {"transport", copy_input<2>},
  };
  return kOperations[index % std::size(kOperations)];
}

}  // namespace arguments

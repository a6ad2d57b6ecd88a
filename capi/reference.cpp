#include <rmopt/reference.h>

#include <cmath>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "linalg/runtime/parallel.hpp"
#include "linalg/vector.hpp"
#include "parts/references/standard_references.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

class CustomReference final : public Reference {
 public:
  CustomReference(rmopt_reference_fn function, rmopt_reference_inverse_fn inverse, void* user)
      : function_(required_callback("reference", function, user)), inverse_{"inverse gradient", inverse, user} {}

  std::string name() const override { return "custom"; }

  // Ranks that disagreed about the domain would wait for each other.
  bool contains(ConstSpan x) const override {
    const bool is_inside = std::isfinite(value(x));
    double outside = 0;
    sum_over_rows(1, 0, {&outside, 1}, [&](Index, Index, double* sum) { *sum += is_inside ? 0 : 1; });
    return outside == 0;
  }

  double value(ConstSpan x) const override {
    double result = kNaN;
    return function_(x.data(), x.size(), &result, nullptr) && !std::isnan(result) ? result : kInfinity;
  }

  void gradient(ConstSpan x, Span out) const override {
    double result = kNaN;
    function_.call(x.data(), x.size(), &result, zeroed(out));
    if (!all_finite(out)) fail(Status::kCallbackFailed, "the reference callback wrote a gradient that is not finite");
  }

  bool has_inverse_gradient() const override { return static_cast<bool>(inverse_); }
  bool inverse_gradient(ConstSpan dual, Span x) const override {
    return inverse_ && all_finite(dual) && inverse_(dual.data(), dual.size(), zeroed(x)) && all_finite(x);
  }

 private:
  Callback<rmopt_reference_fn> function_;
  Callback<rmopt_reference_inverse_fn> inverse_;
};

ConstSpan point_in_domain(const Reference& reference, const double* x, Index size, std::string_view name) {
  const ConstSpan point = array_argument(x, positive_size("size", size), name);
  reference.require_size(size);
  require_finite(name, point);
  if (reference.contains(point)) return point;
  fail(Status::kInvalidArgument, name, " is outside the domain of the ", reference.name(),
       " reference: ", reference.why_outside(point));
}

double finite_result(const Reference& reference, double result) {
  if (std::isfinite(result)) return result;
  fail(Status::kNumericalFailure, "the ", reference.name(), " reference overflows here; scale the point down");
}

}  // namespace

rmopt_status rmopt_reference_quadratic(rmopt_reference** out) { return create(out, quadratic_reference); }

rmopt_status rmopt_reference_quartic(rmopt_reference** out) { return rmopt_reference_power(2, out); }

rmopt_status rmopt_reference_power(double r, rmopt_reference** out) {
  return create(out, [&] { return power_reference(r); });
}

rmopt_status rmopt_reference_log_barrier(const int64_t* entries, int64_t count, double quadratic_weight,
                                         rmopt_reference** out) {
  return create(out,
                [&] { return log_barrier_reference(array_argument(entries, count, "entries"), quadratic_weight); });
}

rmopt_status rmopt_reference_entropy(rmopt_reference** out) { return create(out, entropy_reference); }

rmopt_status rmopt_reference_custom(rmopt_reference_fn function, rmopt_reference_inverse_fn inverse_gradient,
                                    void* user, rmopt_reference** out) {
  return create(out, [&] { return std::make_shared<CustomReference>(function, inverse_gradient, user); });
}

void rmopt_reference_destroy(rmopt_reference* reference) { delete reference; }

rmopt_status rmopt_reference_keep_alive(const rmopt_reference* reference, void* user, rmopt_release_fn release) {
  return keep_alive(reference, user, release);
}

rmopt_status rmopt_reference_evaluate(const rmopt_reference* reference, const double* x, int64_t size, double* value,
                                      double* gradient) {
  return query(value, [&] {
    const ReferencePtr phi = unwrap(reference);
    const ConstSpan point = point_in_domain(*phi, x, size, "x");
    const double result = finite_result(*phi, phi->value(point));
    if (gradient == nullptr) return result;
    Buffer slope(size);
    phi->gradient(point, slope);
    copy(slope, {gradient, size});
    return result;
  });
}

rmopt_status rmopt_reference_distance(const rmopt_reference* reference, const double* y, const double* x, int64_t size,
                                      double* distance) {
  return query(distance, [&] {
    const ReferencePtr phi = unwrap(reference);
    const ConstSpan to = point_in_domain(*phi, y, size, "y");
    return finite_result(*phi, bregman_distance(*phi, to, point_in_domain(*phi, x, size, "x")));
  });
}

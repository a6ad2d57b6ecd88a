// Reference functions of the Bregman methods: see rmopt/reference.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/handle.hpp>
#include <rmopt/cpp/lengths.hpp>

namespace rmopt {
inline namespace v1 {

/// Returns phi(x), and writes its gradient unless that span is empty.
using ReferenceFunction = Callback<Value(ConstSpan x, Span gradient)>;
using InverseGradient = Callback<Reply(ConstSpan dual, Span x)>;

/// Made by the functions in rmopt::references.
class Reference : public detail::Immutable<rmopt_reference, rmopt_reference_destroy, rmopt_reference_keep_alive> {
 public:
  using Immutable::Immutable;

  /// phi(x), and its gradient unless that span is empty.
  double evaluate(ConstSpan x, Span gradient = {}) const {
    double value = 0;
    detail::call(rmopt_reference_evaluate, handle(), x, x.size(), &value,
                 detail::shaped_or_empty("gradient", gradient, {x.size()}));
    return value;
  }

  double distance(ConstSpan y, ConstSpan x) const {
    return detail::query<double>(rmopt_reference_distance, handle(), y, x, detail::same_size("y and x", y, x));
  }
};

namespace references {

inline Reference quadratic() { return detail::create<Reference>(rmopt_reference_quadratic); }
inline Reference quartic() { return detail::create<Reference>(rmopt_reference_quartic); }
inline Reference power(double r) { return detail::create<Reference>(rmopt_reference_power, r); }
inline Reference entropy() { return detail::create<Reference>(rmopt_reference_entropy); }

/// With no entries listed, it is over all.
inline Reference log_barrier(IndexSpan entries = {}, double quadratic_weight = 0) {
  return detail::create<Reference>(rmopt_reference_log_barrier, entries, entries.size(), quadratic_weight);
}

inline Reference custom(const ReferenceFunction& function, const InverseGradient& inverse_gradient = nullptr) {
  const detail::Closure closure(
      [function](const double* x, Index size, double* value, double* gradient) {
        return detail::store(function({x, size}, detail::optional_output(gradient, size)), value);
      },
      [inverse_gradient](const double* dual, Index size, double* x) {
        return inverse_gradient({dual, size}, {x, size});
      });
  return detail::create_with<Reference>(closure, rmopt_reference_custom, closure.function<0>(function),
                                        closure.function<1>(inverse_gradient));
}

}  // namespace references

}  // namespace v1
}  // namespace rmopt

// Nonsmooth terms: see rmopt/term.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/handle.hpp>
#include <rmopt/cpp/lengths.hpp>

#include <cstdint>
#include <initializer_list>
#include <type_traits>

namespace rmopt {
inline namespace v1 {

using TermValue = Callback<Value(ConstSpan y)>;
using TermProx = Callback<Reply(ConstSpan y, double step, Span result)>;

namespace detail {

/// An argument that remembers whether it was made of complex numbers.
struct Entries {
  template <class Container, class Element = ElementOf<const Container>>
  Entries(const Container& container) : values(container), is_complex(kIsComplex<Element>) {}
  Entries(std::initializer_list<double> list) : values(list) {}
  Entries(const double* data, Index size) : values(data, size) {}

  ConstSpan values;
  std::int32_t is_complex = 0;
};

}  // namespace detail

/// Made by the functions in rmopt::terms. Its argument y is anything that makes a ConstSpan, and counts as complex if
/// its elements are std::complex<double>.
class Term : public detail::Immutable<rmopt_term, rmopt_term_destroy, rmopt_term_keep_alive> {
 public:
  using Immutable::Immutable;

  /// h(y - shift).
  [[nodiscard]] Term shifted(ConstSpan shift) const {
    return detail::create<Term>(rmopt_term_shifted, handle(), shift, shift.size());
  }
  /// factor * h(y).
  [[nodiscard]] Term scaled(double factor) const { return detail::create<Term>(rmopt_term_scaled, handle(), factor); }

  double value(detail::Entries y) const {
    return detail::query<double>(rmopt_term_value, handle(), y.values, y.values.size(), y.is_complex);
  }

  void prox(detail::Entries y, double step, Span result) const {
    const Index size = detail::same_size("y and result", y.values, result);
    detail::call(rmopt_term_prox, handle(), y.values, size, y.is_complex, step, result);
  }
  [[nodiscard]] Vector prox(detail::Entries y, double step) const {
    return detail::filled(y.values.size(), [&](Span result) { prox(y, step, result); });
  }

  double weak_convexity() const { return detail::query<double>(rmopt_term_weak_convexity, handle()); }
};

namespace terms {

inline Term l1(double weight) { return detail::create<Term>(rmopt_term_l1, weight); }
inline Term weighted_l1(ConstSpan weights) {
  return detail::create<Term>(rmopt_term_weighted_l1, weights, weights.size());
}
inline Term l2(double weight) { return detail::create<Term>(rmopt_term_l2, weight); }
inline Term linf(double weight) { return detail::create<Term>(rmopt_term_linf, weight); }
inline Term group_rows(double weight, Index rows, Index cols) {
  return detail::create<Term>(rmopt_term_group_rows, weight, rows, cols);
}
inline Term group_columns(double weight, Index rows, Index cols) {
  return detail::create<Term>(rmopt_term_group_columns, weight, rows, cols);
}
inline Term nuclear(double weight, Index rows, Index cols) {
  return detail::create<Term>(rmopt_term_nuclear, weight, rows, cols);
}
inline Term huber(double weight, double width) { return detail::create<Term>(rmopt_term_huber, weight, width); }
inline Term elastic_net(double l1_weight, double l2_weight) {
  return detail::create<Term>(rmopt_term_elastic_net, l1_weight, l2_weight);
}
inline Term mcp(double weight, double gamma) { return detail::create<Term>(rmopt_term_mcp, weight, gamma); }
inline Term scad(double weight, double a) { return detail::create<Term>(rmopt_term_scad, weight, a); }

/// One side may be {}, for no bound.
inline Term box(ConstSpan lower, ConstSpan upper) {
  return detail::create<Term>(rmopt_term_box, lower, upper, detail::bounds_size(lower, upper));
}

/// The same bounds on every double. It is a template so that {} cannot become the number 0.
template <class Lower, class Upper,
          std::enable_if_t<std::is_arithmetic_v<Lower> && std::is_arithmetic_v<Upper>, int> = 0>
Term box(Lower lower, Upper upper) {
  return box({static_cast<double>(lower)}, {static_cast<double>(upper)});
}

inline Term custom(const TermValue& value, const TermProx& prox, double weak_convexity = 0) {
  const detail::Closure closure(
      [value](const double* y, Index size, double* result) {
        return detail::store(value({y, size}), result);
      },
      [prox](const double* y, Index size, double step, double* result) {
        return prox({y, size}, step, {result, size});
      });
  return detail::create_with<Term>(closure, rmopt_term_custom, closure.function<0>(value), closure.function<1>(prox),
                                   weak_convexity);
}

}  // namespace terms

}  // namespace v1
}  // namespace rmopt

#include <rmopt/term.h>

#include <cmath>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "linalg/vector.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

class CustomTerm final : public Term {
 public:
  CustomTerm(rmopt_term_value_fn value, rmopt_term_prox_fn prox, double weak_convexity, void* user)
      : value_(required_callback("term value", value, user)),
        prox_(required_callback("prox", prox, user)),
        weak_convexity_(nonnegative_number("weak_convexity", weak_convexity)) {}

  std::string name() const override { return "custom"; }

  double value(ConstSpan y) const override {
    double result = kNaN;
    return value_(y.data(), y.size(), &result) && !std::isnan(result) ? result : kInfinity;
  }

  void prox(ConstSpan y, double step, Span out) const override {
    if (!all_finite(y)) return fill(out, kNaN);
    prox_.call(y.data(), y.size(), step, zeroed(out));
    if (!all_finite(out)) fail(Status::kCallbackFailed, "the prox callback wrote NaN or infinity for a finite y");
  }

  double weak_convexity() const override { return weak_convexity_; }
  bool ignores_basis() const override { return true; }

 private:
  Callback<rmopt_term_value_fn> value_;
  Callback<rmopt_term_prox_fn> prox_;
  double weak_convexity_;
};

// The term as it acts on a user's y, which is checked.
TermPtr fitted(const rmopt_term* term, const double* y, Index size, int32_t is_complex) {
  require(is_complex == 0 || is_complex == 1, "is_complex is ", is_complex, "; it must be 0 or 1");
  positive_size("size", size);
  require(is_complex == 0 || size % 2 == 0, "size is ", size, "; a complex array has an even number of doubles");
  TermPtr result = unwrap(term)->on({is_complex == 1 ? size / 2 : size, 1, is_complex == 1});
  require_finite("y", array_argument(y, size, "y"));
  return result;
}

}  // namespace

rmopt_status rmopt_term_l1(double weight, rmopt_term** out) {
  return create(out, [&] { return l1_term(weight); });
}

rmopt_status rmopt_term_weighted_l1(const double* weights, int64_t count, rmopt_term** out) {
  return create(out, [&] { return weighted_l1_term(array_argument(weights, count, "weights")); });
}

rmopt_status rmopt_term_l2(double weight, rmopt_term** out) {
  return create(out, [&] { return l2_term(weight); });
}

rmopt_status rmopt_term_linf(double weight, rmopt_term** out) {
  return create(out, [&] { return linf_term(weight); });
}

rmopt_status rmopt_term_group_rows(double weight, int64_t rows, int64_t cols, rmopt_term** out) {
  return create(out, [&] { return group_term(weight, rows, cols, Groups::kRows); });
}

rmopt_status rmopt_term_group_columns(double weight, int64_t rows, int64_t cols, rmopt_term** out) {
  return create(out, [&] { return group_term(weight, rows, cols, Groups::kColumns); });
}

rmopt_status rmopt_term_nuclear(double weight, int64_t rows, int64_t cols, rmopt_term** out) {
  return create(out, [&] { return nuclear_term(weight, rows, cols); });
}

rmopt_status rmopt_term_huber(double weight, double width, rmopt_term** out) {
  return create(out, [&] { return huber_term(weight, width); });
}

rmopt_status rmopt_term_elastic_net(double l1_weight, double l2_weight, rmopt_term** out) {
  return create(out, [&] { return elastic_net_term(l1_weight, l2_weight); });
}

rmopt_status rmopt_term_mcp(double weight, double gamma, rmopt_term** out) {
  return create(out, [&] { return mcp_term(weight, gamma); });
}

rmopt_status rmopt_term_scad(double weight, double a, rmopt_term** out) {
  return create(out, [&] { return scad_term(weight, a); });
}

rmopt_status rmopt_term_box(const double* lower, const double* upper, int64_t size, rmopt_term** out) {
  return create(out, [&] {
    positive_size("size", size);
    return box_term({lower, lower != nullptr ? size : 0}, {upper, upper != nullptr ? size : 0});
  });
}

rmopt_status rmopt_term_shifted(const rmopt_term* term, const double* shift, int64_t size, rmopt_term** out) {
  return create(out, [&] { return shifted_term(nestable(unwrap(term)), array_argument(shift, size, "shift")); });
}

rmopt_status rmopt_term_scaled(const rmopt_term* term, double factor, rmopt_term** out) {
  return create(out, [&] { return scaled_term(nestable(unwrap(term)), positive_number("factor", factor)); });
}

rmopt_status rmopt_term_custom(rmopt_term_value_fn value, rmopt_term_prox_fn prox, double weak_convexity, void* user,
                               rmopt_term** out) {
  return create(out, [&] { return std::make_shared<CustomTerm>(value, prox, weak_convexity, user); });
}

void rmopt_term_destroy(rmopt_term* term) { delete term; }

rmopt_status rmopt_term_keep_alive(const rmopt_term* term, void* user, rmopt_release_fn release) {
  return keep_alive(term, user, release);
}

rmopt_status rmopt_term_value(const rmopt_term* term, const double* y, int64_t size, int32_t is_complex,
                              double* value) {
  return query(value, [&] {
    const TermPtr h = fitted(term, y, size, is_complex);
    return h->violation({y, size}) > 0 ? kInfinity : h->value({y, size});
  });
}

rmopt_status rmopt_term_prox(const rmopt_term* term, const double* y, int64_t size, int32_t is_complex, double step,
                             double* result) {
  return guard([&] {
    const TermPtr h = fitted(term, y, size, is_complex);
    const Span out = array_argument(result, size, "result");
    require(positive_number("step", step) * h->weak_convexity() < 1, "step is ", step, " and the ", h->name(),
            " term has weak convexity ", h->weak_convexity(), "; it must be below ", 1 / h->weak_convexity());
    Buffer nearest(size);
    h->prox({y, size}, step, nearest);
    if (!all_finite(nearest)) fail(Status::kNumericalFailure, "the prox of the ", h->name(), " term overflows at y");
    copy(nearest, out);
  });
}

rmopt_status rmopt_term_weak_convexity(const rmopt_term* term, double* rho) {
  return query(rho, [&] { return unwrap(term)->weak_convexity(); });
}

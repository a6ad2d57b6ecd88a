#include "problem/derivative_check.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "linalg/vector.hpp"
#include "problem/differences.hpp"
#include "problem/precision.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The slope over the shortest steps whose errors stand clear of rounding: there the leading term of the error rules.
double taylor_slope(double longest, double noise, FunctionRef<double(double)> error_at) {
  std::vector<double> errors;
  bool defined = false;
  for (int halvings = 0; halvings < 40; ++halvings) {
    const double error = std::abs(error_at(std::ldexp(longest, -halvings)));
    defined = defined || std::isfinite(error);
    if (!std::isfinite(error)) errors.clear();
    if (std::isfinite(error) && error > noise) errors.push_back(error);
    if (error <= noise && !errors.empty()) break;
  }
  if (!defined) fail(Status::kNumericalFailure, "the objective has no value near x; check inside its domain");
  if (errors.size() < 2) return kInfinity;
  std::vector<double> slopes;
  for (std::size_t i = errors.size() - 1; i > 0 && slopes.size() < 7; --i) {
    slopes.push_back(std::log2(errors[i - 1] / errors[i]));
  }
  std::sort(slopes.begin(), slopes.end());
  return slopes[slopes.size() / 2];
}

// A difference quotient at one step: how far it is from the derivative on trial, and from the quotient at the step
// before.
struct Quotient {
  double error;
  double change;
};

// Between the steps of successive quotients. With a whole number, rounded gradients could give equal quotients.
constexpr double kStepRatio = std::numbers::e;

// The error of the derivative, if quotients at ever shorter steps prove one, and otherwise 0. They must settle on
// another value, and nowhere on the derivative: long steps can pass over a ripple, and short ones vanish in rounding.
double proven_error(const std::vector<Quotient>& quotients) {
  constexpr double kMargin = 10;
  double uncertainty = kInfinity;
  double error = 0;
  double least_error = kInfinity;
  double rounding = 0;  // It falls as the step grows.
  for (Index i = std::ssize(quotients) - 2; i >= 0; --i) {
    // Each measure is of two steps, since one may agree by chance.
    least_error = std::min(least_error, std::max(quotients[i].error, quotients[i + 1].error));
    rounding = std::max(rounding / kStepRatio, quotients[i + 1].change);
    if (const double change = std::max(quotients[i].change, rounding); change < uncertainty) {
      uncertainty = change;
      error = quotients[i].error;
    }
  }
  return error > kMargin * uncertainty && error < kMargin * least_error ? error : 0;
}

class Checker {
 public:
  Checker(const Problem& problem, ConstSpan x, std::uint64_t seed)
      : objective_(problem),
        manifold_(*problem.manifold),
        random_(seed, kProbeStream),
        x_(manifold_),
        v_(manifold_.size()) {
    if (x.data() != nullptr) {
      import_point(manifold_, "x", x, x_.rewrite());
    } else if (problem.start) {
      problem.start(random_, x_.rewrite());
    } else {
      manifold_.random_point(random_, x_.rewrite());
    }
    objective_.set_start(x_);
    require(objective_.evaluate(x_), "the objective has no value, or no finite gradient, at x; check at another point");
    manifold_.random_tangent(random_, x_, v_);
    // One gradient cannot show the precision that it was computed in.
    if (Iterate y(manifold_); digits_of(x_.euclidean_gradient) == Digits::kSingle &&
                              manifold_.retract(x_, v_, 1e-2 * objective_.length_scale(x_), y.rewrite())) {
      static_cast<void>(objective_.evaluate(y));
    }
  }

  bool is_single() const { return objective_.cost_precision() > kEpsilon; }

  double gradient_slope() { return slope_of_cost(0); }

  // The cost shows only v·Hv, so a Hessian must also be symmetric to be right.
  double hessian_slope(double& asymmetry) {
    Buffer u(manifold_.size());
    Buffer hu(manifold_.size());
    Buffer hv(manifold_.size());
    manifold_.random_tangent(random_, x_, u);
    require(objective_.hessian(x_, u, hu) && objective_.hessian(x_, v_, hv) && std::isfinite(norm(hu) + norm(hv)),
            "the Hessian has no finite value at x; check at another point");
    const double size =
        manifold_.norm(x_, hu) + manifold_.norm(x_, hv) + objective_.cost_noise(x_) * (is_single() ? 1e3 : 1e8);
    asymmetry = size > 0 ? std::abs(manifold_.inner(x_, u, hv) - manifold_.inner(x_, v_, hu)) / size : 0;
    return slope_of_cost(manifold_.inner(x_, v_, hv));
  }

  // The relative error of Hv that differences of the gradient prove, or 0. They show all of Hv, to twice the digits
  // with which the cost shows v·Hv.
  double hessian_error() {
    constexpr int kSteps = 15;  // From a tenth of the length scale to where rounding rules.
    const double negligible = is_single() ? 1e-3 : 1e-6;
    Buffer expected(manifold_.size());
    if (!objective_.hessian(x_, v_, expected)) return 0;
    const double length = objective_.length_scale(x_);
    const double size = manifold_.norm(x_, expected);
    if (!has_connection()) keep_part_along_gradient(expected);
    Buffer quotient(manifold_.size());
    Buffer last(manifold_.size());
    Buffer difference(manifold_.size());
    const auto apart = [&](ConstSpan a, ConstSpan b) {
      subtract(a, b, difference);
      const double distance = manifold_.norm(x_, difference);
      return std::isnan(distance) ? kInfinity : distance;
    };
    std::vector<Quotient> quotients;
    for (int k = 0; k < kSteps; ++k) {
      if (!difference_gradient(0.1 * length * std::pow(kStepRatio, -k), quotient)) continue;
      quotients.push_back({apart(quotient, expected), quotients.empty() ? kInfinity : apart(quotient, last)});
      std::swap(quotient, last);
    }
    const double error = proven_error(quotients);
    const double rounding = objective_.cost_noise(x_) / (negligible * length * length);
    return error > negligible * size + rounding ? error / std::max(size, error) : 0;
  }

 private:
  // Whether the Hessian follows from the derivative of the gradient's array.
  bool has_connection() const {
    return !objective_.problem().riemannian_derivatives || manifold_.has(kEuclideanMetric);
  }

  void keep_part_along_gradient(Span v) const {
    const double length = x_.gradient_norm;
    scale(length > 0 ? manifold_.inner(x_, x_.gradient, v) / length / length : 0, x_.gradient, v);
  }

  // Hv by central differences. With no connection, its part along the gradient, from the change in the gradient's norm.
  bool difference_gradient(double h, Span out) {
    Iterate ahead(manifold_);
    Iterate behind(manifold_);
    if (!manifold_.retract(x_, v_, h, ahead.rewrite()) || !objective_.evaluate(ahead)) return false;
    if (!manifold_.retract(x_, v_, -h, behind.rewrite()) || !objective_.evaluate(behind)) return false;
    if (!has_connection()) {
      const double sum = ahead.gradient_norm + behind.gradient_norm;
      const double length = x_.gradient_norm;
      scale((ahead.gradient_norm - behind.gradient_norm) / length * (sum / length) / (4 * h), x_.gradient, out);
      return length > 0;
    }
    const bool is_riemannian = objective_.problem().riemannian_derivatives;
    const Span change = is_riemannian ? ahead.gradient : ahead.euclidean_gradient;
    subtract(change, is_riemannian ? behind.gradient : behind.euclidean_gradient, change);
    scale(1 / (2 * h), change, change);
    is_riemannian ? manifold_.project(x_, change, out) : manifold_.hessian(x_, x_.euclidean_gradient, change, v_, out);
    return true;
  }

  // Along a curve that is no geodesic to second order, the gradient adds to the second derivative of the cost. Without
  // exp or such a retraction, that part is measured from the curve's acceleration.
  double acceleration_term() {
    if (manifold_.has(kExp) || manifold_.has(kSecondOrderRetraction)) return 0;
    const bool is_embedded = manifold_.has(kEuclideanMetric);
    if (!is_embedded && objective_.problem().riemannian_derivatives) return 0;
    const double h = 1e-4 * objective_.length_scale(x_);
    PointBuffer y(manifold_);
    Buffer difference(manifold_.size());
    double sum = 0;
    for (const double t : {h, -h}) {
      if (!manifold_.retract(x_, v_, t, y.writable())) return 0;
      subtract(y.values(), x_.values(), difference);
      sum += dot(is_embedded ? x_.gradient : x_.euclidean_gradient, difference);
    }
    if (is_embedded) return sum / (h * h);
    // A geodesic's own acceleration in the arrays shows in the Hessian of a linear function.
    manifold_.hessian(x_, x_.euclidean_gradient, Buffer(manifold_.size()), v_, difference);
    return sum / (h * h) - manifold_.inner(x_, v_, difference);
  }

  double slope_of_cost(double curvature) {
    const double slope = manifold_.inner(x_, x_.gradient, v_);
    if (curvature != 0) curvature += acceleration_term();
    const double length = objective_.length_scale(x_);
    Iterate y(manifold_);
    const auto error_at = [&](double t) {
      const bool moved =
          manifold_.has(kExp) ? manifold_.exp(x_, v_, t, y.rewrite()) : manifold_.retract(x_, v_, t, y.rewrite());
      if (!moved || !objective_.evaluate_cost(y)) return kNaN;
      return y.smooth_cost - x_.smooth_cost - t * (slope + t * curvature / 2);
    };
    // Where the cost and gradient vanish, what rounds is the variation of the cost.
    const double variation = std::abs(error_at(0.1 * length));
    const double noise = (is_single() ? 1 : 16) * objective_.cost_noise(x_) +
                         (std::isfinite(variation) ? std::max(1e-12, 16 * objective_.cost_precision()) * variation : 0);
    return taylor_slope(0.25 * length, noise, error_at);
  }

  Objective objective_;
  const Manifold& manifold_;
  Random random_;
  Iterate x_;
  Buffer v_;
};

std::string describe_slope(double slope, int order) {
  if (slope == kInfinity) return "its Taylor model is exact to rounding";
  return text("the error of its Taylor model has slope ", std::round(slope * 100) / 100, ", and should have ",
              order + 1);
}

}  // namespace

DerivativeCheck check_derivative(const Problem& problem, int order, ConstSpan x, std::uint64_t seed) {
  if (!problem.has_smooth_part() || !problem.has_exact_objective()) {
    fail(Status::kInvalidState,
         "the problem has no objective to check; set one, or a batch objective with a finite sum");
  }
  if (order == 2 && !Objective(problem).has_hessian()) {
    fail(Status::kInvalidState, "the problem has no Hessian to check, or its manifold cannot convert one");
  }
  Checker checker(problem, x, seed);
  const double first = checker.gradient_slope();
  const bool gradient_passed = first > 1.7;
  if (order == 1 || !gradient_passed) {
    return {gradient_passed, first,
            text("the gradient looks ", gradient_passed ? "right: " : "wrong: ", describe_slope(first, 1),
                 checker.is_single() ? "; the objective has only single precision (float32)" : "")};
  }
  double asymmetry = 0;
  const double second = checker.hessian_slope(asymmetry);
  if (asymmetry > (checker.is_single() ? 1e-3 : 1e-7)) {
    return {false, second, text("the Hessian looks wrong: it is not symmetric, by a relative ", asymmetry)};
  }
  if (const double error = second > 2.7 ? checker.hessian_error() : 0; error > 0) {
    // The cost's error has this slope too, at steps too short to show it.
    return {false, 2,
            text("the Hessian looks wrong: it differs from the change in the gradient by a relative ", error)};
  }
  return {second > 2.7, second,
          text("the Hessian looks ", second > 2.7 ? "right: " : "wrong: ", describe_slope(second, 2))};
}

}  // namespace rmopt

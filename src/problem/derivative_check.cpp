#include "problem/derivative_check.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/vector.hpp"
#include "problem/differences.hpp"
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
  }

  double gradient_slope() { return slope_of_cost(0); }

  // The cost shows only v·Hv, so a Hessian must also be symmetric to be right.
  double hessian_slope(double& asymmetry) {
    Buffer u(manifold_.size());
    Buffer hu(manifold_.size());
    Buffer hv(manifold_.size());
    manifold_.random_tangent(random_, x_, u);
    require(objective_.hessian(x_, u, hu) && objective_.hessian(x_, v_, hv) && std::isfinite(norm(hu) + norm(hv)),
            "the Hessian has no finite value at x; check at another point");
    const double size = manifold_.norm(x_, hu) + manifold_.norm(x_, hv) + objective_.cost_noise(x_) * 1e8;
    asymmetry = size > 0 ? std::abs(manifold_.inner(x_, u, hv) - manifold_.inner(x_, v_, hu)) / size : 0;
    return slope_of_cost(manifold_.inner(x_, v_, hv));
  }

 private:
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
    const double noise = 16 * objective_.cost_noise(x_) + (std::isfinite(variation) ? 1e-12 * variation : 0);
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
            text("the gradient looks ", gradient_passed ? "right: " : "wrong: ", describe_slope(first, 1))};
  }
  double asymmetry = 0;
  const double second = checker.hessian_slope(asymmetry);
  if (asymmetry > 1e-7) {
    return {false, second, text("the Hessian looks wrong: it is not symmetric, by a relative ", asymmetry)};
  }
  return {second > 2.7, second,
          text("the Hessian looks ", second > 2.7 ? "right: " : "wrong: ", describe_slope(second, 2))};
}

}  // namespace rmopt

#include <algorithm>
#include <cmath>

#include "linalg/runtime/parallel.hpp"
#include "linalg/vector.hpp"
#include "solvers/steps/newton/newton_step.hpp"

namespace rmopt {
namespace {

// The residual must fall at least this far, and need not fall further than that, where differences lose their digits.
constexpr double kShallowest = 1e-2;
constexpr double kDeepest = 1e-6;
// This many products are cheap on any problem, and are spent on going deeper than the limits ask.
constexpr Index kCheapProducts = 16;
// A step that still grew by more than this over the second half of the solve has not found its length.
constexpr double kSettledGrowth = 1.25;
// Relative to the largest curvature seen. A flat direction has a negative one of the size of the gradient.
constexpr double kClearlyNegative = 1e-5;

// Conjugate gradients on H s = b. The step itself is the caller's.
class Recurrence {
 public:
  Recurrence(NewtonSystem& system, Precondition precondition, ConstSpan b, Scratch& scratch)
      : system_(system),
        precondition_(precondition),
        residual_(scratch.vector(b.size())),
        direction_(scratch.vector(b.size())),
        product_(scratch.vector(b.size())),
        preconditioned_(scratch.vector(b.size())) {
    copy(b, residual_);
    first_square_ = update_square();
    first_plain_square_ = system.inner(b, b);
    copy(preconditioned_, direction_);
  }

  ConstSpan residual() const { return residual_; }
  ConstSpan direction() const { return direction_; }
  double measure() { return system_.apply(direction_, product_); }
  double measure_by_given_hessian() { return system_.apply_given(direction_, product_); }
  double slope() const { return system_.inner(residual_, direction_); }

  // These three look at both norms, since a few entries can dominate either: stiff ones the plain norm, and those that
  // a preconditioner overrates the other. The right-hand side is in this `unit`.
  double relative_residual() const {
    if (!(first_square_ > 0)) return 0;
    return std::sqrt(std::max(square_ / first_square_, system_.inner(residual_, residual_) / first_plain_square_));
  }
  bool is_rounding(double unit) const {
    return unit * system_.over_rounding(residual_, preconditioned_) <= 1 &&
           unit * system_.over_rounding(residual_, residual_) <= 1;
  }
  // The rounding of the products piles up in the residual. Where the Hessian is singular, going on would diverge.
  bool is_spent(double unit) const { return is_rounding(unit / (1 + unit * drift_)); }

  // Making the new direction conjugate to the last one outright suits products that are a little wrong.
  void advance(double curvature) {
    const double step = slope() / curvature;
    add_scaled(-step, product_, residual_);
    drift_ = std::hypot(drift_, step * system_.product_noise(direction_));
    update_square();
    combine(1, preconditioned_, -system_.inner(preconditioned_, product_) / curvature, direction_, direction_);
  }

 private:
  double update_square() {
    precondition_(residual_, preconditioned_);
    square_ = system_.inner(residual_, preconditioned_);
    if (square_ > 0) return square_;
    copy(residual_, preconditioned_);
    return square_ = system_.inner(residual_, residual_);
  }

  NewtonSystem& system_;
  Precondition precondition_;
  const Span residual_;
  const Span direction_;
  const Span product_;
  const Span preconditioned_;
  double drift_ = 0;
  double square_ = 0;
  double first_square_ = 0;
  double first_plain_square_ = 0;
};

// An entry in a tiny unit is lost in any norm of the residual. It shows as one that the solve has never changed.
// `waiting` holds those entries as they first were, and 0 for the others. Returns whether any is left.
bool any_entry_waits(ConstSpan residual, Span waiting) {
  double count = 0;
  sum_over_rows(waiting.size(), 0, {&count, 1}, [&](Index first, Index rows, double* partial) {
    for (Index i = first; i < first + rows; ++i) {
      if (2 * std::abs(residual[i] - waiting[i]) >= std::abs(waiting[i])) waiting[i] = 0;
      *partial += waiting[i] != 0 ? 1 : 0;
    }
  });
  return count > 0;
}

}  // namespace

void solve_iteratively(NewtonSystem& system, Precondition precondition, const SolveLimits& limits, NewtonStep& result) {
  const Units& units = system.units();
  // The solve runs on a gradient of norm 1, so that no square leaves the range of a double.
  const double size = units.norm(system.gradient());
  result.is_finished = size == 0;
  if (!std::isnormal(size)) return;
  Scratch scratch;
  const Span waiting = scratch.vector(system.size());
  scale(-1 / size, system.gradient(), waiting);
  Recurrence cg(system, precondition, waiting, scratch);
  for (Index i = 0; i < waiting.size(); ++i) waiting[i] = units.has_own_size(i) ? waiting[i] : 0;

  // The error at the last two powers of √2, and so at about half of the solve.
  double earlier_errors[2] = {0, 0};
  Index next_mark = 1;
  for (Index products = 1;; ++products) {
    const double curvature = cg.measure();
    if (!std::isfinite(curvature)) return;
    const double slope = size * cg.slope();
    if (std::abs(curvature) <= system.least_curvature(cg.direction())) {
      if (std::abs(slope) <= system.slope_noise(cg.direction())) {
        result.is_rounding = products == 1 && cg.is_rounding(size);
        result.is_finished = cg.is_spent(size) || cg.relative_residual() <= kShallowest;
        result.ran_out = !result.is_finished;
        return;
      }
      result.is_finished = true;
      // Nothing ends this step but the size of the point.
      const double t = std::copysign(units.length() / units.norm(cg.direction()), slope);
      add_scaled(t, cg.direction(), result.step);
      result.decrease += t * slope / 2;
      return;
    }
    add_scaled(slope / std::abs(curvature), cg.direction(), result.step);
    if (products == 1) result.is_rounding = cg.is_rounding(size);
    if (!result.is_rounding) result.decrease += slope * (slope / std::abs(curvature)) / 2;
    cg.advance(curvature);
    result.residual = cg.relative_residual();

    const double error = units.error(result.step);
    result.hidden_error = cg.is_rounding(size) ? 0 : units.error(limits.softness * size * units.norm(cg.residual()));
    const double target =
        products < kCheapProducts ? kDeepest : std::clamp(limits.remainder / error, kDeepest, kShallowest);
    const bool is_solved = result.residual <= kDeepest || cg.is_spent(size) ||
                           (result.residual <= target && result.hidden_error <= limits.hidden_error &&
                            error <= kSettledGrowth * earlier_errors[0]);
    const bool has_waiting_entries = any_entry_waits(cg.residual(), waiting);
    result.is_finished = is_solved && !has_waiting_entries;
    const bool has_failed = error > limits.largest_error;
    if (result.is_finished || (has_failed && result.residual <= kShallowest && !has_waiting_entries)) return;
    if (products >= (has_failed ? limits.products_after_failure : limits.products) || result.residual <= kEpsilon) {
      result.ran_out = !has_failed || products > kCheapProducts;
      return;
    }
    if (products < next_mark) continue;
    earlier_errors[0] = std::exchange(earlier_errors[1], error);
    next_mark = std::max(products + 1, products * 10 / 7);
  }
}

void look_for_escape(NewtonSystem& system, Index products, Escape& escape) {
  const Units& units = system.units();
  Scratch scratch;
  Random random(0, kProbeStream);
  random.fill_normal(escape.direction);
  system.project(escape.direction);
  const auto plain = [](ConstSpan residual, Span out) { copy(residual, out); };
  Recurrence cg(system, plain, escape.direction, scratch);
  double largest = 0;
  for (Index k = 0; k < products && cg.relative_residual() > kDeepest; ++k) {
    const double curvature = cg.measure_by_given_hessian();
    const double length = units.norm(cg.direction());
    if (!(std::abs(curvature) > system.least_curvature(cg.direction()))) return;
    largest = std::max(largest, curvature / (length * length));
    if (curvature / (length * length) < -kClearlyNegative * largest) {
      const double sign = system.inner(cg.direction(), system.gradient()) > 0 ? -1 : 1;
      scale(sign * units.length() / length, cg.direction(), escape.direction);
      escape.curvature = curvature * std::pow(units.length() / length, 2);
      return;
    }
    cg.advance(curvature);
  }
}

}  // namespace rmopt

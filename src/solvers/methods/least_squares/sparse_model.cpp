#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/sparse/normal_factor.hpp"
#include "linalg/vector.hpp"
#include "solvers/methods/least_squares/linear_model.hpp"
#include "solvers/methods/least_squares/sparse_jacobian.hpp"

namespace rmopt {
namespace {

// The normal equations, with a sparse Cholesky factor if there can be one.
class SparseModel final : public LinearModel {
 public:
  SparseModel(Objective& objective, TangentBasis basis, bool factorises)
      : LinearModel(objective, std::move(basis)),
        jacobian_(losses_, basis_, manifold_.size()),
        factor_(factorises ? NormalFactor::analyse(jacobian_.matrix()) : nullptr) {
    basis_.allocate();
  }

  void reset() override {
    LinearModel::reset();
    lambda_ = 0;
    if (factor_) factor_->forget();
  }

  void apply(ConstSpan step, Span out) override { jacobian_.matrix().apply(step, out); }
  void apply_adjoint(ConstSpan w, Span out) override { jacobian_.matrix().apply_adjoint(w, out); }

  // Newton's method on 1 / length(λ), from the λ of the last step. Each λ may cost a factorisation, so a length within
  // a factor of two of the radius will do.
  Solution solve(ConstSpan target, ConstSpan scales, double radius, Effort effort, Span step) override {
    constexpr int kMostDampings = 8;
    constexpr double kLongest = 1.5;
    constexpr double kShortest = 0.5;
    if (!factor_) return LinearModel::solve(target, scales, radius, effort, step);
    if (radius == kInfinity) return {false, solve_with(0, target, scales, effort, step)};
    for (int k = 1;; ++k) {
      const bool is_solved = solve_with(lambda_, target, scales, effort, step);
      const double length = scaled_norm(scales, step);
      const bool fits = length <= kLongest * radius && (lambda_ == 0 || length >= kShortest * radius);
      if (fits || k == kMostDampings || !std::isnormal(length)) {
        const bool is_too_long = length > kLongest * radius;
        if (is_too_long) scale(radius / length, step, step);
        return {lambda_ > 0 || is_too_long, is_solved};
      }
      lambda_ = std::max(lambda_ + (length / radius - 1) / sensitivity(scales, step, length), 0.0);
    }
  }

  bool solve_again(ConstSpan target, ConstSpan scales, Span step) override {
    return factor_ && solve_with(lambda_, target, scales, Effort::kRough, step);
  }

  bool solve_normal(ConstSpan b, Span z) override {
    constexpr double kCovarianceFall = 1e-10;
    if (!factor_) return LinearModel::solve_normal(b, z);
    Scratch scratch;
    const Span damping = scratch.vector(z.size());
    fill(damping, 0);
    return factor_->solve(damping, b, kCovarianceFall, 0, z).is_solved && solves_normal(b, z);
  }

  Index factorisations() const override { return factor_ ? factor_->factorisations() : 0; }

  Index scratch_size() const override {
    const Index widest = jacobian_.matrix().widest_panel();
    return LinearModel::scratch_size() + padded(2 * widest) + (factor_ ? padded(widest * widest) : 0);
  }

 private:
  void load(Point x, Span squared_norms) override {
    basis_.move_to(x);
    jacobian_.load(losses_, basis_, row_weights_);
    jacobian_.matrix().squared_column_norms(squared_norms);
    if (factor_) factor_->mark_stale();
  }

  void apply_normal(ConstSpan v, Span out) override { jacobian_.matrix().apply_normal(v, out); }

  bool solve_with(double lambda, ConstSpan target, ConstSpan scales, Effort effort, Span step) {
    // With a factor, the residual measures the error of the step in the model's own norm. A Gauss–Newton step is
    // seldom much nearer than the first of these to the true Newton step. The second gives its length to two digits.
    constexpr double kRoughError = 0.1;
    constexpr double kFinishedError = 0.01;
    // Rounding along a null direction is measured at one pinned unknown, which magnifies it.
    constexpr double kRounding = 1e3 * kEpsilon;
    Scratch scratch;
    const Span b = scratch.vector(step.size());
    const Span damping = scratch.vector(step.size());
    write_descent(target, b);
    write_damping(lambda, scales, damping);
    const double error = effort == Effort::kRough ? kRoughError : kFinishedError;
    const CgOutcome outcome = factor_->solve(damping, b, error, std::max(kRounding, accuracy_) * norm(target), step);
    iterations_ += outcome.iterations;
    return outcome.is_solved;
  }

  // −d log(length) / dλ, with the latest factor for the inverse of the matrix.
  double sensitivity(ConstSpan scales, ConstSpan step, double length) {
    Scratch scratch;
    const Span pull = scratch.vector(step.size());
    for (Index j = 0; j < step.size(); ++j)
      pull[j] = scales[j] == kHeld ? 0 : scales[j] * (scales[j] * step[j] / length);
    return factor_->inverse_form(pull);
  }

  SparseJacobian jacobian_;
  std::unique_ptr<NormalFactor> factor_;
  double lambda_ = 0;
};

}  // namespace

std::unique_ptr<LinearModel> make_sparse_model(Objective& objective, TangentBasis basis, bool factorises) {
  return std::make_unique<SparseModel>(objective, std::move(basis), factorises);
}

}  // namespace rmopt

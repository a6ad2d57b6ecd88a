#include <algorithm>
#include <cmath>
#include <optional>

#include "linalg/vector.hpp"
#include "solvers/steps/prox/block_prox.hpp"
#include "solvers/steps/prox/normal_space.hpp"

namespace rmopt {
namespace {

// Beyond this many columns, forming the Newton matrix costs more than conjugate gradients do.
constexpr Index kMostExplicitColumns = 16;
constexpr Index kMaxIterations = 60;

// For a normal n, the prox point is z = prox(x − t g + n). The solution is the n that makes z − x a tangent. The normal
// part E of z − x is the gradient of a convex function of n, whose Hessian is the prox's Jacobian between normals.
class SemismoothNewton final : public BlockProx {
 public:
  SemismoothNewton(const Manifold& manifold, const TermPtr& term)
      : BlockProx(manifold, term),
        normals_(manifold),
        has_structure_(manifold.has(kOrthonormalColumns) && term->is_l1()) {
    if (has_structure_ && manifold.shape().cols <= kMostExplicitColumns) {
      matrix_.emplace(manifold.shape().cols);
    }
  }

  void reset() override { has_factor_ = false; }

  Outcome solve(const Task& task) override {
    Scratch scratch;
    State state{task, scratch.vector(manifold_.size()), scratch.vector(normals_.size())};
    const Span move = scratch.vector(normals_.size());
    const double size = norm(task.x.values);

    normals_.coordinates(task.x, task.multiplier, move);
    scale(task.step, move, move);
    combine(1, task.x.values, -task.step, task.gradient, state.argument);
    shift(state, move);
    const double pull = distance(state.argument, task.prox_point);
    const double rounding = 2 * kEpsilon * (size + pull);

    Outcome outcome;
    for (double least = state.error; outcome.iterations < kMaxIterations; ++outcome.iterations) {
      const double length = norm(task.direction);
      if (!(state.error > std::max(task.allowed_error(length, pull), rounding))) break;
      const double before = state.error;
      // Where the Jacobian is singular, the step is then about as long as the zone that the prox flattens.
      write_newton_step(state, std::min(0.1, std::max(state.error / (pull + state.error), 1e-11)), move);
      const bool is_full = search(state, move, least);
      has_factor_ = has_factor_ && is_full && state.error < 0.1 * before;
      least = std::min(least, state.error);
      if (state.error > 0.5 * before && state.error < 50 * rounding) break;
    }

    combine(1 / task.step, state.argument, -1 / task.step, task.prox_point, task.multiplier);
    scale(-1, state.excess, move);
    normals_.add(task.x, task.direction, move, task.direction);
    outcome.error = state.error;
    return outcome;
  }

 private:
  struct State {
    const Task& task;  // Its direction holds z − x.
    Span argument;     // Of the prox.
    Span excess;       // E.
    double error = 0;  // ‖E‖.
  };

  void shift(State& state, ConstSpan move) const {
    const Task& task = state.task;
    normals_.add(task.x, state.argument, move, state.argument);
    term_->prox(state.argument, task.step, task.prox_point);
    subtract(task.prox_point, task.x.values, task.direction);
    normals_.coordinates(task.x, task.direction, state.excess);
    state.error = norm(state.excess);
  }

  // X and the zeros change little from one solve to the next, so a factorisation serves until it stops working well.
  void write_newton_step(const State& state, double damping, Span move) {
    if (matrix_ && (has_factor_ || factorise(state, damping))) {
      matrix_->solve(state.excess, move);
    } else {
      conjugate_gradients(state, damping, move);
    }
    scale(-1, move, move);
  }

  MatrixView<const double> as_columns(ConstSpan array) const {
    return as_const_matrix(array, manifold_.shape().rows, manifold_.shape().cols);
  }

  // The diagonal of the prox's Jacobian, which for l1 is all of it.
  MatrixView<const double> slopes(Scratch& scratch, const State& state) const {
    const Span ones = scratch.vector(manifold_.size());
    const Span diagonal = scratch.vector(manifold_.size());
    fill(ones, 1);
    term_->prox_derivative(state.argument, state.task.step, ones, diagonal);
    return as_columns(diagonal);
  }

  bool factorise(const State& state, double damping) {
    Scratch scratch;
    has_factor_ = matrix_->factorise(as_columns(state.task.x.values), slopes(scratch, state), damping);
    return has_factor_;
  }

  void conjugate_gradients(const State& state, double damping, Span out) const {
    constexpr int kMaxSteps = 50;
    Scratch scratch;
    const Span residual = scratch.vector(out.size());
    const Span direction = scratch.vector(out.size());
    const Span work = scratch.vector(out.size());
    const Span weights = scratch.vector(out.size());
    const Span normal = scratch.vector(manifold_.size());
    const Span image = scratch.vector(manifold_.size());
    fill(weights, 1);
    if (has_structure_) {
      invert_newton_diagonal(as_columns(state.task.x.values), slopes(scratch, state), damping, weights);
    }
    scale(1 / state.error, state.excess, residual);
    fill(direction, 0);
    fill(out, 0);
    double square = 1;
    for (int k = 0; k < kMaxSteps && squared_norm(residual) > 1e-4; ++k) {
      for (Index i = 0; i < work.size(); ++i) work[i] = weights[i] * residual[i];
      const double previous = std::exchange(square, dot(residual, work));
      combine(1, work, square / previous, direction, direction);
      normals_.add(state.task.x, {}, direction, normal);
      term_->prox_derivative(state.argument, state.task.step, normal, image);
      normals_.coordinates(state.task.x, image, work);
      add_scaled(damping, direction, work);
      const double curvature = dot(direction, work);
      // A Jacobian from finite differences need not be positive.
      if (!(curvature > 0)) return k == 0 ? copy(state.excess, out) : void();
      add_scaled(state.error * square / curvature, direction, out);
      add_scaled(-square / curvature, work, residual);
    }
  }

  // Moves along `move`, and says whether it went all the way. The slope E·move rises along it, so any point where that
  // is still negative is lower; unlike the function itself, the slope keeps its digits.
  bool search(State& state, ConstSpan move, double least_error) const {
    constexpr int kMaxTrials = 30;
    Scratch scratch;
    const Span part = scratch.vector(move.size());
    const double first_slope = dot(state.excess, move);
    double low = 0;
    double low_slope = first_slope;
    double high = 1;
    double high_slope = 0;
    double at = 0;
    double next = 1;
    for (int trial = 0; trial < kMaxTrials; ++trial) {
      scale(next - at, move, part);
      at = next;
      shift(state, part);
      const double slope = dot(state.excess, move);
      if (state.error <= 0.5 * least_error || !(slope > 0 || (trial > 0 && slope < 0.7 * first_slope)))
        return trial == 0;
      (slope > 0 ? high : low) = at;
      (slope > 0 ? high_slope : low_slope) = slope;
      // It aims a little short of the root, to land on the side that is known to be lower.
      next = low + (high - low) * std::clamp((0.1 * first_slope - low_slope) / (high_slope - low_slope), 0.2, 0.9);
    }
    scale(low - at, move, part);
    shift(state, part);
    return false;
  }

  NormalSpace normals_;
  bool has_structure_;  // Whether the Newton matrix has the form of NewtonMatrix.
  std::optional<NewtonMatrix> matrix_;
  bool has_factor_ = false;
};

}  // namespace

std::unique_ptr<BlockProx> newton_prox(const Manifold& manifold, const TermPtr& term) {
  return std::make_unique<SemismoothNewton>(manifold, term);
}

}  // namespace rmopt

#include "solvers/steps/prox/normal_newton.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// A factorisation takes p⁶ / 24 operations, and a step of conjugate gradients 4 n p². Where columns hardly share rows,
// a solve takes dozens of those steps.
bool is_worth_factorising(const Shape& shape) {
  constexpr double kStepsSaved = 16;
  return shape.cols <= 16 || std::pow(shape.cols, 4) / 24 <= kStepsSaved * 4 * static_cast<double>(shape.rows);
}

}  // namespace

NormalNewton::NormalNewton(const Manifold& manifold, Slopes slopes)
    : manifold_(manifold),
      normals_(manifold),
      has_diagonal_(slopes != Slopes::kNothing && manifold.has(kOrthonormalColumns) && !manifold.shape().is_complex) {
  if (has_diagonal_ && slopes == Slopes::kAll && is_worth_factorising(manifold.shape())) {
    matrix_.emplace(manifold.shape().cols);
  }
}

Index NormalNewton::solve(const Task& task) {
  constexpr Index kMaxIterations = 60;
  Scratch scratch;
  const Span move = scratch.vector(normals_.size());
  normals_.coordinates(task.x, task.step, task.excess);
  double error = norm(task.excess);
  Index iterations = 0;
  for (double least = error; iterations < kMaxIterations; ++iterations) {
    if (!(error > std::max(task.allowed_error(), task.rounding))) break;
    const double before = error;
    // Where the derivative is singular, the move is then about as long as the zone that the prox flattens.
    const double damping = std::min(0.1, std::max(error / (task.pull + error), 1e-11));
    if (!has_factor_) factorise(task.x, task.response, damping);
    solve_linear(task.x, task.response, damping, 1e-2, task.excess, move);
    scale(-1, move, move);
    const bool is_full = search(task, move, least);
    error = norm(task.excess);
    has_factor_ = has_factor_ && is_full && error < 0.1 * before;
    least = std::min(least, error);
    if (error > 0.5 * before && error < 50 * task.rounding) break;
  }
  return iterations;
}

MatrixView<const double> NormalNewton::as_columns(ConstSpan array) const {
  return as_const_matrix(array, manifold_.shape().rows, manifold_.shape().cols);
}

// The damping is a part of the diagonal that the Hessian would have if no entry were held.
Span NormalNewton::scaled_damping(Scratch& scratch, Point x, const ProxResponse& response, double damping) const {
  const Span out = scratch.vector(normals_.size());
  const ConstSpan slopes = response.free_slopes();
  if (has_diagonal_ && !slopes.empty()) {
    write_newton_diagonal(as_columns(x.values), as_columns(slopes), out);
    scale(damping, out, out);
  } else {
    fill(out, slopes.empty() ? damping : damping * slopes[0]);
  }
  return out;
}

void NormalNewton::factorise(Point x, const ProxResponse& response, double damping) {
  if (!matrix_) return;
  Scratch scratch;
  const Span slopes = scratch.vector(manifold_.size());
  response.write_slopes(slopes);
  const ConstSpan shifts = scaled_damping(scratch, x, response, damping);
  has_factor_ = matrix_->factorise(as_columns(x.values), as_columns(slopes), shifts);
}

void NormalNewton::solve_linear(Point x, const ProxResponse& response, double damping, double accuracy, ConstSpan image,
                                Span out) const {
  if (has_factor_) return matrix_->solve(image, out);
  constexpr int kMaxSteps = 50;
  Scratch scratch;
  const Span residual = scratch.vector(out.size());
  const Span direction = scratch.vector(out.size());
  const Span work = scratch.vector(out.size());
  const Span diagonal = scratch.vector(out.size());
  const Span normal = scratch.vector(manifold_.size());
  const Span change = scratch.vector(manifold_.size());
  const ConstSpan shifts = scaled_damping(scratch, x, response, damping);
  if (has_diagonal_) {
    response.write_slopes(change);
    write_newton_diagonal(as_columns(x.values), as_columns(change), diagonal);
    add_scaled(1, shifts, diagonal);
  } else {
    scale(1 / damping, shifts, diagonal);
  }
  fill(direction, 0);
  fill(out, 0);
  const double size = norm(image);
  if (size == 0) return;
  scale(1 / size, image, residual);
  double square = 1;
  for (int k = 0; k < kMaxSteps && norm(residual) > accuracy; ++k) {
    for (Index i = 0; i < work.size(); ++i) work[i] = residual[i] / diagonal[i];
    const double previous = std::exchange(square, dot(residual, work));
    combine(1, work, square / previous, direction, direction);
    normals_.add(x, {}, direction, normal);
    response.differentiate(normal, change);
    normals_.coordinates(x, change, work);
    for (Index i = 0; i < work.size(); ++i) work[i] += shifts[i] * direction[i];
    const double curvature = dot(direction, work);
    // A derivative from finite differences need not be positive.
    if (!(curvature > 0)) return k == 0 ? copy(image, out) : void();
    add_scaled(size * square / curvature, direction, out);
    add_scaled(-square / curvature, work, residual);
  }
}

// Moves along `move`, and says whether it went all the way. The slope E·move rises along it, so any point where that
// is still negative is lower; unlike the function itself, the slope keeps its digits.
//
// Where the derivative is singular the slope is flat up to a kink and steep beyond it. A secant across the kink would
// creep towards it, but the line through two trials beyond it leads just past it, where the next iteration sees it.
bool NormalNewton::search(const Task& task, ConstSpan move, double least_error) const {
  constexpr int kMaxTrials = 30;
  struct Trial {
    double at;
    double slope;
  };
  Scratch scratch;
  const Span normal = scratch.vector(manifold_.size());
  normals_.add(task.x, {}, move, normal);
  const double first_slope = dot(task.excess, move);
  Trial last{0, first_slope};
  const auto go_to = [&](double at) {
    add_scaled(at - last.at, normal, task.input);
    task.response.respond(task.input, task.step);
    last = {at, dot(task.step, normal)};
  };
  go_to(1);
  normals_.coordinates(task.x, task.step, task.excess);
  if (!(last.slope > 0) || norm(task.excess) <= 0.5 * least_error) return true;

  // It aims a little short of the root, to land on the side that is known to be lower.
  const auto root = [&](const Trial& a, const Trial& b) {
    return a.at + (b.at - a.at) * (0.1 * first_slope - a.slope) / (b.slope - a.slope);
  };
  Trial low{0, first_slope};
  Trial high = last;
  Trial higher{kNaN, kNaN};
  for (int count = 0; count < kMaxTrials && (last.slope > 0 || last.slope < 0.7 * first_slope); ++count) {
    double next = root(high, higher);
    if (!(next > low.at && next < high.at)) {
      next = std::clamp(root(low, high), 0.8 * low.at + 0.2 * high.at, 0.1 * low.at + 0.9 * high.at);
    }
    go_to(next);
    if (last.slope > 0) higher = high;
    (last.slope > 0 ? high : low) = last;
  }
  if (last.slope > 0) go_to(low.at);
  normals_.coordinates(task.x, task.step, task.excess);
  return false;
}

}  // namespace rmopt

#include "solvers/methods/active_set/entry_steps.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Below this a curvature counts as none, and its inverse still leaves room to multiply.
constexpr double kSmallest = 1e-280;

// Enough steps that the scatter of single entries of y averages out.
constexpr Index kStepsInASum = 10;

// An entry whose gradient has hardly changed would get an enormous step. None may promise to lower the cost by more
// than this many times what the last step did.
constexpr double kMostGain = 100;

// A gradient that changes in an entry for the first time makes the diagonal look absurd, and must not count for more
// than a fit that is seven times worse.
constexpr double kWorstMisfit = 2;

}  // namespace

void EntrySteps::clear() {
  fill(recent_, 0);
  fill(older_, 0);
  count_ = 0;
  advantage_ = 0;
}

// A diagonal B fits a secant the worse, the larger (s·Bs)(y·B⁻¹y) is. That is (s·y)² for a perfect fit.
void EntrySteps::compare_fits(const Faces& faces, ConstSpan step, ConstSpan change_squares, double change_square) {
  Scratch scratch;
  const Span step_squares = scratch.vector(step.size());
  const Span diagonal = scratch.vector(step.size());
  faces.write_squares(step, step_squares);
  combine(1, recent_, 1, older_, diagonal);
  const double step_ratio = faces.inner(step, step) / dot(step_squares, diagonal);
  for (double& entry : diagonal) entry = 1 / (entry + kSmallest);
  const double gain = std::log(step_ratio * change_square / dot(change_squares, diagonal));
  if (std::isfinite(gain)) advantage_ += (std::max(gain, -kWorstMisfit) - advantage_) / kStepsInASum;
}

bool EntrySteps::learn(Faces& faces, ConstSpan step, ConstSpan change, double curvature, bool has_landed) {
  Scratch scratch;
  const Span squares = scratch.vector(change.size());
  const Span free_squares = scratch.vector(change.size());
  const ConstSpan is_free = faces.is_free();
  for (Index i = 0; i < change.size(); ++i) squares[i] = is_free[i] * change[i];
  for (Index i = 0; !has_landed && i < change.size(); ++i)
    squares[i] = faces.landing()[i] != 0 ? change[i] : squares[i];
  const double free_square = faces.inner(squares, squares);
  faces.write_squares(squares, free_squares);
  compare_fits(faces, step, free_squares, free_square);

  if (count_ >= kStepsInASum) {
    std::swap(recent_, older_);
    fill(recent_, 0);
    count_ = 0;
  }
  ++count_;
  faces.write_squares(change, squares);
  add_scaled(1 / curvature, squares, recent_);
  if (!(advantage_ > 0)) {
    const double common = curvature / free_square;
    if (std::isnormal(common)) fill(faces.steps(), common);
    return std::isnormal(common);
  }
  const Span inverses = scratch.vector(change.size());
  for (Index i = 0; i < change.size(); ++i) inverses[i] = 1 / (recent_[i] + older_[i] + kSmallest);
  const double factor = curvature / dot(free_squares, inverses);
  if (!(factor > 0 && factor < kInfinity)) return false;

  combine(1, faces.residual(), 1, change, squares);
  faces.write_squares(squares, squares);
  const Span steps = faces.steps();
  const double most_gain = kMostGain * curvature;
  for (Index i = 0; i < change.size(); ++i) {
    // An entry that has shown neither a slope nor a curvature keeps its step.
    const double own = std::min(factor * inverses[i], most_gain / squares[i]);
    steps[i] = squares[i] > 0 || inverses[i] < 1 / kSmallest ? std::max(own, kSmallest) : steps[i];
  }
  return true;
}

}  // namespace rmopt

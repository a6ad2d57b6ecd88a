#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/steps/prox/block_prox.hpp"

namespace rmopt {
namespace {

// A multiplier s gives the step v(s) = −t (g + G s), where G turns a Euclidean gradient into a Riemannian one. The dual
// function has the gradient x + v(s), less that of the conjugate of h, whose prox follows from that of h.
class DualAscent final : public BlockProx {
 public:
  using BlockProx::BlockProx;

  Outcome solve(const Task& task) override {
    constexpr Index kMaxIterations = 500;
    const Index size = manifold_.size();
    Scratch scratch;
    const Span s = task.multiplier;
    const Span v = task.direction;
    const Span ahead_s = scratch.vector(size);
    const Span ahead_v = scratch.vector(size);
    const Span new_s = scratch.vector(size);
    const Span new_v = scratch.vector(size);
    const Span work = scratch.vector(size);
    const double rounding = 4 * kEpsilon * norm(task.x.values);
    write_step(task, s, v);
    copy(s, ahead_s);
    copy(v, ahead_v);

    Outcome outcome;
    double prox_step = task.step * estimate_gain(task, work);
    for (double run = 0; outcome.iterations < kMaxIterations; ++outcome.iterations) {
      combine(1, task.x.values, 1, ahead_v, work);
      add_scaled(prox_step, ahead_s, work);
      term_->prox(work, prox_step, task.prox_point);
      combine(1 / prox_step, work, -1 / prox_step, task.prox_point, new_s);
      write_step(task, new_s, new_v);
      subtract(new_s, ahead_s, work);
      const double moved = norm(work);
      const double noise = rounding + 4 * kEpsilon * prox_step * norm(new_s);
      // The prox step must cover the curvature of the dual along the move.
      const double needed = (dot(work, ahead_v) - dot(work, new_v)) / (moved * moved);
      if (needed > 1.01 * prox_step && moved * prox_step > 100 * noise) {
        prox_step = std::max(needed, 1.5 * prox_step);
        continue;
      }
      run = dot(work, new_s) < dot(work, s) ? 0 : run + 1;
      const double momentum = run / (run + 3);
      combine(1 + momentum, new_s, -momentum, s, ahead_s);
      combine(1 + momentum, new_v, -momentum, v, ahead_v);
      copy(new_s, s);
      copy(new_v, v);
      combine(1, task.x.values, 1, v, work);
      const double length = manifold_.norm(task.x, v);
      const double euclidean_length = norm(v);
      const double error = distance(work, task.prox_point);
      // In terms of the metric, an error changes h by error · ‖s‖ against a gain of length² / step.
      const double pull = task.step * norm(s) * std::pow(euclidean_length / length, 2);
      if (!(error > std::max(task.allowed_error(euclidean_length, pull), noise))) break;
    }
    combine(1, task.x.values, 1, v, work);
    subtract(task.prox_point, work, work);
    outcome.error = norm(work) * std::sqrt(task.step / prox_step);
    manifold_.project(task.x, work, work);
    outcome.error = std::max(outcome.error, manifold_.norm(task.x, work));
    return outcome;
  }

 private:
  void write_step(const Task& task, ConstSpan s, Span v) const {
    manifold_.gradient(task.x, s, v);
    combine(-task.step, task.gradient, -task.step, v, v);
  }

  // A lower bound on ‖G‖ of the right order, from a few power steps.
  double estimate_gain(const Task& task, Span work) const {
    Random random(0, kProbeStream);
    random.fill_normal(work);
    double gain = norm(work);
    for (int k = 0; k < 3 && gain > 0; ++k) {
      scale(1 / gain, work, work);
      manifold_.gradient(task.x, work, work);
      gain = norm(work);
    }
    return gain > 0 ? gain : 1;
  }
};

}  // namespace

std::unique_ptr<BlockProx> dual_ascent_prox(const Manifold& manifold, const TermPtr& term) {
  return std::make_unique<DualAscent>(manifold, term);
}

}  // namespace rmopt

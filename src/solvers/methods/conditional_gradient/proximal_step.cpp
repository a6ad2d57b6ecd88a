#include "solvers/methods/conditional_gradient/proximal_step.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

ProximalStep::ProximalStep(const Piece& piece) : piece_(piece) {
  if (!piece.term) return;
  const Manifold& manifold = piece.manifold();
  prox_.emplace(manifold, std::vector<TermEntry>{{kWholePoint, {&manifold}, piece.term, nullptr}});
  if (piece.set != nullptr) normal_ = Buffer(manifold.size());
}

void ProximalStep::reset() {
  if (prox_) prox_->reset();
  fill(normal_, 0);
}

double ProximalStep::tangent_step(Point x, ConstSpan g, double step, Span d, double accuracy) {
  if (!prox_) {
    scale(-step, g, d);
    return piece_.manifold().norm(x, g);
  }
  const double residual = prox_->solve(x, g, step, accuracy);
  copy(prox_->direction(), d);
  return residual;
}

// The set's projection, as seen from the tangent space. `d` may be `v`.
bool ProximalStep::project(Point x, ConstSpan v, Span d, MutablePoint y) const {
  const Chart chart = piece_.chart();
  if (!chart.move(x, v, 1, y) || !piece_.set->project(y)) return false;
  chart.direction(x, y, d);
  return true;
}

double ProximalStep::solve(Point x, ConstSpan g, double step, Span d, MutablePoint y) {
  if (piece_.set == nullptr) return tangent_step(x, g, step, d);
  double residual = kInfinity;
  if (prox_) {
    residual = alternate(x, g, step, d, y);
  } else {
    scale(-step, g, d);
    if (project(x, d, d, y)) residual = piece_.manifold().norm(x, d) / step;
  }
  if (residual < kInfinity) return residual;
  reset();
  fill(d, 0);
  copy(x, y);
  return kInfinity;
}

// Dykstra's alternation between the term's prox and the set's projection. It is a proximal gradient ascent on the force
// of the set, and so takes Nesterov's momentum, which restarts when it points downhill.
double ProximalStep::alternate(Point x, ConstSpan g, double step, Span d, MutablePoint y) {
  constexpr int kMaxIterations = 500;
  const Manifold& manifold = piece_.manifold();
  const double size = manifold.length_scale(x);
  const double pull = step * piece_.term_force(x, size > 0 ? size : 1);
  Scratch scratch;
  const Span ahead = scratch.vector(g.size());
  const Span v = scratch.vector(g.size());
  const Span work = scratch.vector(g.size());
  manifold.project(x, normal_, normal_);
  copy(normal_, ahead);
  double residual = kInfinity;
  double run = 0;
  for (int k = 0; k < kMaxIterations; ++k) {
    combine(1, g, 1, ahead, work);
    const double inner_error = std::max(tangent_step(x, work, step, v, 0.01) - prox_->length() / step, 0.0);
    combine(1, v, step, ahead, work);
    if (!project(x, work, d, y)) return kInfinity;
    const double rounding = 4 * kEpsilon * (size + manifold.norm(x, work));
    subtract(v, d, v);
    const double apart = manifold.norm(x, v);
    const double length = manifold.norm(x, d);
    residual = (length + apart) / step + inner_error;

    add_scaled(1 / step, v, ahead);
    subtract(ahead, normal_, work);
    copy(ahead, normal_);
    // A distance between the two answers changes h by up to distance · pull / step, against a gain of length² / step.
    if (apart <= rounding || apart * std::max(pull, length) <= 0.05 * length * length) break;
    run = manifold.inner(x, v, work) > 0 ? run + 1 : 0;
    add_scaled(run / (run + 3), work, ahead);
  }
  return residual;
}

}  // namespace rmopt

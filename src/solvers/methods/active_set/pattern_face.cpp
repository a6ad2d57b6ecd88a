#include "solvers/methods/active_set/pattern_face.hpp"

#include <algorithm>

namespace rmopt {

PatternFace::PatternFace(const Manifold& manifold, const FaceArrays& arrays, const Term& term)
    : Face(manifold, arrays), norm_(term.as_sparse_norm()), target_(manifold.size()), multiplier_(manifold.size()) {}

// The residual is that of the model of h about the target, taken at x.
void PatternFace::adopt_step(ConstSpan offset, ConstSpan pull, ConstSpan step) {
  const auto& [gradient, steps, residual, is_free, landing] = arrays_;
  for (Index i = 0; i < step.size(); ++i) residual[i] = -step[i] / steps[i];
  combine(1, residual, 1, pull, multiplier_);
  norm_->nearest_subgradient(target_, multiplier_);
  if (norm_->has_curvature()) {
    scale(-1, step, landing);
    norm_->add_hessian(target_, landing, residual);
  }
  norm_->mark_free(target_, is_free);
  for (Index i = 0; i < step.size(); ++i) landing[i] = (is_free[i] - 1) * offset[i];
}

// The stationarity is the norm of the least subgradient of the cost at x, which depends on no step.
double PatternFace::identify(Point x, double /*accuracy*/) {
  Scratch scratch;
  const ConstSpan offset = norm_->offset_of(x.values, scratch.vector(manifold_.size()));
  const Span pull = scratch.vector(manifold_.size());
  const Span work = scratch.vector(manifold_.size());
  scale(-1, arrays_.gradient, pull);
  norm_->prox_step(offset, pull, arrays_.steps, work, target_);
  adopt_step(offset, pull, work);
  norm_->nearest_subgradient(offset, pull);
  add_scaled(1, arrays_.gradient, pull);
  return norm(pull);
}

// The iterates have exact zeros themselves.
void PatternFace::report(Point x, Span prox_point, Span multiplier) const {
  scale(-1, arrays_.gradient, multiplier);
  norm_->nearest_subgradient(norm_->offset_of(x.values, prox_point), multiplier);
  copy(x.values, prox_point);
}

Span PatternFace::steps_to_kinks(Scratch& scratch, Point x, ConstSpan direction) const {
  const Span out = scratch.vector(direction.size());
  norm_->steps_to_kinks(norm_->offset_of(x.values, scratch.vector(out.size())), target_, direction, out);
  return out;
}

bool PatternFace::hold_blocked(Point x, ConstSpan direction) {
  Scratch scratch;
  const ConstSpan steps = steps_to_kinks(scratch, x, direction);
  bool has_any = false;
  for (Index i = 0; i < steps.size(); ++i) {
    if (steps[i] != 0) continue;
    arrays_.is_free[i] = target_[i] = 0;
    has_any = true;
  }
  return has_any;
}

void PatternFace::solve(Point /*x*/, ConstSpan g, Span out) { norm_->solve_free(target_, arrays_.steps, g, out); }

double PatternFace::reach(Point x, ConstSpan direction) const {
  Scratch scratch;
  const ConstSpan steps = steps_to_kinks(scratch, x, direction);
  double least = kInfinity;
  for (const double step : steps) least = step > 0 ? std::min(least, step) : least;
  return least;
}

bool PatternFace::move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) {
  norm_->move_on_pattern(norm_->offset_of(x.values, y.values), target_, direction, t, y.values);
  norm_->point_of(y.values, y.values);
  subtract(y.values, x.values, chord);
  return true;
}

}  // namespace rmopt

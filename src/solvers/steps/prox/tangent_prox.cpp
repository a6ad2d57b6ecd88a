#include "solvers/steps/prox/tangent_prox.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Every array is a tangent, so the step is the prox itself.
class DirectProx final : public BlockProx {
 public:
  using BlockProx::BlockProx;

  Outcome solve(const Task& task) override {
    combine(1, task.x.values, -task.step, task.gradient, task.multiplier);
    term_->prox(task.multiplier, task.step, task.prox_point);
    combine(1 / task.step, task.multiplier, -1 / task.step, task.prox_point, task.multiplier);
    subtract(task.prox_point, task.x.values, task.direction);
    return {};
  }
};

std::unique_ptr<BlockProx> solver_for(const Manifold& manifold, const TermPtr& term) {
  if (!manifold.has(kEuclideanMetric)) return dual_ascent_prox(manifold, term);
  if (manifold.has(kOpen)) return std::make_unique<DirectProx>(manifold, term);
  return newton_prox(manifold, term);
}

}  // namespace

TangentProx::TangentProx(const Manifold& manifold, const std::vector<TermEntry>& terms)
    : manifold_(manifold), direction_(Buffer::uninitialised(manifold.size())) {
  Index size = 0;
  for (const TermEntry& entry : terms) {
    parts_.push_back({entry.block, entry.term, size, solver_for(*entry.block.manifold, entry.term)});
    size += entry.block.manifold->size();
  }
  prox_point_ = Buffer(size);
  multiplier_ = Buffer(size);
}

void TangentProx::reset(ConstSpan multiplier) {
  multiplier.empty() ? fill(multiplier_, 0) : copy(multiplier, multiplier_);
  for (const Part& part : parts_) part.solver->reset();
}

double TangentProx::solve(Point x, ConstSpan gradient, double step, double accuracy) {
  if (prox_point_.size() < direction_.size() || parts_.empty()) scale(-step, gradient, direction_);
  // A solve that overflowed must not spoil the next.
  if (!all_finite(multiplier_)) reset();
  double error = 0;
  step_ = step;
  iterations_ = 0;
  for (const Part& part : parts_) {
    const Index size = part.block.manifold->size();
    const Point here = part.block.of(x);
    const BlockProx::Outcome outcome =
        part.solver->solve({here, part.block.of_const(gradient), step, accuracy, part.block.of(Span(direction_)),
                            prox_point_.part(part.offset, size), multiplier_.part(part.offset, size)});
    // A step below the rounding of x comes out as 0, whatever the forces are.
    error = std::hypot(error, std::max(outcome.error, kEpsilon * part.block.manifold->length_scale(here)));
    iterations_ += outcome.iterations;
  }
  length_ = manifold_.norm(x, direction_);
  const double residual = (length_ + error) / step;
  return std::isnan(residual) ? kInfinity : residual;
}

void TangentProx::report(Iterate& x) const {
  if (!x.prox_point.empty()) copy(parts_.empty() ? x.values() : prox_point(), x.prox_point);
  if (!x.multiplier.empty()) copy(multiplier_, x.multiplier);
}

void TangentProx::add_multiplier_gradient(Point y, Span out) const {
  for (const Part& part : parts_) {
    Scratch scratch;
    const Span force = scratch.vector(part.block.manifold->size());
    part.block.manifold->gradient(part.block.of(y), multiplier_.part(part.offset, force.size()), force);
    add_scaled(1, force, part.block.of(out));
  }
}

void TangentProx::keep_free_part(Span array) const {
  for (const Part& part : parts_) {
    const Index size = part.block.manifold->size();
    Scratch scratch;
    const Span argument = scratch.vector(size);
    const Span image = scratch.vector(size);
    combine(1, prox_point_.part(part.offset, size), step_, multiplier_.part(part.offset, size), argument);
    part.term->prox_derivative(argument, step_, part.block.of(array), image);
    copy(image, part.block.of(array));
  }
}

Index TangentProx::scratch_size() const {
  Index size = 0;
  for (const Part& part : parts_) size = std::max(size, part.solver->scratch_size());
  return size;
}

}  // namespace rmopt

#include "solvers/steps/quasi_newton/preconditioner.hpp"

#include "linalg/vector.hpp"

namespace rmopt {

Preconditioner::Preconditioner(Objective& objective, bool may_scale_columns)
    : objective_(objective),
      manifold_(objective.manifold()),
      columns_(may_scale_columns && !objective.has_preconditioner() ? make_column_scaling(manifold_) : nullptr) {}

void Preconditioner::reset() {
  if (columns_) columns_->reset();
  learnt_ = nullptr;
  version_ = -1;
}

bool Preconditioner::take_change() {
  return learnt_ != nullptr && std::exchange(version_, learnt_->version()) != learnt_->version();
}

bool Preconditioner::observe(const Iterate& x, const Iterate& next) {
  return columns_ && !is_learnt() && columns_->observe(x, next);
}

void Preconditioner::apply(const Iterate& x, ConstSpan coordinates, Span out) {
  if (!is_learnt()) return apply_unlearnt(x, coordinates, out);
  learnt_->apply(coordinates, out);
  if (tangents_are_coordinates(manifold_)) manifold_.project(x, out, out);
}

void Preconditioner::apply_unlearnt(const Iterate& x, ConstSpan coordinates, Span out) {
  if (scales_columns()) return columns_->apply(x, coordinates, out);
  if (!objective_.has_preconditioner()) return copy(coordinates, out);
  if (tangents_are_coordinates(manifold_)) return objective_.precondition(x, coordinates, out);
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  const Span result = scratch.vector(manifold_.size());
  manifold_.from_coordinates(x, coordinates, v);
  objective_.precondition(x, v, result);
  manifold_.to_coordinates(x, result, out);
}

void Preconditioner::apply_to_tangent(const Iterate& x, ConstSpan v, Span out) {
  if (!is_learnt() && !scales_columns()) return objective_.precondition(x, v, out);
  Scratch scratch;
  const Span coordinates = scratch.vector(manifold_.coordinate_size());
  const Span result = scratch.vector(manifold_.coordinate_size());
  manifold_.to_coordinates(x, v, coordinates);
  is_learnt() ? learnt_->apply(coordinates, result) : columns_->apply(x, coordinates, result);
  manifold_.from_coordinates(x, result, out);
}

}  // namespace rmopt

#pragma once

#include <memory>

#include "solvers/steps/newton/learnt_scaling.hpp"
#include "solvers/steps/quasi_newton/column_scaling.hpp"

namespace rmopt {

/// The best guess at the inverse Hessian that a smooth method has, in coordinates. In order of preference: what the
/// run's Newton solves have learnt, the problem's own preconditioner, a scaling of orthonormal columns, the identity.
class Preconditioner {
 public:
  Preconditioner(Objective& objective, bool may_scale_columns);

  /// For a new run.
  void reset();
  /// `learnt` must outlive it, and may change between steps.
  void adopt(const LearntScaling& learnt) { learnt_ = &learnt; }
  /// Whether what was learnt has changed since the last call.
  bool take_change();

  /// Learns from a step, and returns whether that has changed it.
  bool observe(const Iterate& x, const Iterate& next);

  bool is_identity() const { return !is_learnt() && !scales_columns() && !objective_.has_preconditioner(); }
  /// Whether it has the size of the inverse Hessian too, so that the first step to try is 1.
  bool has_scale() const { return is_learnt() && learnt_->is_whole(); }

  /// The result may be a little off the tangent space. `out` is not `coordinates`.
  void apply(const Iterate& x, ConstSpan coordinates, Span out);
  /// The same as if nothing had been learnt.
  void apply_unlearnt(const Iterate& x, ConstSpan coordinates, Span out);
  /// The same from tangent to tangent.
  void apply_to_tangent(const Iterate& x, ConstSpan v, Span out);

 private:
  bool is_learnt() const { return learnt_ != nullptr && learnt_->is_known(); }
  bool scales_columns() const { return columns_ && columns_->is_active(); }

  Objective& objective_;
  const Manifold& manifold_;
  std::unique_ptr<ColumnScaling> columns_;
  const LearntScaling* learnt_ = nullptr;
  Index version_ = -1;
};

}  // namespace rmopt

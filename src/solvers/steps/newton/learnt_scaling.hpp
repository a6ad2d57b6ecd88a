#pragma once

#include "solvers/steps/newton/newton_system.hpp"

namespace rmopt {

/// What the Newton solves of a run have shown of its inverse Hessian, in coordinates: all of it for a small problem,
/// and its diagonal for a large one.
class LearntScaling {
 public:
  /// Whether the whole Hessian is small enough to keep.
  static bool fits(const Manifold& manifold);

  /// Whether a few entries make up most of a gradient, as they do when the diagonal of the Hessian is uneven.
  static bool is_uneven(ConstSpan gradient, Index dimension);

  explicit LearntScaling(const Manifold& manifold);

  void forget() { set(Form::kNone); }

  bool is_known() const { return form_ != Form::kNone; }
  bool is_whole() const { return form_ == Form::kWhole; }
  /// Changes whenever the scaling does.
  Index version() const { return version_; }

  /// Becomes Z Zᵀ.
  void set_factor(MatrixView<const double> z);
  /// Estimates the diagonal from about twenty products, and keeps it if its entries differ widely.
  void learn_diagonal(NewtonSystem& system);

  void apply(ConstSpan coordinates, Span out) const;

 private:
  enum class Form { kNone, kDiagonal, kWhole };

  void set(Form form) {
    version_ += form != Form::kNone || form_ != Form::kNone ? 1 : 0;
    form_ = form;
  }

  Buffer values_;
  Index columns_ = 0;
  Form form_ = Form::kNone;
  Index version_ = 0;
};

}  // namespace rmopt

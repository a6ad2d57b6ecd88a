#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The function y ↦ ⟨g, log_x(y)⟩ / ‖g‖ that a linear oracle minimises.
class LinearForm {
 public:
  /// It lasts as long as its arguments.
  LinearForm(const Manifold& manifold, Point x, ConstSpan g, Scratch& scratch);

  double value(Point y) const;
  void gradient(Point y, Span out) const;

 private:
  const Manifold& manifold_;
  Point x_;
  Span unit_;
  double width_;
  MutablePoint ahead_;
  MutablePoint behind_;
};

}  // namespace rmopt

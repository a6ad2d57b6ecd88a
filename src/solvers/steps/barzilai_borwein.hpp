#pragma once

#include "solvers/loop/algorithm.hpp"

namespace rmopt {

/// The products of a step s and the change y of the gradient over it.
struct Secant {
  double ss = 0;
  double sy = 0;
  double yy = 0;
};

/// The secant of a step from x to `next` along `direction`, both evaluated.
Secant secant_of_step(const Manifold& manifold, const Iterate& x, ConstSpan direction, const Iterate& next);

/// Barzilai and Borwein's estimates of the inverse curvature. It takes the long one, s·s / s·y, unless the short one,
/// s·y / y·y, is much smaller, and then the least of the recent short ones (Frassoldati, Zanni and Zanghirati).
class BarzilaiBorwein {
 public:
  void reset() { *this = {}; }

  /// The next step, or `fallback` if the secant shows no positive curvature.
  double next(const Secant& secant, double fallback);

 private:
  std::array<double, 4> recent_{kInfinity, kInfinity, kInfinity, kInfinity};
  std::size_t count_ = 0;
  double threshold_ = 0.5;
};

}  // namespace rmopt

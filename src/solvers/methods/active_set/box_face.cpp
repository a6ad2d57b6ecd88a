#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "parts/box.hpp"
#include "solvers/methods/active_set/face.hpp"

namespace rmopt {
namespace {

class BoxFace final : public Face {
 public:
  BoxFace(const Manifold& manifold, const FaceArrays& arrays, const Box& box)
      : Face(manifold, arrays), lower_(manifold.size()), upper_(manifold.size()) {
    for (Index i = 0; i < manifold.size(); ++i) {
      lower_[i] = box.lower(i);
      upper_[i] = box.upper(i);
    }
  }

  // The stationarity is the norm of the gradient, less the entries that push against a bound that x touches.
  double identify(Point x, double /*accuracy*/) override {
    const auto& [gradient, steps, residual, is_free, landing] = arrays_;
    for (Index i = 0; i < gradient.size(); ++i) {
      const double room = bound_towards(i, -gradient[i]) - x.values[i];
      const bool is_held = std::abs(room) <= steps[i] * std::abs(gradient[i]);
      residual[i] = room != 0 ? gradient[i] : 0;
      is_free[i] = is_held ? 0 : 1;
      landing[i] = is_held ? room : 0;
    }
    return norm(residual);
  }

  bool hold_blocked(Point x, ConstSpan direction) override {
    bool has_any = false;
    for (Index i = 0; i < direction.size(); ++i) {
      if (bound_towards(i, direction[i]) != x.values[i] || direction[i] == 0) continue;
      arrays_.is_free[i] = 0;
      has_any = true;
    }
    return has_any;
  }

  double reach(Point x, ConstSpan direction) const override {
    double least = kInfinity;
    for (Index i = 0; i < direction.size(); ++i) {
      const double step = (bound_towards(i, direction[i]) - x.values[i]) / direction[i];
      if (step > 0) least = std::min(least, step);
    }
    return least;
  }

  // An entry that gets within rounding of its bound lands on it.
  bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) override {
    for (Index i = 0; i < direction.size(); ++i) {
      const double bound = bound_towards(i, direction[i]);
      const double change = t * direction[i];
      const bool lands = std::abs(change) * (1 + 4 * kEpsilon) >= std::abs(bound - x.values[i]);
      y.values[i] = std::min(std::max(lands ? bound : x.values[i] + change, lower_[i]), upper_[i]);
    }
    subtract(y.values, x.values, chord);
    return true;
  }

 private:
  double bound_towards(Index i, double direction) const {
    const double lower = lower_[i];
    const double upper = upper_[i];
    return direction > 0 ? upper : lower;
  }

  Buffer lower_;
  Buffer upper_;
};

}  // namespace

std::unique_ptr<Face> make_box_face(const Manifold& manifold, const FaceArrays& arrays, const SetForm& box) {
  return std::make_unique<BoxFace>(manifold, arrays, *box.box);
}

}  // namespace rmopt

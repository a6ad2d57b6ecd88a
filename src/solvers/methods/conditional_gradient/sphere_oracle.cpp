#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/conditional_gradient/oracle.hpp"

namespace rmopt {
namespace {

class SphereOracle final : public Oracle {
 public:
  SphereOracle(const Piece& piece, Index iterations)
      : piece_(piece), iterations_(iterations), weights_(piece.manifold().size()) {
    piece.term->l1_weights(weights_);
  }

  // The iteration need not descend, so the answer is the best of its points.
  bool solve(Point x, ConstSpan g, double /*reach*/, Span d, MutablePoint y) override {
    const Manifold& sphere = piece_.manifold();
    Scratch scratch;
    const MutablePoint estimate = scratch_point(scratch, sphere);
    const Span slope = scratch.vector(g.size());
    const Span direction = scratch.vector(g.size());
    copy(x, y);
    fill(d, 0);
    copy(g, slope);
    double least = 0;
    for (Index k = 0; k < iterations_ && minimise_linear_model(slope, estimate); ++k) {
      sphere.log(x, estimate, direction);
      if (const double value = piece_.model(x, g, direction, estimate); value < least) {
        least = value;
        copy(estimate, y);
        copy(direction, d);
      }
      if (!linearise(x, g, estimate, slope)) break;
    }
    return true;
  }

 private:
  // Lemma 7.1: the least slope·y + Σ wᵢ |yᵢ| over the sphere.
  bool minimise_linear_model(ConstSpan slope, MutablePoint y) const {
    Index top = 0;
    const auto excess = [&](Index i) { return std::abs(slope[i]) - weights_[i]; };
    for (Index i = 0; i < slope.size(); ++i) {
      y.values[i] = excess(i) > 0 ? -std::copysign(excess(i), slope[i]) : 0;
      if (excess(i) > excess(top)) top = i;
    }
    if (excess(top) <= 0) y.values[top] = slope[top] > 0 ? -1 : 1;
    return piece_.manifold().nearest(y.values, y);
  }

  // The Euclidean gradient of ⟨g, log_x(y)⟩ = φ(x·y) g·y, where φ(cos a) = a / sin a. It has none opposite x.
  bool linearise(Point x, ConstSpan g, Point y, Span slope) const {
    const double angle = piece_.manifold().distance(x, y);
    if (angle > kPi - 1e-6) return false;
    const double sine = std::sin(angle);
    const bool is_near = angle < 1e-4;
    const double phi = is_near ? 1 : angle / sine;
    const double derivative = is_near ? -1.0 / 3 : (phi * std::cos(angle) - 1) / (sine * sine);
    combine(phi, g, derivative * dot(g, y.values), x.values, slope);
    return true;
  }

  Piece piece_;
  Index iterations_;
  Buffer weights_;
};

}  // namespace

OraclePtr sphere_oracle(const Piece& piece, std::optional<Index> iterations) {
  return std::make_unique<SphereOracle>(piece, iterations.value_or(2));
}

}  // namespace rmopt

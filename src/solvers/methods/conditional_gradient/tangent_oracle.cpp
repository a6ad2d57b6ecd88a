#include <algorithm>
#include <utility>

#include "linalg/vector.hpp"
#include "manifolds/invertible_derivative.hpp"
#include "solvers/methods/conditional_gradient/oracle.hpp"
#include "solvers/methods/conditional_gradient/proximal_step.hpp"
#include "support/function_ref.hpp"

namespace rmopt {
namespace {

using Map = InvertibleDerivative::Map;
using LinearMap = FunctionRef<void(ConstSpan, Span)>;

// u = A⁻¹b, by conjugate gradients on the normal equations. A differentiated retraction is well conditioned, so that
// takes a few steps.
void invert_iteratively(LinearMap map, LinearMap adjoint, ConstSpan b, Span u) {
  constexpr int kMaxSteps = 25;
  Scratch scratch;
  const Span residual = scratch.vector(b.size());
  const Span descent = scratch.vector(b.size());
  const Span direction = scratch.vector(b.size());
  const Span image = scratch.vector(b.size());
  fill(u, 0);
  copy(b, residual);
  adjoint(residual, direction);
  double square = squared_norm(direction);
  const double enough = 1e-6 * square;
  for (int k = 0; k < kMaxSteps && square > enough; ++k) {
    map(direction, image);
    const double step = square / squared_norm(image);
    add_scaled(step, direction, u);
    add_scaled(-step, image, residual);
    adjoint(residual, descent);
    const double previous = std::exchange(square, squared_norm(descent));
    combine(1, descent, square / previous, direction, direction);
  }
}

// Chen and Fukuda, Algorithm 2, from d = 0. Their (26) and (29) are unbounded. Either both get a proximal term, or they
// stand as printed and (29) gets a fixed number of subgradient steps. Both ways keep d to about `reach`.
class TangentOracle final : public Oracle {
 public:
  TangentOracle(const Piece& piece, Index iterations, InnerSolver solver)
      : piece_(piece),
        closed_form_(dynamic_cast<const InvertibleDerivative*>(&piece.manifold())),
        iterations_(iterations),
        is_proximal_(solver == InnerSolver::kProximal),
        step_(piece) {}

  void reset() override { step_.reset(); }

  bool solve(Point x, ConstSpan g, double reach, Span d, MutablePoint y) override {
    const Manifold& manifold = piece_.manifold();
    const double force = std::max(manifold.norm(x, g), piece_.term_force(x, reach));
    copy(x, y);
    fill(d, 0);
    if (force == 0) return true;

    Scratch scratch;
    const Span carried = scratch.vector(g.size());
    const Span xi = scratch.vector(g.size());
    const Span change = scratch.vector(g.size());
    const double step = reach / force;
    double least = 0;
    for (Index k = 0; k < iterations_; ++k) {
      combine(1, g, proximal_weight(step), d, change);
      // At d = 0 the derivative of any retraction is the identity.
      k == 0 ? copy(change, carried) : invert(Map::kAdjoint, x, d, y, change, carried);
      if (is_proximal_) {
        step_.tangent_step(y, carried, step, xi);
      } else {
        take_subgradient_steps(y, carried, step, xi);
      }
      k == 0 ? copy(xi, change) : invert(Map::kDerivative, x, d, y, xi, change);
      if (!descend(x, g, change, step, manifold.inner(y, xi, xi), least, d, y)) break;
    }
    return true;
  }

 private:
  static constexpr double kSigma = 1e-4;

  double proximal_weight(double step) const { return is_proximal_ ? 1 / step : 0; }

  // Their Section 7.2: equal steps from 0 against the tangent part of c + ∂h(y + ξ), which add up to `step`. They need
  // not descend, so the answer is the best of their points.
  void take_subgradient_steps(Point y, ConstSpan c, double step, Span xi) const {
    // The paper gives no number. More steps bring the answer nearer to that of the proximal form.
    constexpr int kSteps = 20;
    // The prox of so small a share of the step shows a subgradient to half the digits.
    constexpr double kProbe = 1e-8;
    if (!piece_.term) return scale(-step, c, xi);
    const Manifold& manifold = piece_.manifold();
    Scratch scratch;
    const Span trial = scratch.vector(c.size());
    const Span moved = scratch.vector(c.size());
    const Span slope = scratch.vector(c.size());
    fill(xi, 0);
    fill(trial, 0);
    copy(y.values, moved);
    double least = piece_.term->value(moved);
    for (int k = 0; k < kSteps; ++k) {
      piece_.term->prox(moved, kProbe * step, slope);
      combine(1 / (kProbe * step), moved, -1 / (kProbe * step), slope, moved);
      manifold.gradient(y, moved, slope);
      add_scaled(1, c, slope);
      add_scaled(-step / kSteps, slope, trial);
      combine(1, y.values, 1, trial, moved);
      const double value = manifold.inner(y, c, trial) + piece_.term->value(moved);
      if (!(value < least)) continue;
      least = value;
      copy(trial, xi);
    }
  }

  // Each use of the derivative factorises x + d anew, which a closed form does not.
  void invert(Map map, Point x, ConstSpan d, Point y, ConstSpan image, Span answer) const {
    if (closed_form_ != nullptr && closed_form_->invert(map, x, d, y, image, answer)) return;
    const Manifold& manifold = piece_.manifold();
    const auto derivative = [&](ConstSpan u, Span out) { manifold.retraction_derivative(x, d, u, out); };
    const auto adjoint = [&](ConstSpan u, Span out) { manifold.retraction_derivative_adjoint(x, d, u, out); };
    map == Map::kDerivative ? invert_iteratively(derivative, adjoint, image, answer)
                            : invert_iteratively(adjoint, derivative, image, answer);
  }

  // Lines 4 to 8.
  bool descend(Point x, ConstSpan g, ConstSpan change, double step, double xi_squared, double& least, Span d,
               MutablePoint y) const {
    constexpr int kMaxHalvings = 20;
    Scratch scratch;
    const Span moved = scratch.vector(g.size());
    const MutablePoint trial = scratch_point(scratch, piece_.manifold());
    double alpha = 1;
    for (int k = 0; k < kMaxHalvings; ++k, alpha /= 2) {
      combine(1, d, alpha, change, moved);
      if (!piece_.chart().move(x, moved, 1, trial)) continue;
      const double value =
          piece_.model(x, g, moved, trial) + 0.5 * proximal_weight(step) * piece_.manifold().inner(x, moved, moved);
      if (!(value < least - kSigma * alpha * xi_squared / step)) continue;
      least = value;
      copy(moved, d);
      copy(trial, y);
      return true;
    }
    return false;
  }

  Piece piece_;
  const InvertibleDerivative* closed_form_;
  Index iterations_;
  bool is_proximal_;
  ProximalStep step_;
};

}  // namespace

OraclePtr tangent_oracle(const Piece& piece, std::optional<Index> iterations, InnerSolver solver) {
  const bool can_iterate =
      piece.term && piece.manifold().has(kDifferentiatedRetraction | kEuclideanMetric) && !piece.chart().is_geodesic();
  return std::make_unique<TangentOracle>(piece, can_iterate ? iterations.value_or(2) : 1, solver);
}

}  // namespace rmopt

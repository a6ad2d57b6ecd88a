#include "solvers/steps/truncated_cg.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

Options TruncatedCg::options() {
  return {
      Option::integer("max_inner_iterations", kAutomatic, 1, kUnlimited,
                      "The most conjugate gradient steps for one model. Automatic is twice the dimension, and at most "
                      "1000."),
      Option::real("inner_tolerance", 0.1, kFraction,
                   "The residual, relative to the gradient, that a model is solved to at first. It tightens as the "
                   "gradient falls."),
  };
}

TruncatedCg::TruncatedCg(Objective& objective, Preconditioner& preconditioner, const Settings& settings)
    : objective_(objective),
      manifold_(objective.manifold()),
      preconditioner_(preconditioner),
      differences_(objective),
      max_iterations_(
          settings.optional_integer("max_inner_iterations").value_or(std::min<Index>(2 * manifold_.dimension(), 1000))),
      tolerance_(settings.real("inner_tolerance")),
      goal_(settings.optional_real("tolerance").value_or(0)),
      step_(manifold_.size()),
      residual_(manifold_.size()),
      preconditioned_(Buffer::uninitialised(manifold_.size())),
      direction_(manifold_.size()),
      product_(manifold_.size()) {}

// P r, and r·P r in `product`. A preconditioner that is not positive here is passed over.
ConstSpan TruncatedCg::preconditioned(const Iterate& x, ConstSpan residual, double& product) {
  if (!preconditioner_.is_identity()) {
    preconditioner_.apply_to_tangent(x, residual, preconditioned_);
    product = manifold_.inner(x, residual, preconditioned_);
    if (product > 0) return preconditioned_;
  }
  product = manifold_.inner(x, residual, residual);
  return residual;
}

double TruncatedCg::radius_reaching(const Iterate& x, double distance) {
  double product = 0;
  const ConstSpan direction = preconditioned(x, x.gradient, product);
  return distance * std::sqrt(product) / manifold_.norm(x, direction);
}

bool TruncatedCg::apply_hessian(const Iterate& x) {
  return objective_.has_hessian() ? objective_.hessian(x, direction_, product_)
                                  : differences_.hessian(x, direction_, product_, travelled_);
}

TruncatedCg::Result TruncatedCg::solve(const Iterate& x, double radius) {
  // The floor keeps the residual above the rounding in the gradient, which lies along the directions in which f is
  // constant, and would send the step to the boundary along them.
  const double forcing =
      std::clamp(std::sqrt(x.gradient_norm / reference_gradient_), std::min(1e-3, tolerance_), tolerance_);
  const double enough = std::max(16 * objective_.precision() * norm(x.euclidean_gradient), 0.5 * goal_);
  const double target = std::max(forcing * x.gradient_norm, std::min(0.5 * x.gradient_norm, enough));
  fill(step_, 0);
  manifold_.project(x, x.gradient, residual_);
  double rz = 0;
  scale(-1, preconditioned(x, residual_, rz), direction_);
  // Products of the step s and the direction d in the norm of the ball, by recurrence.
  double ss = 0;
  double sd = 0;
  double dd = rz;

  // Exact steps would end within the dimension. Those of a noisy or unsymmetric Hessian may never meet the target.
  const Index most = std::min(max_iterations_, 100 * manifold_.dimension());
  Result result;
  while (result.iterations < most && rz > 0) {
    ++result.iterations;
    double curvature = apply_hessian(x) ? manifold_.inner(x, direction_, product_) : 0;
    if (!std::isfinite(curvature)) curvature = 0;  // With no Hessian to be had, the model is linear.
    double alpha = rz / curvature;
    result.is_on_boundary = !(curvature > 0) || ss + alpha * (2 * sd + alpha * dd) >= radius * radius;
    if (result.is_on_boundary) {
      const double room = (radius * radius - ss) / dd;
      alpha = room / (sd / dd + std::sqrt((sd / dd) * (sd / dd) + room));
    }
    add_scaled(alpha, direction_, step_);
    result.decrease += alpha * (rz - alpha * curvature / 2);
    ss += alpha * (2 * sd + alpha * dd);
    if (result.is_on_boundary) break;

    add_scaled(alpha, product_, residual_);
    if (manifold_.norm(x, residual_) <= target) break;
    const double previous = rz;
    const ConstSpan z = preconditioned(x, residual_, rz);
    const double beta = rz / previous;
    combine(-1, z, beta, direction_, direction_);
    sd = beta * (sd + alpha * dd);
    dd = rz + beta * beta * dd;
  }
  result.length = std::sqrt(ss);
  return result;
}

}  // namespace rmopt

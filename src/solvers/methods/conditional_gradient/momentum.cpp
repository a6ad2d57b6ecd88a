#include "solvers/methods/conditional_gradient/momentum.hpp"

#include "linalg/vector.hpp"

namespace rmopt {

Momentum::Momentum(Objective& objective, Subproblem& subproblem)
    : objective_(objective),
      subproblem_(subproblem),
      last_(new_state()),
      proposed_(new_state()),
      ahead_(objective.manifold()),
      direction_(subproblem.new_direction()) {}

Momentum::State Momentum::new_state() const {
  const Manifold& manifold = objective_.manifold();
  return {PointBuffer(manifold), Buffer(manifold.size()), subproblem_.new_direction()};
}

// y_k = R_x(τ R_x⁻¹(p_k)), evaluated. It is x itself after a whole step, and where y_k or its cost does not exist.
const Iterate& Momentum::look_ahead(const Iterate& x, double tau) {
  const bool is_apart = subproblem_.aim(x, x.gradient, last_.answer.target, direction_) &&
                        direction_.length > 64 * kEpsilon * objective_.length_scale(x);
  return is_apart && subproblem_.move(x, direction_, tau, ahead_.rewrite()) && objective_.evaluate(ahead_) ? ahead_ : x;
}

const Direction* Momentum::propose(const Iterate& x, Index k) {
  const double tau = 2 / (static_cast<double>(k) + 3);
  const Iterate& y = k == 0 ? x : look_ahead(x, tau);
  copy(y, proposed_.y.writable());
  if (k == 0) {
    scale(tau, y.gradient, proposed_.beta);
  } else {
    objective_.manifold().transport(last_.y, y, last_.beta, proposed_.beta);
    combine(1 - tau, proposed_.beta, tau, y.gradient, proposed_.beta);
  }
  subproblem_.solve(y, proposed_.beta, proposed_.answer);
  return subproblem_.aim(x, x.gradient, proposed_.answer.target, direction_) ? &direction_ : nullptr;
}

}  // namespace rmopt

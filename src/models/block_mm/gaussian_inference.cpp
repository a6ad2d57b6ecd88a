// Li et al., section 5.1. The Bures-JKO scheme (29) is the Riemannian proximal surrogate on the mean and the covariance
// together, since the distance of this product is the Wasserstein distance between Gaussians.
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/positive/bures_wasserstein.hpp"
#include "models/block_mm/blocks.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The derivative with respect to Σ = RᵀR of a function less ½ log det Σ, from its derivative D with respect to Rᵀ. It
// is R⁻¹ (Φ − I/2) R⁻ᵀ, where Φ is half the symmetric matrix that has the lower triangle of RD.
void pull_back(MatrixView<const double> r, MatrixView<const double> d, MatrixView<double> out) {
  multiply(r, d, out, 0.5);
  for (Index j = 0; j < out.cols; ++j) {
    for (Index i = 0; i < j; ++i) out(i, j) = out(j, i);
  }
  add_to_diagonal(out, -0.5);
  solve_upper(Side::kLeft, r, out);
  solve_upper(Side::kRight, adjoint(r), out);
  symmetrise(out);
}

bool free_energy(const Potential& potential, Index n, ConstSpan x, double& cost, Span gradient) {
  Scratch scratch;
  const auto r = scratch.matrix(n, n);
  const auto by_root = scratch.matrix(n, n);
  const Span node = scratch.vector(n);
  const Span force = scratch.vector(gradient.empty() ? 0 : n);
  copy(x.part(n, n * n), flat(r));
  if (!cholesky(r)) return false;
  fill(gradient, 0);
  fill(flat(by_root), 0);

  const double reach = std::sqrt(static_cast<double>(n));
  const double weight = 0.5 / static_cast<double>(n);
  cost = 0;
  for (Index j = 0; j < n; ++j) {
    for (const double offset : {reach, -reach}) {
      for (Index i = 0; i < n; ++i) node[i] = x[i] + offset * r(j, i);
      double value = kNaN;
      if (!potential(node, value, force) || !(value < kInfinity)) return false;
      cost += weight * value;
      if (gradient.empty()) continue;
      add_scaled(weight, force, gradient.part(0, n));
      add_scaled(weight * offset, force, by_root.column(j));
    }
    cost -= std::log(r(j, j)) + 0.5 * (1 + std::log(2 * kPi));
  }
  if (!gradient.empty()) pull_back(r, by_root, as_matrix(gradient.part(n, n * n), n, n));
  return true;
}

}  // namespace

Problem gaussian_inference(Index n, Potential potential) {
  checked_product("the covariance", positive_size("n", n), n);
  Problem problem(std::make_shared<Product>(
      std::vector<ManifoldPtr>{std::make_shared<Euclidean<double>>(n, 1), std::make_shared<BuresWasserstein>(n)}));
  problem.scratch_size = 2 * padded(n * n) + 2 * padded(n);
  problem.objective = [n, potential = std::move(potential)](Point x, double& cost, Span gradient) {
    return free_energy(potential, n, x.values, cost, gradient);
  };
  problem.start = [n, manifold = problem.manifold](Random& /*random*/, MutablePoint x) {
    fill(x.values, 0);
    set_identity(as_matrix(x.values.part(n, n * n), n, n));
    if (!manifold->prepare(x)) fail(Status::kInternalError, "the standard normal distribution was refused as a start");
  };
  make_joint_model(problem, Surrogate::kRiemannianProximal);
  return problem;
}

}  // namespace rmopt

// Li et al., section 5.1. The Bures-JKO scheme (29) is the Riemannian proximal surrogate on the mean and the covariance
// together, since the distance of this product is the Wasserstein distance between Gaussians.
#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/positive/bures_wasserstein.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/block_mm/gaussian_nodes.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The nodes that go through one matrix product together.
constexpr Index kPanelNodes = 64;

// A variance is off by about 1 / √pairs from chance, and by less in few dimensions, where the nodes are more even than
// random ones. The covariance also fits itself to the nodes, by about n / pairs.
Index default_node_pairs(Index n) { return std::max(std::min<Index>(256 * n, 4096), 16 * n); }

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

// The mean of V over the points m ± Rᵀz, for the rows z of `nodes`, less the entropy.
bool free_energy(const Potential& potential, MatrixView<const double> nodes, ConstSpan x, double& cost, Span gradient) {
  const Index n = nodes.cols;
  Scratch scratch;
  const auto r = scratch.matrix(n, n);
  const auto by_root = scratch.matrix(n, n);
  const auto offsets = scratch.matrix(n, kPanelNodes);
  const auto differences = scratch.matrix(n, kPanelNodes);  // Of the gradients at opposite nodes.
  const Span node = scratch.vector(n);
  const Span force = scratch.vector(gradient.empty() ? 0 : n);
  copy(x.part(n, n * n), flat(r));
  if (!cholesky(r)) return false;
  fill(gradient, 0);
  fill(flat(by_root), 0);

  const double weight = 0.5 / static_cast<double>(nodes.rows);
  // The rounding of a plain sum grows with its length, and would pass for a change of the cost.
  long double sum = 0;
  for (Index first = 0; first < nodes.rows; first += kPanelNodes) {
    const auto panel = nodes.block(first, 0, std::min(kPanelNodes, nodes.rows - first), n);
    multiply(adjoint(r), adjoint(panel), offsets.columns(0, panel.rows));
    fill(flat(differences), 0);
    for (Index k = 0; k < 2 * panel.rows; ++k) {
      const double sign = k % 2 == 0 ? 1 : -1;
      combine(1, x.part(0, n), sign, offsets.column(k / 2), node);
      double value = kNaN;
      if (!potential(node, value, force) || !(value < kInfinity)) return false;
      sum += value;
      if (gradient.empty()) continue;
      add_scaled(weight, force, gradient.part(0, n));
      add_scaled(sign, force, differences.column(k / 2));
    }
    if (!gradient.empty()) multiply(differences.columns(0, panel.rows), panel, by_root, weight, 1);
  }
  cost = static_cast<double>(weight * sum);
  for (Index j = 0; j < n; ++j) cost -= std::log(r(j, j)) + 0.5 * (1 + std::log(2 * kPi));
  if (!gradient.empty()) pull_back(r, by_root, as_matrix(gradient.part(n, n * n), n, n));
  return true;
}

}  // namespace

Problem gaussian_inference(Index n, Index node_count, Potential potential) {
  checked_product("the covariance", positive_size("n", n), n);
  require(node_count == 0 || (node_count >= 2 * n && node_count % 2 == 0), "node_count is ", node_count,
          "; it must be even and at least 2n = ", 2 * n, ", or 0 for the default");
  if (node_count > 0) checked_product("the matrix of nodes", node_count, n);
  const Index pairs = node_count > 0 ? node_count / 2 : default_node_pairs(n);
  require_memory("the nodes", 2 * static_cast<double>(checked_product("the nodes", pairs, n)));
  Problem problem(std::make_shared<Product>(
      std::vector<ManifoldPtr>{std::make_shared<Euclidean<double>>(n, 1), std::make_shared<BuresWasserstein>(n)}));
  const auto nodes = std::make_shared<const Buffer>(gaussian_nodes(n, pairs));
  problem.scratch_size = 2 * (padded(n * n) + padded(n * kPanelNodes) + padded(n));
  problem.objective = [n, pairs, nodes, potential = std::move(potential)](Point x, double& cost, Span gradient) {
    return free_energy(potential, as_const_matrix(*nodes, pairs, n), x.values, cost, gradient);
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

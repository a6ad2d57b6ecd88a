#include <memory>

#include "linalg/laplacian.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "models/general/spectral.hpp"
#include "support/arguments.hpp"

namespace rmopt {

// With the potential φ = β L⁻¹ρ, the gradient is (L + diag φ) X, and the cost ½ X·gradient − ¼ ρ·φ.
Problem kohn_sham(Index m, Index p, double beta) {
  nonnegative_number("beta", beta);
  Problem problem(std::make_shared<Stiefel<double>>(m, p));
  problem.is_model = true;
  problem.scratch_size = 3 * padded(m);

  problem.objective = [=](Point x, double& cost, Span gradient) {
    Scratch scratch;
    const auto orbitals = as_const_matrix(x.values, m, p);
    const Span density = scratch.vector(m);
    const Span potential = scratch.vector(m);
    if (gradient.empty()) gradient = scratch.vector(m * p);
    row_products(orbitals, orbitals, density);
    solve_laplacian(density, beta, potential);
    cost = 0.5 * apply_schrodinger(potential, orbitals, as_matrix(gradient, m, p)) - 0.25 * dot(density, potential);
    return true;
  };

  problem.hessian = [=](Point x, ConstSpan direction, Span product) {
    Scratch scratch;
    const auto orbitals = as_const_matrix(x.values, m, p);
    const auto change = as_const_matrix(direction, m, p);
    const auto out = as_matrix(product, m, p);
    const Span density = scratch.vector(m);
    const Span potential = scratch.vector(m);
    row_products(orbitals, orbitals, density);
    solve_laplacian(density, beta, potential);
    apply_schrodinger(potential, change, out);
    row_products(orbitals, change, density);
    solve_laplacian(density, 2 * beta, potential);
    for (Index j = 0; j < p; ++j) {
      for (Index i = 0; i < m; ++i) out(i, j) += potential[i] * orbitals(i, j);
    }
    return true;
  };
  return problem;
}

}  // namespace rmopt

#pragma once

#include <memory>
#include <optional>

#include "solvers/methods/conditional_gradient/piece.hpp"

namespace rmopt {

/// Solves subproblem (4) of Chen and Fukuda on one piece: the least ⟨g, R_x⁻¹(y)⟩ + h(y) over the piece's set.
class Oracle {
 public:
  virtual ~Oracle() = default;

  /// Forgets what it kept from one call to speed up the next.
  virtual void reset() {}

  /// Writes y, and d = R_x⁻¹(y). `reach` is a distance from x that counts as a large move. False if it is unbounded.
  [[nodiscard]] virtual bool solve(Point x, ConstSpan g, double reach, Span d, MutablePoint y) = 0;
};

using OraclePtr = std::unique_ptr<Oracle>;

// `iterations` caps the inner iterations; if empty, each has a cap that suits it.

/// The set's own linear oracle.
OraclePtr linear_oracle(const Piece& piece);
/// The user's, who sees gradients without the objective's scale.
OraclePtr user_oracle(const Piece& piece, Objective& objective);
/// Projected proximal steps, for a set with a term or with no linear oracle.
OraclePtr projected_oracle(const Piece& piece, std::optional<Index> iterations);
/// The iteration (32), for an ℓ1 term on a sphere.
OraclePtr sphere_oracle(const Piece& piece, std::optional<Index> iterations);

/// How (29) is solved, in the order of the option "inner_solver".
enum class InnerSolver { kProximal, kSubgradient };
/// Algorithm 2, for a whole manifold.
OraclePtr tangent_oracle(const Piece& piece, std::optional<Index> iterations,
                         InnerSolver solver = InnerSolver::kProximal);

}  // namespace rmopt

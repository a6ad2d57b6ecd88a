#pragma once

#include <string>
#include <vector>

#include "problem/objective.hpp"
#include "solvers/methods/conditional_gradient/chart.hpp"
#include "solvers/methods/conditional_gradient/user_oracles.hpp"

namespace rmopt {

/// A part of the point with a subproblem of its own: a block, or the whole. Its term, set and oracle may be null.
struct Piece {
  Block block;
  TermPtr term;
  const Constraint* set = nullptr;
  const UserOracles::Function* user_oracle = nullptr;

  const Manifold& manifold() const { return *block.manifold; }

  /// Whether Lemma 7.1 applies: a real unit sphere with an ℓ1 term and no set.
  bool is_sparse_sphere() const;
  bool is_bounded() const { return set != nullptr || user_oracle != nullptr; }
  /// Whether its oracle gives a point, which R⁻¹ must turn into a direction.
  bool aims_at_points() const { return is_bounded() || is_sparse_sphere(); }
  Chart chart() const { return {manifold(), aims_at_points()}; }

  /// ⟨g, d⟩ + h(y) − h(x), which the subproblem minimises over y = R_x(d).
  double model(Point x, ConstSpan g, ConstSpan d, Point y) const;
  /// The size of the term's subgradients, or 0.
  double term_force(Point x, double length) const;
};

/// `terms` are the problem's, scaled or not.
std::vector<Piece> split_into_pieces(const Problem& problem, const std::vector<TermEntry>& terms);

/// Why the subproblem cannot be solved, as for AlgorithmEntry::objection.
std::string objection_to_subproblem(const Problem& problem);

}  // namespace rmopt

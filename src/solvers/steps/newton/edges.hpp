#pragma once

#include "problem/objective.hpp"
#include "solvers/steps/newton/units.hpp"

namespace rmopt {

/// The entries near 0 on a manifold of positive entries, such as the orthant or the simplex.
///
/// Their metric multiplies the gradient of an entry by its size. A method therefore takes for ever to reach the edge,
/// and never leaves it again. The sign of the gradient is still right, and so the sign decides.
class Edges {
 public:
  Edges(Objective& objective, const Reach& reach);

  /// Whether any factor has an edge.
  bool exist() const { return exist_; }

  /// Writes x with the entries that belong inside brought back, or returns false if there are none.
  [[nodiscard]] bool bring_back(const Iterate& x, Iterate& next) const;
  /// Writes x with the entries that belong on the edge put there, or returns false if there are none.
  [[nodiscard]] bool push_out(const Iterate& x, Iterate& next) const;

  /// Whether an entry is on the edge although this tangent, a gradient, pulls it inside.
  bool hide_a_pull(const Iterate& x, ConstSpan gradient) const;
  /// The most that a tangent changes any positive entry, relative to that entry. The retractions are far from linear
  /// beyond 1, however short the tangent is in the metric.
  double largest_move(const Iterate& x, ConstSpan v) const;
  /// Clears the entries of a tangent in which x is on the edge and belongs there.
  void clear_held(const Iterate& x, Span v) const;

 private:
  template <class Visit>
  void for_each_entry(const Visit& visit) const;
  ConstSpan signs(const Iterate& x, const Block& block) const;
  bool move(ConstSpan targets, Iterate& next) const;

  Objective& objective_;
  const Reach& reach_;
  bool exist_ = false;
};

}  // namespace rmopt

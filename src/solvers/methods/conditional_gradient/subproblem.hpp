#pragma once

#include <optional>
#include <vector>

#include "solvers/loop/options.hpp"
#include "solvers/methods/conditional_gradient/oracle.hpp"
#include "solvers/methods/conditional_gradient/proximal_step.hpp"

namespace rmopt {

/// A tangent d at an iterate x.
struct Direction {
  Buffer tangent;
  /// The point p = R_x(d). A restricted direction has it only on the pieces with a set.
  PointBuffer target;
  /// The change of F that the model predicts for a whole step, piece by piece.
  Buffer changes;
  /// Their sum: the paper's θ.
  double slope = 0;
  double length = 0;
};

/// The subproblem of the conditional gradient methods, which separates over the pieces of a point.
class Subproblem {
 public:
  static Options options();

  Subproblem(Objective& objective, const Settings& settings);

  Direction new_direction() const;
  void reset();
  Index scratch_size() const;

  /// Whether every piece has a set, and that set's own linear oracle, so that the gap can be trusted.
  bool is_exact() const;
  /// Whether any piece has a proximal step.
  bool can_restrict() const;
  double term_force(Point x) const;

  /// Equations (4) and (5), for a tangent g at x. With `bounded_only` the pieces that have no set or user's oracle
  /// stay where they are. Throws if it is unbounded.
  void solve(Point x, ConstSpan g, Direction& out, bool bounded_only = false);

  /// The same with |d|² / (2 step) added. A piece with no proximal step looks along its part of `whole`, the answer of
  /// `solve`. Returns the proximal-gradient residual, in which such a piece counts with its gap per unit length.
  double solve_restricted(const Iterate& x, double step, const Direction& whole, Direction& out);

  /// Iterate::prox_point, from the last `solve_restricted` at x.
  void write_prox_point(Point x, Span out) const;

  /// out = grad f(y), plus the gradients of the terms' linear models from the last `solve_restricted`.
  void total_gradient(const Iterate& y, Span out) const;

  /// The gap of `whole`, or on the pieces that `bounded_only` left out, that of `restricted`.
  double gap(const Direction& whole, const Direction& restricted) const;

  /// The direction from x to p. False if R⁻¹ does not reach that far.
  [[nodiscard]] bool aim(Point x, ConstSpan g, Point p, Direction& out) const;

  /// y = R_x(t d), in the sets.
  [[nodiscard]] bool move(Point x, const Direction& direction, double t, MutablePoint y) const;

 private:
  struct Solvers {
    OraclePtr oracle;
    std::optional<ProximalStep> proximal;
  };

  void total(Point x, Direction& out) const;
  double shorten(const Piece& piece, Point x, double step, double change, ConstSpan whole, Direction& out) const;

  Objective& objective_;
  std::optional<double> radius_;
  std::vector<Piece> pieces_;
  std::vector<Solvers> solvers_;
};

}  // namespace rmopt

#pragma once

#include <optional>

#include "solvers/loop/algorithm.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// A curve from an evaluated point, along which F goes down.
struct Path {
  /// The velocity at the start.
  ConstSpan direction;
  /// Its norm.
  double length = 0;
  /// The change of F per unit step that the method's model predicts, which is negative. Without terms, the slope.
  double slope = 0;
  /// The decrease per unit step to insist on, if a paper fixes it; otherwise sufficient_decrease · |slope|.
  std::optional<double> decrease;
  /// Writes the point at step t, or returns false. By default the retraction of `direction`.
  const FunctionRef<bool(double t, MutablePoint y)>* curve = nullptr;
  /// The longest step allowed.
  double max_step = kInfinity;
  /// Those of the direction, if the method has them and they differ from its array. They spare each trial a transport.
  ConstSpan coordinates;
};

/// The searches that all methods share: backtracking (Armijo), nonmonotone (Zhang and Hager) and Wolfe.
///
/// Near a minimum, differences of the cost drown in rounding long before the gradient does. There the change of the
/// cost is taken from the slopes at both ends instead, which is exact for a quadratic: Hager and Zhang's approximate
/// Wolfe test, extended to the other two searches.
class LineSearch {
 public:
  enum class Kind { kBacktracking, kNonmonotone, kWolfe };

  /// `initial` is the default search. Wolfe is offered only to methods that pass its default curvature constant.
  static Options options(const char* initial, std::optional<double> wolfe_curvature = std::nullopt);

  /// A strong Wolfe search also refuses to overshoot.
  LineSearch(Objective& objective, const Settings& settings, bool strong_wolfe = false);

  /// Forgets the costs that a nonmonotone search remembers.
  void reset();

  /// Tries `first_step` first. Leaves the accepted point in `next`, evaluated and with its step_size, or returns false.
  [[nodiscard]] bool search(const Iterate& x, const Path& path, double first_step, Iterate& next);

  /// The slope of f along the path at the accepted point.
  double slope_at(const Iterate& x, const Path& path, const Iterate& next) const;

  Kind kind() const { return kind_; }

 private:
  class Trials;
  bool backtrack(Trials& trials, double step);
  bool bracket(Trials& trials, double step, Iterate& next);

  Objective& objective_;
  Kind kind_;
  double sufficient_decrease_;
  std::optional<double> contraction_;
  double memory_;
  double curvature_ = 0;
  bool strong_wolfe_;
  std::optional<Iterate> fallback_;

  double weight_ = 1;  // Zhang and Hager's Q.
  double excess_ = 0;  // Their C less the current cost, which keeps its digits when C would not.
  double last_change_ = 0;
};

}  // namespace rmopt

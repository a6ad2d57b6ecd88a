#pragma once

#include <vector>

#include "problem/problem.hpp"
#include "support/constants.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// Marks a problem whose objective gives the cost alone.
struct CostOnly : Extension {
  explicit CostOnly(bool on) : is_on(on) {}
  bool is_on;
};

/// The gradient of such a problem, by central differences along each entry of the point.
///
/// A step starts from the size of its entry, grows while the cost cannot resolve it, and shrinks while the cost is no
/// parabola over it. Each entry keeps what it has learnt. Steps stay on the manifold, and are one-sided at a bound of
/// a box or at the edge of the domain.
class DifferenceGradient {
 public:
  /// The cost at a point, or NaN.
  using Cost = FunctionRef<double(Point)>;

  explicit DifferenceGradient(const Problem& problem);

  /// For a new run.
  void reset();
  /// The Euclidean gradient, as far as the tangents show it. It is NaN where f has no value on either side.
  void find(Point x, double cost, Cost cost_at, Span gradient);

  /// The relative rounding of the cost: that of a float if every cost so far has been one.
  double cost_precision() const { return is_single_ && has_all_digits_ ? 0x1p-23 : kEpsilon; }
  /// That of the last gradient. The shorter its steps, the finer the features of the cost, and so the smaller this.
  double precision() const;
  /// The relative error of a point below which the last gradient was rounding.
  double resolution() const { return resolution_; }

 private:
  struct Entry {
    double shortest = kNaN;
    double longest = kInfinity;
    double trusted_bend = 0;  // Up to this, the cost has been seen to be a parabola.
  };
  struct Parabola {
    double slope = kNaN;
    double bend = kNaN;  // The second difference.
  };
  class Line;

  double slope_along(Line& line, Entry& entry);
  void observe(double cost);

  const Problem& problem_;
  std::vector<Entry> entries_;
  bool is_single_ = true;
  bool has_all_digits_ = false;
  double resolution_ = 0;
  double longest_step_ = 0;  // Relative to its entry.
};

}  // namespace rmopt

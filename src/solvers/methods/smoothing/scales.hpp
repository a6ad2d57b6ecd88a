#pragma once

#include <vector>

#include "problem/objective.hpp"
#include "solvers/steps/row_balance.hpp"

namespace rmopt {

/// The sizes of a problem near a point, which free the defaults from the units of the cost, the point and the
/// operators. A force is a size of a gradient on the manifold.
class Scales {
 public:
  explicit Scales(const Objective& objective);

  /// Forgets the sizes of the last run.
  void reset();

  /// `smooth_force` is that of f. The first call also finds the norms of the operators, and refuses a wrong adjoint.
  /// Those of Jacobians are found each time.
  void measure(Point x, double smooth_force);

  /// A distance on the manifold that counts as a large move.
  double length() const { return length_; }
  /// How far each entry can go in a large move, as a part of that length: bounds can confine it to much less. Empty
  /// unless there are bounds beside a term behind a map, in a linear space.
  ConstSpan units() const { return units_; }
  /// Finds them alone, as `measure` does.
  void measure_units(Point x);
  /// The force of an evaluated iterate's gradient, which weighs its entries by their units.
  double force_of(const Iterate& x) const;
  /// Of a term. The envelope moves it from point to point.
  TermArgument& argument(std::size_t term) { return terms_[term].argument; }
  const TermArgument& argument(std::size_t term) const { return terms_[term].argument; }
  const RowBalance& balance(std::size_t term) const { return terms_[term].balance; }
  /// This and the next two are of the balanced operator.
  double operator_norm(std::size_t term) const { return terms_[term].operator_norm; }
  /// How far Ax can go in a large move.
  double reach(std::size_t term) const { return terms_[term].reach; }
  /// Of a subgradient of that term with this norm.
  double force_of(std::size_t term, double slope) const { return slope * terms_[term].gain; }

  /// The largest μ that the problem's SmoothingHint allows for this run.
  double hinted_smoothing(std::size_t term) const { return terms_[term].hinted_smoothing; }

  double smooth_force() const { return smooth_force_; }
  /// Among f and the terms that have one. If none has, as in a search for a feasible point, any unit serves.
  double largest_force() const { return largest_force_; }
  double least_force() const { return least_force_; }

 private:
  struct OfTerm {
    TermArgument argument;
    RowBalance balance;
    double operator_norm = 0;
    double gain = 0;  // How far Ax can go for a unit of distance.
    double reach = 0;
    double first_reach = 0;
    double hinted_smoothing = kInfinity;
  };

  double measure_operator(const TermEntry& entry, ConstSpan image, double length, OfTerm& sizes) const;

  const Objective& objective_;
  std::vector<OfTerm> terms_;
  Buffer bounds_;  // On the size of each entry.
  Buffer units_;
  double length_ = 1;
  double smooth_force_ = 0;
  double largest_force_ = 1;
  double least_force_ = 1;
};

}  // namespace rmopt

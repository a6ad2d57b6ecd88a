#pragma once

#include "solvers/methods/block_mm/partition.hpp"

namespace rmopt {

/// The whole point during a sweep, as its blocks move one at a time. It remembers f where it stands, so that the
/// evaluation that ends one block's turn begins the next.
class SweepPoint {
 public:
  /// `model` may be null.
  SweepPoint(Objective& objective, BlockModel* model);

  /// From an evaluated iterate.
  void load(const Iterate& x);
  /// Writes the point with its cost and Euclidean gradient. False if f has no value here.
  [[nodiscard]] bool store(Iterate& x);

  operator Point() const { return point_; }
  Point of(const Block& block) const { return block.of(Point(point_)); }
  void move(const Block& block, Point value);

  /// f, up to a constant that depends on the other blocks, and this block's part of its Euclidean gradient, by the
  /// cheapest means there is. False if either has no value.
  [[nodiscard]] bool evaluate(const BlockSetup& setup, double& cost, Span gradient);

  /// The block's Riemannian gradient, from what `evaluate` has just given.
  void to_riemannian(const Block& block, ConstSpan gradient, Span out) const;

 private:
  bool evaluate_whole();
  bool call(FunctionRef<bool()> function, double& cost, Span gradient);

  Objective& objective_;
  BlockModel* model_;  // Null unless it has objectives.
  PointBuffer point_;
  Buffer gradient_;
  double cost_ = kNaN;  // NaN unless it and the gradient are those of the point.
};

}  // namespace rmopt

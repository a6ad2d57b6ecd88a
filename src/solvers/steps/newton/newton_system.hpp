#pragma once

#include "solvers/steps/newton/edges.hpp"
#include "solvers/steps/newton/free_directions.hpp"
#include "solvers/steps/newton/units.hpp"

namespace rmopt {

/// The gradient and the Hessian of the whole objective at a point, in coordinates and on the directions left free, with
/// the rounding that they carry. The Hessian comes from differences of the gradient, and so does not depend on one that
/// the user gave. It lives in a Scratch.
class NewtonSystem {
 public:
  /// x is evaluated, and `probe` is overwritten by each product. `free` is null without terms and sets.
  NewtonSystem(Objective& objective, const Iterate& x, const Reach& reach, const Edges& edges, FreeDirections* free,
               Iterate& probe, Scratch& scratch);

  /// False if the terms and sets gave no model.
  bool exists() const { return exists_; }
  const Manifold& manifold() const { return manifold_; }
  const Iterate& point() const { return x_; }
  /// Null without terms and sets.
  FreeDirections* free_directions() const { return free_; }
  const Units& units() const { return units_; }
  Index size() const { return gradient_.size(); }
  ConstSpan gradient() const { return gradient_; }

  double inner(ConstSpan a, ConstSpan b) const { return manifold_.coordinate_inner(x_, a, b); }
  /// Keeps what stands for a tangent that may move.
  void project(Span coordinates) const;
  void to_tangent(ConstSpan coordinates, Span v) const;

  /// product = H d. Returns the curvature d·Hd, or NaN if f has no value on either side.
  double apply(ConstSpan d, Span product);
  /// The same from the problem's own Hessian, if it has one. There are no terms and no sets.
  double apply_given(ConstSpan d, Span product);

  /// Samples the rounding in the gradient, by one call in the last digits of x.
  void measure_rounding();

  // These grow as products show how the entries of the gradient depend on the point.

  /// The rounding in the slope along d.
  double slope_noise(ConstSpan d) const;
  /// How many times its own rounding a gradient or a residual is, in the norm of a preconditioner.
  double over_rounding(ConstSpan residual, ConstSpan preconditioned) const;
  /// The rounding in the product with d, as a multiple of that in the gradient.
  double product_noise(ConstSpan d) const;
  /// A curvature along d below this needs a second look with a longer difference.
  double doubtful_curvature(ConstSpan d) const;
  /// A curvature along d below this cannot be told from 0.
  double least_curvature(ConstSpan d) const;

 private:
  struct Difference {
    double curvature = kNaN;
    /// The change of f less what the slopes at both ends predict. It is 0 for a quadratic.
    double misfit = 0;
  };

  void update_rounding();
  double apply_smooth(ConstSpan v, ConstSpan d, Span product);
  double best_difference(ConstSpan v, ConstSpan d, double move, Span product);
  Difference difference(ConstSpan v, double t, Span product);
  Difference one_sided(Span v, double t, Span product);
  double curvature_along_a_random_direction();

  Objective& objective_;
  const Manifold& manifold_;
  const Iterate& x_;
  Units units_;
  const Edges& edges_;
  FreeDirections* free_ = nullptr;
  Iterate& probe_;
  Span gradient_;
  Span forces_;    // For each entry of the gradient, the size of the parts that add up to it.
  Span measured_;  // The same as measure_rounding found it.
  Span rounding_;  // The best guess from the two.
  double precision_;
  double misfit_noise_;
  bool exists_ = true;
};

}  // namespace rmopt

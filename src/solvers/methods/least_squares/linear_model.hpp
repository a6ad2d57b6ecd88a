#pragma once

#include <memory>

#include "linalg/sparse/damped_cg.hpp"
#include "problem/objective.hpp"
#include "problem/sum_of_losses.hpp"
#include "solvers/methods/least_squares/tangent_basis.hpp"

namespace rmopt {

/// In the order of the choices of the option linear_solver.
enum class LinearSolver { kAuto, kQr, kCholesky, kConjugateGradient };

/// The residuals near a point as r + J p, for a step p in the manifold's coordinates. Each row is multiplied by the
/// root of its loss's weight and of the objective's scale, so that Jᵀr is the gradient of f.
///
/// A subclass holds J in its own way. This class solves by conjugate gradients, with a diagonal preconditioner.
class LinearModel {
 public:
  /// A finished solve gives the step to many digits. A rough one may stop once it is good enough to take.
  enum class Effort { kRough, kFinished };

  struct Solution {
    /// The radius cut the step short.
    bool is_damped;
    /// The solve reached its accuracy.
    bool is_solved;
  };

  LinearModel(Objective& objective, TangentBasis basis);
  LinearModel(const LinearModel&) = delete;
  LinearModel& operator=(const LinearModel&) = delete;
  virtual ~LinearModel() = default;

  /// Forgets an earlier run.
  virtual void reset() { iterations_ = 0; }
  /// Reads the Jacobians, which the problem's SumOfLosses must have at x. `order` is that of their differences.
  void move_to(Point x, DifferenceOrder order);

  const TangentBasis& basis() const { return basis_; }
  ConstSpan residuals() const { return residuals_; }
  /// Jᵀr.
  ConstSpan gradient() const { return gradient_; }
  /// The norms of the columns of J, levelled as TangentBasis does. They may be estimates.
  ConstSpan column_norms() const { return column_norms_; }
  /// Writes the latest values of the maps, with the weights of this model's point.
  void weigh_latest_values(Span out) const;

  /// ½‖r‖² − ½‖r + J step‖².
  double decrease(ConstSpan step);

  virtual void apply(ConstSpan step, Span out) = 0;
  virtual void apply_adjoint(ConstSpan w, Span out) = 0;
  /// The adjoint of Manifold::from_coordinates.
  virtual void pull_back(ConstSpan array, Span coordinates) { basis_.pull_back(array, coordinates); }

  /// Minimises ‖target + J p‖ over the p whose scaled_norm is at most about `radius`, with p[j] = 0 where scales[j] is
  /// kHeld. If J is rank-deficient, p has no needless part along its null space. `target` may be `residuals()`.
  virtual Solution solve(ConstSpan target, ConstSpan scales, double radius, Effort effort, Span step);
  /// The same for another target, with the scales and the damping of the latest solve. False if it cannot.
  virtual bool solve_again(ConstSpan /*target*/, ConstSpan /*scales*/, Span /*step*/) { return false; }
  /// Solves JᵀJ z = b. False if b is not in its range.
  virtual bool solve_normal(ConstSpan b, Span z);

  /// Since `reset`.
  Index iterations() const { return iterations_; }
  virtual Index factorisations() const { return 0; }
  /// For any of its functions.
  virtual Index scratch_size() const;

 protected:
  /// Takes J from the linearisations, and writes the squares of the norms of its columns.
  virtual void load(Point x, Span squared_norms) = 0;
  virtual void apply_normal(ConstSpan v, Span out);

  /// b = −Jᵀ target.
  void write_descent(ConstSpan target, Span b);
  /// damping = λ scales², and kHeld where the scale is.
  static void write_damping(double lambda, ConstSpan scales, Span damping);
  /// Whether JᵀJ z = b holds to the accuracy that a covariance needs.
  bool solves_normal(ConstSpan b, ConstSpan z);

  Objective& objective_;
  const Manifold& manifold_;
  const SumOfLosses& losses_;
  TangentBasis basis_;
  Buffer row_weights_;
  /// The relative error of the columns of J, below which a singular value is taken for 0.
  double accuracy_ = 0;
  Index iterations_ = 0;

 private:
  CgOutcome iterate(ConstSpan damping, ConstSpan b, const CgLimits& limits, Span x);

  Buffer residuals_;
  Buffer gradient_;
  Buffer column_norms_;
};

/// The model that suits the problem's residuals. Throws kUnsupported if `solver` names one that cannot be had.
std::unique_ptr<LinearModel> make_linear_model(Objective& objective, LinearSolver solver);

/// By QR, for a Jacobian that fits in a matrix.
std::unique_ptr<LinearModel> make_dense_model(Objective& objective, TangentBasis basis);
/// For Jacobians that have entries, on a manifold whose curved factors are small.
std::unique_ptr<LinearModel> make_sparse_model(Objective& objective, TangentBasis basis, bool factorises);
/// For any Jacobian, on a manifold with kCoordinates.
std::unique_ptr<LinearModel> make_product_model(Objective& objective, TangentBasis basis);

}  // namespace rmopt

#pragma once

#include <optional>

#include "solvers/steps/prox/normal_space.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// A proximal step from a point, as a function of an input array. It is the gradient of a convex function of that
/// input.
class ProxResponse {
 public:
  virtual ~ProxResponse() = default;

  /// Writes the step. The two functions below then refer to this input.
  virtual void respond(ConstSpan input, Span step) = 0;
  /// The derivative of the step along u.
  virtual void differentiate(ConstSpan u, Span out) const = 0;
  /// The diagonal of that derivative, or a guess at it.
  virtual void write_slopes(Span out) const = 0;
  /// That diagonal if no entry were held. Empty if it is 1.
  virtual ConstSpan free_slopes() const { return {}; }
};

/// Semismooth Newton for the normal that, added to the input, makes the step a tangent. The manifold has the Euclidean
/// metric. The normal part E of the step is the gradient of a convex function of that normal, whose Hessian is the
/// step's derivative between normals.
class NormalNewton {
 public:
  /// How much `write_slopes` says about the derivative.
  enum class Slopes { kNothing, kGuess, kAll };

  NormalNewton(const Manifold& manifold, Slopes slopes);

  const NormalSpace& normals() const { return normals_; }

  /// Forgets the factorisation, which otherwise serves from one solve to the next for as long as it works well.
  void reset() { has_factor_ = false; }
  /// The Scratch that it takes, beyond a few arrays like the point.
  Index scratch_size() const { return matrix_ ? padded(normals_.size() * manifold_.shape().cols) : 0; }

  struct Task {
    Point x;
    ProxResponse& response;
    /// The caller has added its guess at the normal, and has had the response write the step.
    Span input;
    Span step;
    /// Gets the coordinates of what is left of E.
    Span excess;
    /// How far the term moves the step.
    double pull;
    /// The rounding in E.
    double rounding;
    /// The ‖E‖ that will do, given the present step.
    FunctionRef<double()> allowed_error;
  };

  /// Returns the number of iterations.
  Index solve(const Task& task);

  /// Factorises the Hessian at the response's input, where it is small enough.
  void factorise(Point x, const ProxResponse& response, double damping);

  /// out = (that Hessian + damping)⁻¹ image, by the factorisation if there is one, and otherwise to this `accuracy`.
  void solve_linear(Point x, const ProxResponse& response, double damping, double accuracy, ConstSpan image,
                    Span out) const;

 private:
  bool search(const Task& task, ConstSpan move, double least_error) const;
  MatrixView<const double> as_columns(ConstSpan array) const;
  Span scaled_damping(Scratch& scratch, Point x, const ProxResponse& response, double damping) const;

  const Manifold& manifold_;
  NormalSpace normals_;
  bool has_diagonal_;  // Whether the Hessian has about the form of NewtonMatrix.
  std::optional<NewtonMatrix> matrix_;
  bool has_factor_ = false;
};

}  // namespace rmopt

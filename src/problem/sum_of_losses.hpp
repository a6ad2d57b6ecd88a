#pragma once

#include <optional>
#include <vector>

#include "parts/maps/linearisation.hpp"
#include "parts/maps/loss.hpp"
#include "problem/problem.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// One summand loss(c(x)) of f, on one block or on the whole point.
struct ResidualEntry {
  Block block;
  MapPtr map;
  Loss loss;
};

using ObjectiveFunction = decltype(Problem::objective);

/// What Problem::objective holds once there are residuals: the sum of their losses, and of the user's own objective if
/// there is one. To most algorithms it is a function like any other.
///
/// It keeps the linearisations of its latest call, so that a method for least squares can read them. A copy starts
/// with none, and each solver has a copy of its problem, so solvers share nothing that changes.
class SumOfLosses {
 public:
  /// Null if the problem has no residuals.
  static const SumOfLosses* of(const Problem& problem) { return problem.objective.target<SumOfLosses>(); }

  /// Evaluates afresh. The first call allocates.
  bool operator()(Point x, double& cost, Span gradient) const;

  const std::vector<ResidualEntry>& entries() const { return entries_; }
  /// Of all the entries together.
  Index residual_count() const;
  bool has_own_objective() const { return static_cast<bool>(own_objective_); }
  bool takes_differences() const;

  /// Of one entry, at the latest point.
  const Linearisation& linearisation(Index entry) const { return state_.linearisations[entry]; }
  bool has_values_at(Point x) const;
  bool has_jacobians_at(Point x, DifferenceOrder order) const;
  /// Makes sure of every Jacobian at x. False if one has no value.
  [[nodiscard]] bool linearise(Point x, DifferenceOrder order) const;
  /// The gradient of the losses, after `linearise`.
  void write_gradient(Point x, Span gradient) const;
  /// Jᵀz for a standard normal z, after `linearise`. Its entries are about as large as the columns of J.
  void probe_columns(Span out) const;
  /// For the gradients of later calls. They are central unless this says otherwise.
  void use_differences(DifferenceOrder order) const { state_.order = order; }

  /// For a method that needs the latest linearisations beyond the next call: it makes a spare set, and swaps the two.
  std::vector<Linearisation> make_linearisations() const;
  void exchange_linearisations(std::vector<Linearisation>& spare) const;

 private:
  friend void add_residuals(Problem&, Index, const MapPtr&, const Loss&);
  friend void set_objective(Problem&, ObjectiveFunction);
  friend void update_residuals(Problem&);

  struct State {
    State() = default;
    State(const State& /*other*/) {}
    State& operator=(const State&) = delete;

    std::vector<Linearisation> linearisations;
    DifferenceOrder order = DifferenceOrder::kCentral;
  };

  void allocate() const;
  /// out = Σ Jᵀw, where write(entry, w) gives the w of each.
  void sum_adjoints(FunctionRef<void(std::size_t, Span)> write, Span out) const;

  const Manifold* manifold_ = nullptr;
  std::vector<ResidualEntry> entries_;
  ObjectiveFunction own_objective_;
  std::vector<ConstraintEntry> constraints_;
  bool is_riemannian_ = false;
  mutable State state_;
};

/// Adds loss(c(x)) to f. It checks that the parts fit, and changes nothing if they do not.
void add_residuals(Problem& problem, Index block, const MapPtr& map, const Loss& loss);

/// Replaces the user's own objective, and keeps the residuals.
void set_objective(Problem& problem, ObjectiveFunction objective);

/// Tells the residuals, if there are any, of a change in the constraints or in `riemannian_derivatives`.
void update_residuals(Problem& problem);

/// Writes the bounds that the boxes among `constraints` put on each double of a point, infinite where there is none.
void write_bounds(const std::vector<ConstraintEntry>& constraints, Span lower, Span upper);

bool is_box(const ConstraintEntry& entry);

}  // namespace rmopt

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "linalg/sparse/cholesky.hpp"
#include "linalg/sparse/damped_cg.hpp"
#include "linalg/sparse/panel_matrix.hpp"

namespace rmopt {

/// Solves (AᵀA + diag(damping)) x = b by conjugate gradients, with a sparse Cholesky factor as their preconditioner.
/// The pattern is analysed once. A factor of earlier values, or of another damping, is kept for as long as it serves.
///
/// AᵀA may be singular, if b is in its range. The solution then keeps a few unknowns near 0, one for each direction of
/// the null space.
class NormalFactor {
 public:
  /// Null if the build has no CHOLMOD, or the factor would be too large. `a` must outlive it.
  static std::unique_ptr<NormalFactor> analyse(const PanelMatrix& a);

  /// The next solve factors afresh.
  void forget();
  /// To be called when the values of A change.
  void mark_stale() { is_fresh_ = false; }

  /// The residuals are those of CgLimits.
  CgOutcome solve(ConstSpan damping, ConstSpan b, double relative_residual, double least_residual, Span x);
  /// b · M⁻¹b, where M is the matrix of the latest factor.
  double inverse_form(ConstSpan b) const;

  Index factorisations() const { return factorisations_; }

 private:
  explicit NormalFactor(const PanelMatrix& a) : a_(a) {}

  std::optional<LowerPattern> lay_out(const LowerPattern& graph, const std::vector<std::int32_t>& order);
  void assemble();
  void hold(ConstSpan damping);
  void factor(ConstSpan damping);
  void pin_null_directions(ConstSpan diagonal);
  void forward(ConstSpan in, Span ordered) const;
  void backward(Span x) const;

  const PanelMatrix& a_;
  std::vector<std::int32_t> places_;    ///< Of each column of A in the order of elimination.
  std::vector<std::int32_t> diagonal_;  ///< For each place, where its diagonal entry lies among the values.
  std::optional<SparseCholesky> cholesky_;
  Buffer values_;
  Buffer factored_damping_;
  double shift_ = 0;
  Index patience_ = 0;
  Index extra_iterations_ = 0;  ///< Beyond one for each solve, since the latest factorisation.
  Index factorisations_ = 0;
  bool has_factor_ = false;
  bool is_fresh_ = false;
};

}  // namespace rmopt

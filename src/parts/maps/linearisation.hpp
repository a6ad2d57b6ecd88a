#pragma once

#include <optional>

#include "linalg/matrix.hpp"
#include "parts/maps/jacobian_differences.hpp"
#include "parts/maps/map.hpp"

namespace rmopt {

/// A map's value and Jacobian at one point. Only its constructor allocates.
///
/// It remembers its point, and asking again there calls nothing. A user's data may change between runs, so call
/// `forget` when one starts. The functions that call the map may throw, and belong inside Meter::call.
class Linearisation {
 public:
  explicit Linearisation(MapPtr map);

  const Map& map() const { return *map_; }
  /// Keeps the points at which differences are taken inside a box.
  void keep_within(Box box);

  void forget() { known_ = Known::kNothing; }
  bool has_values_at(ConstSpan x) const;
  /// At the latest point.
  bool has_jacobian(DifferenceOrder order) const { return known_ >= known_after(order); }

  /// Makes sure of c(x). False if it has no finite value.
  [[nodiscard]] bool evaluate(ConstSpan x);
  /// Makes sure of c(x) and the Jacobian. False if either has no finite value.
  [[nodiscard]] bool linearise(ConstSpan x, DifferenceOrder order = DifferenceOrder::kCentral);

  /// After `evaluate` or `linearise`.
  ConstSpan values() const { return values_; }

  // The rest come after `linearise`. A product that has no value is NaN.

  /// Column-major, or in the order of the pattern.
  ConstSpan entries() const { return entries_; }
  /// out = J v.
  void apply(ConstSpan v, Span out) const;
  /// out = Jᵀw.
  void apply_adjoint(ConstSpan w, Span out) const;
  /// Writes J, in any form, as a matrix. For products it takes an array like x from the Scratch.
  void write_dense(MatrixView<double> out) const;

 private:
  enum class Known { kNothing, kValues, kRoughJacobian, kJacobian };

  Known known_after(DifferenceOrder order) const {
    return differences_ && order == DifferenceOrder::kForward ? Known::kRoughJacobian : Known::kJacobian;
  }
  ConstMatrix<double> matrix() const { return as_const_matrix(entries_, map_->rows(), map_->cols()); }

  MapPtr map_;
  Buffer point_;
  Buffer values_;
  Buffer entries_;
  std::optional<JacobianDifferences> differences_;
  Known known_ = Known::kNothing;
};

}  // namespace rmopt

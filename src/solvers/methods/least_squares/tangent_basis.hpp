#pragma once

#include <vector>

#include "linalg/matrix.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// A manifold as a flat list of its factors, however deep its products are nested, and for each the tangents that its
/// coordinates stand for. A Jacobian times these is the Jacobian in coordinates.
class TangentBasis {
 public:
  /// Where a factor falls in two, as a rigid motion does: its first coordinates move its first entries alone, and the
  /// rest the rest. Both are 0 if it does not.
  struct Cut {
    Index entries = 0;
    Index coordinates = 0;
  };

  struct Part {
    Block block;  ///< With offsets in the whole point.
    /// Whether its coordinates are its array, as in a Euclidean space. Then it needs no basis.
    bool is_plain;
    Index first_value;
    Cut cut;
  };

  explicit TangentBasis(const Manifold& manifold);

  const std::vector<Part>& parts() const { return parts_; }
  /// The doubles in the largest factor that needs a basis, or 0.
  Index largest_curved_part() const { return largest_curved_; }

  /// Makes room for the bases, which the rest needs.
  void allocate();
  void move_to(Point x);
  /// Of a part that is not plain: column i has the coordinates' effects on entry i of its array.
  ConstMatrix<double> of(const Part& part) const;
  ConstSpan values() const { return values_; }
  /// The adjoint of Manifold::from_coordinates in the dot product, whatever the metric.
  void pull_back(ConstSpan array, Span coordinates) const;

  /// Gives the coordinates of each factor the largest of their scales, if it has more of them than its dimension. The
  /// shortest step then has no part along the spare ones.
  void level_redundant_scales(Span scales) const;
  /// The size of x, in coordinates that are multiplied by these scales.
  double scaled_size(Point x, ConstSpan scales) const;

 private:
  void add(const Block& block);

  std::vector<Part> parts_;
  Index value_count_ = 0;
  Index largest_curved_ = 0;
  Buffer values_;
};

}  // namespace rmopt

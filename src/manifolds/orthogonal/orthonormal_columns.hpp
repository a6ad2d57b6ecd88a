#pragma once

#include "manifolds/rows.hpp"

namespace rmopt {

/// What Stiefel and Grassmann share: their points are n×p matrices with XᴴX = I.
template <class T>
class OrthonormalColumns : public RowManifold<T> {
 public:
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "|X'X - I|"; }
  double length_scale(Point x) const override;

 protected:
  OrthonormalColumns(std::string_view kind, Rows rows, Index cols);

  bool retract_by_qr(Point x, ConstSpan v, double t, MutablePoint y) const;
  bool retract_by_polar(Point x, ConstSpan v, double t, MutablePoint y) const;
};

}  // namespace rmopt

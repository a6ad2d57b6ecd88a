#pragma once

#include "manifolds/invertible_derivative.hpp"
#include "manifolds/orthogonal/orthonormal_columns.hpp"

namespace rmopt {

/// In the order of Stiefel::retractions().
enum class StiefelRetraction { kQr, kPolar, kCayley, kExp };

/// Real or complex n×p matrices with orthonormal columns, under the Euclidean metric.
template <class T>
class Stiefel : public OrthonormalColumns<T>, public InvertibleDerivative {
 public:
  Stiefel(Rows rows, Index cols, StiefelRetraction retraction = StiefelRetraction::kQr)
      : Stiefel("Stiefel", std::move(rows), cols, retraction) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override;
  Index scratch_size() const override;
  std::vector<std::string_view> retractions() const override { return {"qr", "polar", "cayley", "exp"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override;
  void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const override;
  void retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const override;
  bool invert(Map map, Point x, ConstSpan v, Point y, ConstSpan image, Span out) const override;

 protected:
  Stiefel(std::string_view kind, Rows rows, Index cols, StiefelRetraction retraction)
      : OrthonormalColumns<T>(kind, std::move(rows), cols), retraction_(retraction) {}

  StiefelRetraction retraction() const { return retraction_; }

 private:
  bool is_square() const { return this->rows().total == this->cols(); }
  void differentiate(Point x, ConstSpan v, ConstSpan u, bool is_adjoint, Span out) const;
  bool exp_in_group(Point x, ConstSpan v, double t, MutablePoint y) const;
  ManifoldPtr with_retraction_at(Index index) const override;
  bool retract_by_cayley(Point x, ConstSpan v, double t, MutablePoint y) const;

  StiefelRetraction retraction_;
};

}  // namespace rmopt

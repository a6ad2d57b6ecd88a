#pragma once

#include "manifolds/composite/power.hpp"

namespace rmopt {

/// Unit vectors side by side. Its geometry is that of a power of a sphere, but to a user it is one block.
class Oblique final : public Power {
 public:
  /// n×p matrices with unit columns.
  static ManifoldPtr of_columns(Index n, Index p);
  static ManifoldPtr of_complex_columns(Index n, Index p);
  /// n complex numbers of modulus 1.
  static ManifoldPtr of_phases(Index n);

  /// The array of `shape` is cut into vectors of `length` doubles.
  Oblique(std::string name, Shape shape, Index length, bool retract_by_exp);

  std::string_view infeasibility_formula() const override;
  Index block_count() const override { return 1; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override { project(x, euclidean, riemannian); }
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  double length_scale(Point x) const override;

 private:
  static Summary summarise_as_matrix(std::string name, Shape shape, const Manifold& sphere);

  Block factor(Index /*index*/) const override { return {this}; }
  ManifoldPtr with_retraction_at(Index index) const override;
  template <class Body>
  void for_vectors(const Body& body) const;
  double dot_at(Index first, ConstSpan a, ConstSpan b) const;

  Index length_;
  bool retract_by_exp_;
};

}  // namespace rmopt

#pragma once

#include "manifolds/orthogonal/orthonormal_columns.hpp"

namespace rmopt {

/// In the order of Grassmann::retractions().
enum class GrassmannRetraction { kQr, kPolar, kExp };

/// The p-dimensional subspaces of real or complex n-space, each held as an orthonormal basis. Tangents have XᴴV = 0.
template <class T>
class Grassmann final : public OrthonormalColumns<T> {
 public:
  Grassmann(Rows rows, Index cols, GrassmannRetraction retraction = GrassmannRetraction::kQr)
      : OrthonormalColumns<T>("Grassmann", std::move(rows), cols), retraction_(retraction) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return (this->rows().total - this->cols()) * this->cols() * kDoublesIn<T>; }
  std::vector<std::string_view> retractions() const override { return {"qr", "polar", "exp"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  ManifoldPtr with_retraction_at(Index index) const override;
  void stretch_principal_directions(Point x, Point y, double (*factor)(double sine, double cosine), Span v) const;

  GrassmannRetraction retraction_;
};

}  // namespace rmopt

#pragma once

#include <array>
#include <functional>

#include "manifolds/manifold.hpp"

namespace rmopt {

/// A user's geometry: some of its operations, from which CustomManifold derives the rest.
struct CustomGeometry {
  /// In the order of kNames.
  enum Operation {
    kProject,
    kRetract,
    kNearest,
    kRandom,
    kInner,
    kGradient,
    kHessian,
    kTransport,
    kExp,
    kLog,
    kDistance,
    kInverse,
    kDerivative,
    kAdjoint,
    kCount
  };
  static constexpr std::array<std::string_view, kCount> kNames{"project",
                                                               "retract",
                                                               "nearest_point",
                                                               "random_point",
                                                               "inner",
                                                               "gradient",
                                                               "hessian",
                                                               "transport",
                                                               "exp",
                                                               "log",
                                                               "distance",
                                                               "inverse_retract",
                                                               "retraction_derivative",
                                                               "retraction_derivative_adjoint"};

  /// False where there is no answer.
  using Function = std::function<bool(const double* const* inputs, double* output)>;

  /// Throws for an unknown name, or one that is already set.
  void set(std::string_view operation, Function function);

  std::string name;
  Shape shape;
  Index dimension = 0;
  /// What the user vouches for, of kUniquePoints, kCompact, kSecondOrderRetraction and kOrthonormalColumns.
  Capabilities declared = 0;
  std::array<Function, kCount> functions;
};

class CustomManifold final : public Manifold {
 public:
  /// Throws if the operations do not make a geometry.
  explicit CustomManifold(CustomGeometry geometry);

  std::string name() const override { return geometry_.name; }
  Capabilities capabilities() const override { return capabilities_; }
  Index dimension() const override { return geometry_.dimension; }
  Index scratch_size() const override { return 10 * padded(size()); }
  std::vector<std::string_view> retractions() const override { return {"custom"}; }

  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;
  void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const override;
  void retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const override;

 private:
  using Operation = CustomGeometry::Operation;
  using Inputs = std::initializer_list<ConstSpan>;

  bool gives(Operation operation) const { return static_cast<bool>(geometry_.functions[operation]); }
  void validate() const;
  Capabilities derive_capabilities() const;
  void need(Capability capability) const;
  /// False if it has no finite answer. `out` may be an input.
  bool attempt(Operation operation, Inputs inputs, Span out) const;
  /// Throws kNumericalFailure if it has none.
  void perform(Operation operation, Inputs inputs, Span out) const;
  bool move(Operation operation, Point x, ConstSpan v, double t, MutablePoint y) const;

  CustomGeometry geometry_;
  Capabilities capabilities_;
};

}  // namespace rmopt

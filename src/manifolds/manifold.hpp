#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "linalg/runtime/workspace.hpp"
#include "manifolds/capability.hpp"
#include "manifolds/point.hpp"
#include "support/lifeline.hpp"
#include "support/random.hpp"

namespace rmopt {

class Manifold;
using ManifoldPtr = std::shared_ptr<const Manifold>;

/// One factor of a product, and where it lies in the product's points.
struct Block {
  const Manifold* manifold = nullptr;
  Index offset = 0;
  Index cache_offset = 0;
  Index coordinate_offset = 0;

  /// This factor's part of a point, tangent or gradient of the product.
  Span of(Span whole) const;
  ConstSpan of_const(ConstSpan whole) const;
  template <class T>
  BasicPoint<T> of(BasicPoint<T> whole) const;
  /// Its part of the product's coordinates.
  template <class T>
  BasicSpan<T> of_coordinates(BasicSpan<T> whole) const;
};

inline constexpr Index kWholePoint = -1;

/// A geometry. It is immutable, takes its temporaries from a Scratch and never from the heap, and so can be shared
/// between threads. A tangent is the velocity of the point's array. Outputs overlap no input unless it says so. A
/// function that writes a MutablePoint fills its cache too, and returns false if there is no such point in floating
/// point (overflow, a step out of the set), which makes a search try a shorter step.
class Manifold : public Lifeline, public std::enable_shared_from_this<Manifold> {
 public:
  /// For messages: "Stiefel(100, 3)".
  virtual std::string name() const = 0;
  virtual Capabilities capabilities() const = 0;
  /// In real numbers.
  virtual Index dimension() const = 0;

  bool has(Capabilities wanted) const { return (capabilities() & wanted) == wanted; }
  /// Throws kUnsupported.
  [[noreturn]] void lacks(Capability capability) const;
  /// Of this rank's rows.
  const Shape& shape() const { return shape_; }
  Index size() const { return shape_.size(); }
  Index cache_size() const { return cache_size_; }
  /// A bound on the Scratch that any one operation takes.
  virtual Index scratch_size() const;
  /// The other processes that hold rows of the points, or null.
  virtual const Ranks* ranks() const { return nullptr; }

  /// Fills the cache of a point whose array was written by someone else.
  [[nodiscard]] virtual bool prepare(MutablePoint /*x*/) const { return true; }

  /// The metric. By default the Euclidean one.
  virtual double inner(Point x, ConstSpan u, ConstSpan v) const;
  /// Correct even where inner(x, v, v) would overflow or underflow.
  double norm(Point x, ConstSpan v) const;

  /// The tangent nearest to an array, in the metric. On a quotient, the horizontal one. `v` may be `array`.
  virtual void project(Point x, ConstSpan array, Span v) const = 0;
  /// y = R_x(t v).
  [[nodiscard]] virtual bool retract(Point x, ConstSpan v, double t, MutablePoint y) const = 0;
  /// Carries a tangent at x to one at y, linearly. `v` may be `u`. By default a projection.
  virtual void transport(Point /*x*/, Point y, ConstSpan u, Span v) const { project(y, u, v); }
  /// The Riemannian gradient from the Euclidean one, which it may overwrite. By default a projection.
  virtual void gradient(Point x, ConstSpan euclidean, Span riemannian) const { project(x, euclidean, riemannian); }
  /// The Riemannian Hessian along `v`, from the Euclidean gradient and the Euclidean Hessian along `v`.
  virtual void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const = 0;

  /// The point nearest to an array, in the Euclidean norm.
  [[nodiscard]] virtual bool nearest(ConstSpan array, MutablePoint y) const = 0;
  /// How far an array is from the manifold, relative to the size of a point: about ε for a rounded point, and
  /// infinite where no small change would help.
  virtual double infeasibility(ConstSpan array) const = 0;
  /// What `infeasibility` measures, for messages: "|X'X - I|".
  virtual std::string_view infeasibility_formula() const { return "its relative distance"; }
  /// By default the point nearest to a Gaussian array.
  virtual void random_point(Random& random, MutablePoint y) const;
  /// A random tangent of norm 1, or 0 if the dimension is 0.
  void random_tangent(Random& random, Point x, Span v) const;
  /// A distance from x that counts as a large move. By default the norm of the array.
  virtual double length_scale(Point x) const;

  // Coordinates are plain arrays that stand for tangents. With kCoordinates the metric is their dot product, and they
  // refer to a frame that moves continuously with x, so a solver can keep them from point to point with no transport.
  // Without it they are the tangents' own arrays. Those defaults also serve the Euclidean metric.

  /// At least the dimension, and equal to it if the coordinates are minimal.
  virtual Index coordinate_size() const { return size(); }
  virtual void to_coordinates(Point x, ConstSpan v, Span coordinates) const;
  /// The tangent whose coordinates are nearest to these: the adjoint of `to_coordinates`, and its inverse.
  virtual void from_coordinates(Point x, ConstSpan coordinates, Span v) const { project(x, coordinates, v); }
  /// The coordinates of the Riemannian gradient, from the Euclidean one. By default through `gradient`.
  virtual void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const;
  /// The metric, in coordinates.
  double coordinate_inner(Point x, ConstSpan a, ConstSpan b) const;

  // The rest throw kUnsupported unless the manifold has the capability, and kNumericalFailure where there is no
  // answer for these points.

  /// y = exp_x(t v).
  [[nodiscard]] virtual bool exp(Point x, ConstSpan v, double t, MutablePoint y) const;
  virtual void log(Point x, Point y, Span v) const;
  /// By default the norm of the logarithm.
  virtual double distance(Point x, Point y) const;
  /// The tangent v with R_x(v) = y.
  virtual void inverse_retract(Point x, Point y, Span v) const;
  /// out = d/dt R_x(v + t u) at t = 0, for a tangent u at x.
  virtual void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const;
  /// The tangent at x with out · u = array · retraction_derivative(x, v, u) for all tangents u.
  virtual void retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const;

  /// The names that `with_retraction` takes, the default first.
  virtual std::vector<std::string_view> retractions() const = 0;
  /// The same geometry with another of its retractions. Throws kUnknownName for any other name.
  ManifoldPtr with_retraction(std::string_view name) const;

  /// The factors of a product or power. Any other manifold is its own only block.
  virtual Index block_count() const { return 1; }
  /// `index` is a factor or kWholePoint. Throws kInvalidArgument for any other.
  Block block(Index index) const;

 protected:
  explicit Manifold(Shape shape, Index cache_size = 0) : shape_(shape), cache_size_(cache_size) {}

  /// A copy that uses retractions()[index]. A manifold with only one need not override this.
  virtual ManifoldPtr with_retraction_at(Index /*index*/) const { return shared_from_this(); }
  virtual Block factor(Index /*index*/) const { return {this}; }

 private:
  Shape shape_;
  Index cache_size_;
};

/// The shape of a manifold of matrices, or an error that gives `name` and the sizes.
Shape checked_shape(std::string_view name, Index rows, Index cols, bool is_complex = false);

inline Span Block::of(Span whole) const { return whole.part(offset, manifold->size()); }
inline ConstSpan Block::of_const(ConstSpan whole) const { return whole.part(offset, manifold->size()); }
template <class T>
BasicPoint<T> Block::of(BasicPoint<T> whole) const {
  return {whole.values.part(offset, manifold->size()), whole.cache.part(cache_offset, manifold->cache_size())};
}
template <class T>
BasicSpan<T> Block::of_coordinates(BasicSpan<T> whole) const {
  return whole.part(coordinate_offset, manifold->coordinate_size());
}

}  // namespace rmopt

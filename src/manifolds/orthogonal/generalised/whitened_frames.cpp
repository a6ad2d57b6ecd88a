#include "manifolds/orthogonal/generalised/whitened_frames.hpp"

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/symmetric_input.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The point of the Stiefel or Grassmann manifold.
template <class T>
BasicPoint<T> whitened_point(BasicPoint<T> x) {
  return {x.cache, {}};
}

}  // namespace

ManifoldPtr WhitenedFrames::make(ConstSpan b, const ManifoldPtr& image) {
  const Index n = image->shape().rows;
  const auto root = std::make_shared<Buffer>(symmetric_copy("b", b, n));
  const auto r = as_matrix(*root, n, n);
  bool is_definite = cholesky(r);
  // A pivot that is rounding error beside its diagonal entry could have had either sign.
  for (Index j = 0; is_definite && j < n; ++j) is_definite = r(j, j) * r(j, j) > 16 * kEpsilon * b[j + j * n];
  require(is_definite, "b, of size ", n, " x ", n,
          ", is not positive definite to working precision; add a multiple of the identity");
  return std::make_shared<WhitenedFrames>(image, root);
}

Capabilities WhitenedFrames::capabilities() const {
  const Capabilities lost = kEuclideanMetric | kOrthonormalColumns | kOrthonormalBasis | kDifferentiatedRetraction;
  return (image_->capabilities() & ~lost) | kCoordinates | kWhitenedColumns;
}

ManifoldPtr WhitenedFrames::with_retraction_at(Index index) const {
  return std::make_shared<WhitenedFrames>(image_->with_retraction(retractions()[index]), root_);
}

Span WhitenedFrames::whitened(ConstSpan array, Span out) const {
  multiply(root(), as_const_matrix(array, shape().rows, shape().cols), matrix(out));
  return out;
}

Span WhitenedFrames::whitened_gradient(ConstSpan gradient, Span out) const {
  copy(gradient, out);
  solve_upper(Side::kLeft, adjoint(root()), matrix(out));
  return out;
}

void WhitenedFrames::restore(Span array) const { solve_upper(Side::kLeft, root(), matrix(array)); }

bool WhitenedFrames::restore(MutablePoint y) const {
  copy(y.cache, y.values);
  restore(y.values);
  return all_finite(y.values);
}

bool WhitenedFrames::prepare(MutablePoint x) const { return all_finite(whitened(x.values, x.cache)); }

double WhitenedFrames::inner(Point /*x*/, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const Span first = whitened(u, scratch.vector(size()));
  return dot(first, u.data() == v.data() ? first : whitened(v, scratch.vector(size())));
}

void WhitenedFrames::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  image_->project(whitened_point(x), whitened(array, scratch.vector(size())), v);
  restore(v);
}

bool WhitenedFrames::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  return image_->retract(whitened_point(x), whitened(v, y.values), t, whitened_point(y)) && restore(y);
}

void WhitenedFrames::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  gradient_coordinates(x, euclidean, riemannian);
  restore(riemannian);
}

void WhitenedFrames::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const Span first = whitened_gradient(gradient, scratch.vector(size()));
  const Span second = whitened_gradient(product, scratch.vector(size()));
  image_->hessian(whitened_point(x), first, second, whitened(v, scratch.vector(size())), out);
  restore(out);
}

bool WhitenedFrames::nearest(ConstSpan array, MutablePoint y) const {
  Scratch scratch;
  return image_->nearest(whitened(array, scratch.vector(size())), whitened_point(y)) && restore(y);
}

double WhitenedFrames::infeasibility(ConstSpan array) const {
  Scratch scratch;
  return image_->infeasibility(whitened(array, scratch.vector(size())));
}

void WhitenedFrames::random_point(Random& random, MutablePoint y) const {
  image_->random_point(random, whitened_point(y));
  if (!restore(y)) fail(Status::kNumericalFailure, "the points of ", name(), " overflow; scale b up");
}

double WhitenedFrames::length_scale(Point x) const { return image_->length_scale(whitened_point(x)); }

void WhitenedFrames::to_coordinates(Point /*x*/, ConstSpan v, Span coordinates) const { whitened(v, coordinates); }

void WhitenedFrames::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  image_->project(whitened_point(x), coordinates, v);
  restore(v);
}

void WhitenedFrames::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  image_->project(whitened_point(x), whitened_gradient(euclidean, coordinates), coordinates);
}

bool WhitenedFrames::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  return image_->exp(whitened_point(x), whitened(v, y.values), t, whitened_point(y)) && restore(y);
}

void WhitenedFrames::log(Point x, Point y, Span v) const {
  image_->log(whitened_point(x), whitened_point(y), v);
  restore(v);
}

void WhitenedFrames::inverse_retract(Point x, Point y, Span v) const {
  image_->inverse_retract(whitened_point(x), whitened_point(y), v);
  restore(v);
}

}  // namespace rmopt

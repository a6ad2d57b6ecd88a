#include "manifolds/orthogonal/generalised_stiefel.hpp"

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/symmetric_input.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The point of the Stiefel manifold.
template <class T>
BasicPoint<T> image(BasicPoint<T> x) {
  return {x.cache, {}};
}

}  // namespace

ManifoldPtr GeneralisedStiefel::make(ConstSpan b, Index n, Index p) {
  const auto stiefel = std::make_shared<Stiefel<double>>(n, p);
  const auto root = std::make_shared<Buffer>(symmetric_copy("b", b, n));
  const auto r = as_matrix(*root, n, n);
  bool is_definite = cholesky(r);
  // A pivot that is rounding error beside its diagonal entry could have had either sign.
  for (Index j = 0; is_definite && j < n; ++j) is_definite = r(j, j) * r(j, j) > 16 * kEpsilon * b[j + j * n];
  require(is_definite, "b, of size ", n, " x ", n,
          ", is not positive definite to working precision; add a multiple of the identity");
  return std::make_shared<GeneralisedStiefel>(stiefel, root);
}

Capabilities GeneralisedStiefel::capabilities() const {
  const Capabilities lost = kEuclideanMetric | kOrthonormalColumns | kDifferentiatedRetraction;
  return (stiefel_->capabilities() & ~lost) | kCoordinates;
}

ManifoldPtr GeneralisedStiefel::with_retraction_at(Index index) const {
  return std::make_shared<GeneralisedStiefel>(stiefel_->with_retraction(retractions()[index]), root_);
}

Span GeneralisedStiefel::whitened(ConstSpan array, Span out) const {
  multiply(root(), as_const_matrix(array, shape().rows, shape().cols), matrix(out));
  return out;
}

Span GeneralisedStiefel::whitened_gradient(ConstSpan gradient, Span out) const {
  copy(gradient, out);
  solve_upper(Side::kLeft, adjoint(root()), matrix(out));
  return out;
}

void GeneralisedStiefel::restore(Span array) const { solve_upper(Side::kLeft, root(), matrix(array)); }

bool GeneralisedStiefel::restore(MutablePoint y) const {
  copy(y.cache, y.values);
  restore(y.values);
  return all_finite(y.values);
}

bool GeneralisedStiefel::prepare(MutablePoint x) const { return all_finite(whitened(x.values, x.cache)); }

double GeneralisedStiefel::inner(Point /*x*/, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const Span first = whitened(u, scratch.vector(size()));
  return dot(first, u.data() == v.data() ? first : whitened(v, scratch.vector(size())));
}

void GeneralisedStiefel::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  stiefel_->project(image(x), whitened(array, scratch.vector(size())), v);
  restore(v);
}

bool GeneralisedStiefel::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  return stiefel_->retract(image(x), whitened(v, y.values), t, image(y)) && restore(y);
}

void GeneralisedStiefel::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  gradient_coordinates(x, euclidean, riemannian);
  restore(riemannian);
}

void GeneralisedStiefel::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const Span first = whitened_gradient(gradient, scratch.vector(size()));
  const Span second = whitened_gradient(product, scratch.vector(size()));
  stiefel_->hessian(image(x), first, second, whitened(v, scratch.vector(size())), out);
  restore(out);
}

bool GeneralisedStiefel::nearest(ConstSpan array, MutablePoint y) const {
  Scratch scratch;
  return stiefel_->nearest(whitened(array, scratch.vector(size())), image(y)) && restore(y);
}

double GeneralisedStiefel::infeasibility(ConstSpan array) const {
  Scratch scratch;
  return stiefel_->infeasibility(whitened(array, scratch.vector(size())));
}

void GeneralisedStiefel::random_point(Random& random, MutablePoint y) const {
  stiefel_->random_point(random, image(y));
  if (!restore(y)) fail(Status::kNumericalFailure, "the points of ", name(), " overflow; scale b up");
}

double GeneralisedStiefel::length_scale(Point x) const { return stiefel_->length_scale(image(x)); }

void GeneralisedStiefel::to_coordinates(Point /*x*/, ConstSpan v, Span coordinates) const { whitened(v, coordinates); }

void GeneralisedStiefel::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  stiefel_->project(image(x), coordinates, v);
  restore(v);
}

void GeneralisedStiefel::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  stiefel_->project(image(x), whitened_gradient(euclidean, coordinates), coordinates);
}

bool GeneralisedStiefel::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  return stiefel_->exp(image(x), whitened(v, y.values), t, image(y)) && restore(y);
}

void GeneralisedStiefel::log(Point x, Point y, Span v) const {
  stiefel_->log(image(x), image(y), v);
  restore(v);
}

void GeneralisedStiefel::inverse_retract(Point x, Point y, Span v) const {
  stiefel_->inverse_retract(image(x), image(y), v);
  restore(v);
}

}  // namespace rmopt

#include "manifolds/custom.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

using Op = CustomGeometry::Operation;

// Beyond this, an operation may overflow through no fault of its own.
constexpr double kHuge = 1e100;

}  // namespace

void CustomGeometry::set(std::string_view operation, Function function) {
  const auto* found = std::find(kNames.begin(), kNames.end(), operation);
  if (found == kNames.end()) {
    fail(Status::kUnknownName, "unknown operation \"", operation, "\"; ", suggestion(operation, kNames));
  }
  Function& slot = functions[found - kNames.begin()];
  require(!slot, "the operation \"", operation, "\" is listed twice; give it once");
  slot = std::move(function);
}

CustomManifold::CustomManifold(CustomGeometry geometry)
    : Manifold(geometry.shape), geometry_(std::move(geometry)), capabilities_(derive_capabilities()) {
  validate();
}

void CustomManifold::validate() const {
  require(dimension() >= 0 && dimension() <= size(), "dimension is ", dimension(), "; it must be from 0 to ", size(),
          ", the doubles in a point");
  require(gives(Op::kProject), name(), " has no \"project\" operation; every manifold needs one");
  require(gives(Op::kRetract) || gives(Op::kNearest) || gives(Op::kExp), name(),
          " has no way to move; give it \"retract\", \"nearest_point\" or \"exp\"");
  for (const auto& [given, needed] : {std::pair{Op::kInner, Op::kGradient},
                                      {Op::kDistance, Op::kLog},
                                      {Op::kDerivative, Op::kAdjoint},
                                      {Op::kAdjoint, Op::kDerivative}}) {
    require(!gives(given) || gives(needed), name(), " has the operation \"", CustomGeometry::kNames[given],
            "\", so it needs \"", CustomGeometry::kNames[needed], "\" too");
  }
  require(!has(kOrthonormalColumns) || shape().cols <= shape().rows, name(), " has ", shape().rows, " rows and ",
          shape().cols, " columns; orthonormal columns need cols <= rows");
}

Capabilities CustomManifold::derive_capabilities() const {
  const bool is_euclidean = !gives(Op::kInner);
  const bool moves_by_nearest = !gives(Op::kRetract) && gives(Op::kNearest);
  const bool moves_by_exp = !gives(Op::kRetract) && !gives(Op::kNearest);
  const bool is_submanifold = is_euclidean && (geometry_.declared & kUniquePoints) != 0;
  Capabilities all = geometry_.declared;
  const auto add_if = [&](bool holds, Capability capability) { all |= holds ? Capabilities{capability} : 0; };
  add_if(is_euclidean && !gives(Op::kTransport), kEuclideanMetric);
  add_if(is_euclidean || gives(Op::kHessian), kHessian);
  add_if(gives(Op::kNearest), kNearestPoint);
  add_if(gives(Op::kExp), kExp);
  add_if(gives(Op::kLog), kLog);
  add_if(gives(Op::kInverse) || (moves_by_exp && gives(Op::kLog)), kInverseRetraction);
  add_if(gives(Op::kDerivative), kDifferentiatedRetraction);
  add_if(moves_by_exp || (moves_by_nearest && is_submanifold), kSecondOrderRetraction);
  add_if(dimension() == size(), kOpen);
  return all;
}

void CustomManifold::need(Capability capability) const {
  if (!has(capability)) lacks(capability);
}

// Callbacks are promised pointers that never overlap, and outputs that are zeroed or, for a number, NaN.
bool CustomManifold::attempt(Operation operation, Inputs inputs, Span out) const {
  Scratch scratch;
  std::array<const double*, 4> pointers{};
  auto* end = pointers.begin();
  for (ConstSpan input : inputs) {
    if (std::find(pointers.begin(), end, input.data()) != end) {
      const Span twin = scratch.vector(input.size());
      copy(input, twin);
      input = twin;
    }
    *end++ = input.data();
  }
  const Span result = scratch.vector(out.size());
  fill(result, operation == Op::kInner || operation == Op::kDistance ? kNaN : 0);
  if (!geometry_.functions[operation](pointers.data(), result.data())) fill(result, kNaN);
  copy(result, out);
  return all_finite(out);
}

// An overflow is passed on, as the built-in manifolds do, for the caller to rescale or shorten its step.
void CustomManifold::perform(Operation operation, Inputs inputs, Span out) const {
  const bool may_overflow =
      !std::all_of(inputs.begin(), inputs.end(), [](ConstSpan a) { return rmopt::norm(a) < kHuge; });
  if (attempt(operation, inputs, out) || may_overflow) return;
  fail(Status::kNumericalFailure, "the \"", CustomGeometry::kNames[operation], "\" callback of ", name(),
       " has no answer for these arrays: it is undefined, NaN, infinite or never written");
}

bool CustomManifold::move(Operation operation, Point x, ConstSpan v, double t, MutablePoint y) const {
  scale(t, v, y.values);
  return all_finite(y.values) && attempt(operation, {x.values, y.values}, y.values);
}

double CustomManifold::inner(Point x, ConstSpan u, ConstSpan v) const {
  if (!gives(Op::kInner)) return dot(u, v);
  double product = 0;
  perform(Op::kInner, {x.values, u, v}, {&product, 1});
  return product;
}

void CustomManifold::project(Point x, ConstSpan array, Span v) const { perform(Op::kProject, {x.values, array}, v); }

bool CustomManifold::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (gives(Op::kRetract)) return move(Op::kRetract, x, v, t, y);
  if (!gives(Op::kNearest)) return exp(x, v, t, y);
  combine(1, x.values, t, v, y.values);
  return nearest(y.values, y);
}

void CustomManifold::transport(Point x, Point y, ConstSpan u, Span v) const {
  gives(Op::kTransport) ? perform(Op::kTransport, {x.values, y.values, u}, v) : project(y, u, v);
}

void CustomManifold::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  perform(gives(Op::kGradient) ? Op::kGradient : Op::kProject, {x.values, euclidean}, riemannian);
}

// Under the Euclidean metric the Hessian is the tangent part of the derivative of P(x) g(x). The derivative of the
// projection P is a central difference, which costs no evaluation of the objective.
void CustomManifold::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  need(kHessian);
  if (gives(Op::kHessian)) return perform(Op::kHessian, {x.values, gradient, product, v}, out);
  copy(product, out);
  if (const double length = rmopt::norm(v); std::isnormal(length) && !has(kOpen)) {
    Scratch scratch;
    const MutablePoint y{scratch.vector(size()), {}};
    const Span part = scratch.vector(size());
    // A point at the origin says nothing of the manifold's size.
    const double h = 4e-6 * std::max(rmopt::norm(x.values), 1e-3) / length;
    for (const double t : {h, -h}) {
      if (!retract(x, v, t, y)) {
        fail(Status::kNumericalFailure, "the retraction of ", name(), " has no answer for a step of length ",
             h * length, ", so its Hessian cannot come from differences; give it a \"hessian\" operation");
      }
      project(y, gradient, part);
      add_scaled(0.5 / t, part, out);
    }
  }
  project(x, out, out);
}

bool CustomManifold::nearest(ConstSpan array, MutablePoint y) const {
  need(kNearestPoint);
  return all_finite(array) && attempt(Op::kNearest, {array}, y.values);
}

double CustomManifold::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const MutablePoint y{scratch.vector(size()), {}};
  if (!nearest(array, y)) return kInfinity;
  return rmopt::distance(array, y.values) / std::max(rmopt::norm(y.values), 1.0);
}

void CustomManifold::random_point(Random& random, MutablePoint y) const {
  if (gives(Op::kRandom)) {
    random.fill_normal(y.values);
    return perform(Op::kRandom, {y.values}, y.values);
  }
  if (gives(Op::kNearest)) return Manifold::random_point(random, y);
  fail(Status::kUnsupported, name(),
       " has neither \"random_point\" nor \"nearest_point\", so it has no random point; give a point to start from");
}

// The size of the point, in the units of the metric, which are judged from one tangent.
double CustomManifold::length_scale(Point x) const {
  const double length = rmopt::norm(x.values);
  if (!gives(Op::kInner) || dimension() == 0) return length;
  Scratch scratch;
  const Span v = scratch.vector(size());
  Random random(0, kProbeStream);
  random_tangent(random, x, v);
  const double stretch = rmopt::norm(v);
  return stretch > 0 ? length / stretch : length;
}

bool CustomManifold::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  need(kExp);
  return move(Op::kExp, x, v, t, y);
}

void CustomManifold::log(Point x, Point y, Span v) const {
  need(kLog);
  perform(Op::kLog, {x.values, y.values}, v);
}

double CustomManifold::distance(Point x, Point y) const {
  if (!gives(Op::kDistance)) return Manifold::distance(x, y);
  double length = 0;
  perform(Op::kDistance, {x.values, y.values}, {&length, 1});
  return length;
}

void CustomManifold::inverse_retract(Point x, Point y, Span v) const {
  need(kInverseRetraction);
  perform(gives(Op::kInverse) ? Op::kInverse : Op::kLog, {x.values, y.values}, v);
}

void CustomManifold::retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const {
  need(kDifferentiatedRetraction);
  perform(Op::kDerivative, {x.values, v, u}, out);
}

void CustomManifold::retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const {
  need(kDifferentiatedRetraction);
  perform(Op::kAdjoint, {x.values, v, array}, out);
}

}  // namespace rmopt

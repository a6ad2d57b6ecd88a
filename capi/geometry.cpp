#include <rmopt/manifold.h>

#include "capi/geometry_call.hpp"
#include "support/constants.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

using Move = bool (Manifold::*)(Point, ConstSpan, double, MutablePoint) const;
using Difference = void (Manifold::*)(Point, Point, Span) const;

rmopt_status follow(Move move, const rmopt_manifold* manifold, const double* x, const double* v, Index size,
                    double* y) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point from = call.point(x, "x");
    const ConstSpan along = call.tangent(from, v, "v");
    call.return_point(y, [&](MutablePoint to) { return (*unwrap(manifold).*move)(from, along, 1, to); });
  });
}

rmopt_status connect(Difference difference, const rmopt_manifold* manifold, const double* x, const double* y,
                     Index size, double* v) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point from = call.point(x, "x");
    const Point to = call.point(y, "y");
    call.return_array(v, [&](Span out) { (*unwrap(manifold).*difference)(from, to, out); });
  });
}

}  // namespace

rmopt_status rmopt_manifold_inner(const rmopt_manifold* manifold, const double* x, const double* u, const double* v,
                                  int64_t size, double* product) {
  return query(product, [&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point at = call.point(x, "x");
    return call.finite(call->inner(at, call.tangent(at, u, "u"), call.tangent(at, v, "v")));
  });
}

rmopt_status rmopt_manifold_norm(const rmopt_manifold* manifold, const double* x, const double* v, int64_t size,
                                 double* norm) {
  return query(norm, [&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point at = call.point(x, "x");
    return call.finite(call->norm(at, call.tangent(at, v, "v")));
  });
}

rmopt_status rmopt_manifold_project(const rmopt_manifold* manifold, const double* x, const double* array, int64_t size,
                                    double* v) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point at = call.point(x, "x");
    call.return_array(v, [&](Span out) { call->project(at, call.array(array, "array"), out); });
  });
}

rmopt_status rmopt_manifold_retract(const rmopt_manifold* manifold, const double* x, const double* v, int64_t size,
                                    double* y) {
  return follow(&Manifold::retract, manifold, x, v, size, y);
}

rmopt_status rmopt_manifold_exp(const rmopt_manifold* manifold, const double* x, const double* v, int64_t size,
                                double* y) {
  return follow(&Manifold::exp, manifold, x, v, size, y);
}

rmopt_status rmopt_manifold_inverse_retract(const rmopt_manifold* manifold, const double* x, const double* y,
                                            int64_t size, double* v) {
  return connect(&Manifold::inverse_retract, manifold, x, y, size, v);
}

rmopt_status rmopt_manifold_log(const rmopt_manifold* manifold, const double* x, const double* y, int64_t size,
                                double* v) {
  return connect(&Manifold::log, manifold, x, y, size, v);
}

rmopt_status rmopt_manifold_distance(const rmopt_manifold* manifold, const double* x, const double* y, int64_t size,
                                     double* d) {
  return query(d, [&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point from = call.point(x, "x");
    return call.finite(call->distance(from, call.point(y, "y")));
  });
}

rmopt_status rmopt_manifold_transport(const rmopt_manifold* manifold, const double* x, const double* y, const double* u,
                                      int64_t size, double* v) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point from = call.point(x, "x");
    const Point to = call.point(y, "y");
    call.return_array(v, [&](Span out) { call->transport(from, to, call.tangent(from, u, "u"), out); });
  });
}

rmopt_status rmopt_manifold_gradient(const rmopt_manifold* manifold, const double* x, const double* euclidean_gradient,
                                     int64_t size, double* gradient) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point at = call.point(x, "x");
    const ConstSpan euclidean = call.array(euclidean_gradient, "euclidean_gradient");
    call.return_array(gradient, [&](Span out) { call->gradient(at, euclidean, out); });
  });
}

rmopt_status rmopt_manifold_hessian(const rmopt_manifold* manifold, const double* x, const double* euclidean_gradient,
                                    const double* euclidean_product, const double* v, int64_t size, double* product) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    call.need(kHessian);
    const Point at = call.point(x, "x");
    const ConstSpan first = call.array(euclidean_gradient, "euclidean_gradient");
    const ConstSpan second = call.array(euclidean_product, "euclidean_product");
    call.return_array(product, [&](Span out) { call->hessian(at, first, second, call.tangent(at, v, "v"), out); });
  });
}

rmopt_status rmopt_manifold_nearest_point(const rmopt_manifold* manifold, const double* array, int64_t size,
                                          double* x) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    call.need(kNearestPoint);
    call.return_point(x, [&](MutablePoint out) { return call->nearest(call.array(array, "array"), out); });
  });
}

rmopt_status rmopt_manifold_infeasibility(const rmopt_manifold* manifold, const double* array, int64_t size,
                                          double* distance) {
  return query(distance, [&] {
    const GeometryCall call(*unwrap(manifold), size);
    call.need(kNearestPoint);
    const double result = call->infeasibility(call.array(array, "array"));
    return result >= 0 ? result : kInfinity;  // Overflow can make it NaN.
  });
}

rmopt_status rmopt_manifold_random_point(const rmopt_manifold* manifold, int64_t seed, int64_t size, double* x) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    Random random(seed);
    call.return_point(x, [&](MutablePoint out) {
      call->random_point(random, out);
      return true;
    });
  });
}

rmopt_status rmopt_manifold_random_tangent(const rmopt_manifold* manifold, const double* x, int64_t seed, int64_t size,
                                           double* v) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Point at = call.point(x, "x");
    Random random(seed, kProbeStream);
    call.return_array(v, [&](Span out) { call->random_tangent(random, at, out); });
  });
}

#include "capi/geometry_call.hpp"

#include <cmath>

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"

namespace rmopt::capi {

GeometryCall::GeometryCall(const Manifold& manifold, Index size) : manifold_(manifold) {
  require_point_size(manifold, "the arrays", size);
  Workspace::current().set_ranks(manifold.ranks());
}

void GeometryCall::need(Capability capability) const {
  if (!manifold_.has(capability)) manifold_.lacks(capability);
}

ConstSpan GeometryCall::array(const double* values, std::string_view name) const {
  const ConstSpan checked = array_argument(values, manifold_.size(), name);
  require_finite(name, checked);
  return checked;
}

Point GeometryCall::point(const double* values, std::string_view name) {
  const ConstSpan checked = array_argument(values, manifold_.size(), name);
  const MutablePoint x = scratch_point(scratch_, manifold_);
  import_point(manifold_, name, checked, x);
  return x;
}

ConstSpan GeometryCall::tangent(Point x, const double* values, std::string_view name) {
  const ConstSpan checked = array(values, name);
  const Span v = scratch_.vector(manifold_.size());
  manifold_.project(x, checked, v);
  return v;
}

void GeometryCall::return_array(double* out, FunctionRef<void(Span)> compute) {
  const Span destination = array_argument(out, manifold_.size(), "the output array");
  const Span result = scratch_.vector(manifold_.size());
  compute(result);
  if (!all_finite(result)) no_answer();
  copy(result, destination);
}

void GeometryCall::return_point(double* out, FunctionRef<bool(MutablePoint)> compute) {
  return_array(out, [&](Span values) {
    if (!compute({values, scratch_.vector(manifold_.cache_size())})) no_answer();
  });
}

double GeometryCall::finite(double value) const {
  if (!std::isfinite(value)) no_answer();
  return value;
}

void GeometryCall::no_answer() const {
  fail(Status::kNumericalFailure, "there is no answer on ", manifold_.name(),
       " for these arrays: it overflows, leaves the manifold or is not defined");
}

}  // namespace rmopt::capi

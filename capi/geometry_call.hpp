#pragma once

#include "capi/handles.hpp"

namespace rmopt::capi {

/// One call on raw arrays of a manifold. It checks and copies the inputs, so that an output may overlap them, and
/// writes an output only if it is finite.
class GeometryCall {
 public:
  GeometryCall(const Manifold& manifold, Index size);

  const Manifold* operator->() const { return &manifold_; }
  /// Throws kUnsupported unless the manifold has it.
  void need(Capability capability) const;

  ConstSpan array(const double* values, std::string_view name) const;
  Point point(const double* values, std::string_view name);
  /// The tangent part of an array.
  ConstSpan tangent(Point x, const double* values, std::string_view name);

  /// compute(Span) writes an array.
  void return_array(double* out, FunctionRef<void(Span)> compute);
  /// compute(MutablePoint) writes a point, or returns false.
  void return_point(double* out, FunctionRef<bool(MutablePoint)> compute);
  double finite(double value) const;

 private:
  [[noreturn]] void no_answer() const;

  const Manifold& manifold_;
  Scratch scratch_;
};

}  // namespace rmopt::capi

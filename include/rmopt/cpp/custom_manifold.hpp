// Manifolds that a user defines: see rmopt/manifolds/custom.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/manifold.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace rmopt {
inline namespace v1 {

/// Set the operations that you have: `project`, and at least one of `retract`, `nearest_point` and `exp`.
struct Geometry {
  Callback<Reply(ConstSpan x, ConstSpan array, Span v)> project;
  Callback<Reply(ConstSpan x, ConstSpan v, Span y)> retract;
  Callback<Reply(ConstSpan array, Span x)> nearest_point;
  Callback<Reply(ConstSpan gaussian, Span x)> random_point;
  Callback<Value(ConstSpan x, ConstSpan u, ConstSpan v)> inner;
  Callback<Reply(ConstSpan x, ConstSpan euclidean_gradient, Span result)> gradient;
  Callback<Reply(ConstSpan x, ConstSpan euclidean_gradient, ConstSpan euclidean_product, ConstSpan v, Span product)>
      hessian;
  Callback<Reply(ConstSpan x, ConstSpan y, ConstSpan u, Span v)> transport;
  Callback<Reply(ConstSpan x, ConstSpan v, Span y)> exp;
  Callback<Reply(ConstSpan x, ConstSpan y, Span v)> log;
  Callback<Value(ConstSpan x, ConstSpan y)> distance;
  Callback<Reply(ConstSpan x, ConstSpan y, Span v)> inverse_retract;
  Callback<Reply(ConstSpan x, ConstSpan v, ConstSpan u, Span derivative)> retraction_derivative;
  Callback<Reply(ConstSpan x, ConstSpan v, ConstSpan array, Span w)> retraction_derivative_adjoint;

  bool is_complex = false;
  bool is_quotient = false;
  bool is_compact = false;
  bool is_second_order = false;
  bool has_orthonormal_columns = false;
};

namespace detail {

/// A geometry as C takes it.
class GeometryTable {
 public:
  GeometryTable(Geometry geometry, Index size) : geometry_(std::move(geometry)), size_(size) {
    add<&Geometry::project, 2>("project");
    add<&Geometry::retract, 2>("retract");
    add<&Geometry::nearest_point, 1>("nearest_point");
    add<&Geometry::random_point, 1>("random_point");
    add<&Geometry::inner, 3>("inner");
    add<&Geometry::gradient, 2>("gradient");
    add<&Geometry::hessian, 4>("hessian");
    add<&Geometry::transport, 3>("transport");
    add<&Geometry::exp, 2>("exp");
    add<&Geometry::log, 2>("log");
    add<&Geometry::distance, 2>("distance");
    add<&Geometry::inverse_retract, 2>("inverse_retract");
    add<&Geometry::retraction_derivative, 3>("retraction_derivative");
    add<&Geometry::retraction_derivative_adjoint, 3>("retraction_derivative_adjoint");
  }

  std::int32_t properties() const {
    return geometry_.is_complex * RMOPT_MANIFOLD_COMPLEX + geometry_.is_quotient * RMOPT_MANIFOLD_QUOTIENT +
           geometry_.is_compact * RMOPT_MANIFOLD_COMPACT + geometry_.is_second_order * RMOPT_MANIFOLD_SECOND_ORDER +
           geometry_.has_orthonormal_columns * RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS;
  }

  std::vector<const char*> operations;
  std::vector<rmopt_geometry_fn> callbacks;

 private:
  template <auto kMember, std::size_t kInputs>
  void add(const char* operation) {
    if (!(geometry_.*kMember)) return;
    operations.push_back(operation);
    callbacks.push_back([](const double* const* inputs, double* output, void* user) {
      const auto* table = static_cast<const GeometryTable*>(user);
      return answer([&] {
        return table->perform(table->geometry_.*kMember, inputs, output, std::make_index_sequence<kInputs>());
      });
    });
  }

  template <class Result, class... Arguments, std::size_t... kInput>
  Reply perform(const Callback<Result(Arguments...)>& callback, const double* const* inputs, double* output,
                std::index_sequence<kInput...>) const {
    if constexpr (std::is_same_v<Result, Value>) {
      return store(callback(ConstSpan(inputs[kInput], size_)...), output);
    } else {
      return callback(ConstSpan(inputs[kInput], size_)..., Span(output, size_));
    }
  }

  Geometry geometry_;
  Index size_;
};

}  // namespace detail

namespace manifolds {

inline Manifold custom(std::string_view name, Index rows, Index cols, Index dimension, const Geometry& geometry) {
  if (!geometry.project) detail::refuse("geometry.project is empty; every manifold needs it");
  // Unsigned, so that an overflow is harmless until the library refuses it.
  const auto size = static_cast<std::uint64_t>(rows) * static_cast<std::uint64_t>(cols) * (geometry.is_complex ? 2 : 1);
  const auto table = std::make_shared<detail::GeometryTable>(geometry, static_cast<Index>(size));
  auto manifold = detail::create<Manifold>(rmopt_manifold_custom, name, rows, cols, dimension, table->properties(),
                                           table->operations.data(), table->callbacks.data(),
                                           static_cast<Index>(table->callbacks.size()), table.get());
  manifold.keep_alive(table);
  return manifold;
}

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt

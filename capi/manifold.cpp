#include <rmopt/manifold.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

Capability capability_for(std::string_view operation) {
  static constexpr std::pair<std::string_view, Capability> kOperations[] = {
      {"exp", kExp},
      {"log", kLog},
      {"distance", kLog},
      {"inverse_retract", kInverseRetraction},
      {"nearest_point", kNearestPoint},
      {"hessian", kHessian},
  };
  std::vector<std::string_view> known;
  for (const auto& [name, capability] : kOperations) {
    if (name == operation) return capability;
    known.push_back(name);
  }
  fail(Status::kUnknownName, "unknown operation \"", operation, "\"; ", suggestion(operation, known));
}

}  // namespace

rmopt_status rmopt_manifold_with_retraction(const rmopt_manifold* manifold, const char* name, rmopt_manifold** out) {
  return create(out, [&] { return unwrap(manifold)->with_retraction(string_argument(name, "name")); });
}

void rmopt_manifold_destroy(rmopt_manifold* manifold) { delete manifold; }

rmopt_status rmopt_manifold_keep_alive(const rmopt_manifold* manifold, void* user, rmopt_release_fn release) {
  return keep_alive(manifold, user, release);
}

rmopt_status rmopt_manifold_name(const rmopt_manifold* manifold, const char** name) {
  return query(name, [&] { return required(manifold, "manifold").name.c_str(); });
}

rmopt_status rmopt_manifold_size(const rmopt_manifold* manifold, int64_t* size) {
  return query(size, [&] { return unwrap(manifold)->size(); });
}

rmopt_status rmopt_manifold_dimension(const rmopt_manifold* manifold, int64_t* dimension) {
  return query(dimension, [&] { return unwrap(manifold)->dimension(); });
}

rmopt_status rmopt_manifold_shape(const rmopt_manifold* manifold, int64_t* rows, int64_t* cols, int32_t* is_complex) {
  return guard([&] {
    const Shape& shape = unwrap(manifold)->shape();
    require(rows != nullptr && cols != nullptr && is_complex != nullptr, "rows, cols or is_complex is NULL");
    *rows = shape.rows;
    *cols = shape.cols;
    *is_complex = shape.is_complex ? 1 : 0;
  });
}

rmopt_status rmopt_manifold_block_count(const rmopt_manifold* manifold, int64_t* count) {
  return query(count, [&] { return unwrap(manifold)->block_count(); });
}

rmopt_status rmopt_manifold_block_range(const rmopt_manifold* manifold, int64_t block, int64_t* offset, int64_t* size) {
  return guard([&] {
    const Block found = unwrap(manifold)->block(block);
    require(offset != nullptr && size != nullptr, "offset or size is NULL");
    *offset = found.offset;
    *size = found.manifold->size();
  });
}

rmopt_status rmopt_manifold_block(const rmopt_manifold* manifold, int64_t block, rmopt_manifold** out) {
  return create(out, [&] { return unwrap(manifold)->block(block).manifold->shared_from_this(); });
}

rmopt_status rmopt_manifold_supports(const rmopt_manifold* manifold, const char* operation, int32_t* answer) {
  return query(answer, [&] { return unwrap(manifold)->has(capability_for(string_argument(operation, "operation"))); });
}

#pragma once

#include <rmopt/map.h>

#include "capi/handles.hpp"
#include "parts/maps/map.hpp"

struct rmopt_map : rmopt::capi::Shared<rmopt::Map> {
  using Shared::Shared;
};

namespace rmopt::capi {

inline const MapPtr& unwrap(const rmopt_map* handle) { return required(handle, "map").object; }

}  // namespace rmopt::capi

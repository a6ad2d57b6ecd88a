#pragma once

#include <functional>

#include "problem/problem.hpp"

namespace rmopt {

/// What a model knows of its first term: the largest μ that does not smooth away the minimum near a start.
struct SmoothingHint : Extension {
  /// Takes the term's argument Ax at the start.
  std::function<double(ConstSpan image)> largest_smoothing;
};

}  // namespace rmopt

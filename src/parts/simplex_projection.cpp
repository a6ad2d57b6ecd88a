#include "parts/simplex_projection.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// θ = top + offset. Kept apart, they let a total that is small beside the entries keep its digits.
struct Threshold {
  double top;
  double offset;
};

// Michelot's method: the threshold of any set of candidates is a lower bound, which rules some of them out.
Threshold find_threshold(ConstSpan y, double total) {
  if (!all_finite(y)) return {kNaN, kNaN};
  const double top = *std::max_element(y.begin(), y.end());
  Scratch scratch;
  Span candidates = scratch.vector(y.size());
  for (Index i = 0; i < y.size(); ++i) candidates[i] = y[i] - top;
  double offset = -total;
  for (bool first = true;; first = false) {
    Index count = 0;
    double sum = 0;
    for (const double value : candidates) {
      if (value < offset) continue;
      candidates[count++] = value;
      sum += value;
    }
    if (!first && count == candidates.size()) return {top, offset};
    candidates = candidates.part(0, count);
    offset = (sum - total) / static_cast<double>(count);
  }
}

}  // namespace

double simplex_threshold(ConstSpan y, double total) {
  const Threshold threshold = find_threshold(y, total);
  return threshold.top + threshold.offset;
}

void project_onto_simplex(ConstSpan y, double total, Span out) {
  const Threshold threshold = find_threshold(y, total);
  for (Index i = 0; i < y.size(); ++i) out[i] = std::max((y[i] - threshold.top) - threshold.offset, 0.0);
}

void project_onto_l1_ball(ConstSpan y, double radius, Span out) {
  if (absolute_sum(y) <= radius) return copy(y, out);
  Scratch scratch;
  const Span sizes = scratch.vector(y.size());
  for (Index i = 0; i < y.size(); ++i) sizes[i] = std::abs(y[i]);
  project_onto_simplex(sizes, radius, sizes);
  for (Index i = 0; i < y.size(); ++i) out[i] = std::copysign(sizes[i], y[i]) + 0.0;
}

}  // namespace rmopt

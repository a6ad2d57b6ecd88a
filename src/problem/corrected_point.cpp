#include "problem/corrected_point.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The operators of all the terms, one above the other.
class StackedOperators {
 public:
  explicit StackedOperators(const Problem& problem) : terms_(problem.terms) {}

  void apply(ConstSpan x, Span image) const {
    Index offset = 0;
    for (const TermEntry& entry : terms_) {
      const Span part = image.part(offset, entry.output_size());
      entry.map ? entry.map->apply(entry.block.of_const(x), part) : copy(entry.block.of_const(x), part);
      offset += part.size();
    }
  }

  void apply_adjoint(ConstSpan image, Span x) const {
    fill(x, 0);
    Index offset = 0;
    for (const TermEntry& entry : terms_) {
      const ConstSpan part = image.part(offset, entry.output_size());
      Scratch scratch;
      const Span product = scratch.vector(entry.block.of(x).size());
      entry.map ? entry.map->apply_adjoint(part, product) : copy(part, product);
      add_scaled(1, product, entry.block.of(x));
      offset += part.size();
    }
  }

 private:
  const std::vector<TermEntry>& terms_;
};

}  // namespace

// Conjugate gradients on the normal equations of A d = z − Ax. From d = 0 they stay in the range of Aᵀ, and so reach
// the solution of least norm. The direction is kept at norm 1, so that no scale of A overflows.
Buffer corrected_point(const Problem& problem, ConstSpan x, ConstSpan prox_point) {
  // A residual this far below the size of z is the rounding of the products.
  constexpr double kRounding = 16 * kEpsilon;
  // A residual that Aᵀ shrinks this much more than it stretches other arrays lies outside the range of A.
  constexpr double kOutsideTheRange = 1e-10;
  // Exact arithmetic would take one step for each dimension. Rounding delays an ill-conditioned solve.
  constexpr Index kStepsPerDimension = 100;

  if (problem.has_mapped_terms()) {
    fail(Status::kUnsupported, R"(there is no "corrected_point" for a term behind a map; use "prox_point")");
  }
  Buffer corrected(x);
  if (problem.terms.empty()) return corrected;

  const StackedOperators operators(problem);
  Buffer residual(prox_point.size());
  Buffer image(prox_point.size());
  Buffer slope(x.size());
  Buffer direction(x.size());
  operators.apply(x, image);
  subtract(prox_point, image, residual);
  const double floor = kRounding * std::max(norm(prox_point), norm(image));

  double stretch = 0;
  double last_slope = kInfinity;
  double length = 0;
  for (Index step = 0; step <= kStepsPerDimension * std::min(x.size(), prox_point.size()); ++step) {
    const double remaining = norm(residual);
    if (!std::isfinite(remaining)) fail(Status::kNumericalFailure, "an operator gives values that are not finite");
    if (remaining <= floor) return corrected;
    operators.apply_adjoint(residual, slope);
    const double slope_norm = norm(slope);
    if (slope_norm / remaining <= kOutsideTheRange * stretch) break;
    const double ratio = slope_norm / last_slope;
    combine(1, slope, ratio * ratio * length, direction, direction);
    length = norm(direction);
    scale(1 / length, direction, direction);
    operators.apply(direction, image);
    const double gain = norm(image);
    const double distance = (slope_norm / gain) * (slope_norm / length) / gain;
    add_scaled(distance, direction, corrected);
    add_scaled(-distance, image, residual);
    stretch = std::max(stretch, gain);
    last_slope = slope_norm;
  }
  fail(Status::kUnsupported,
       "there is no \"corrected_point\", because the operators of the terms are not surjective or are too "
       "ill-conditioned; use "
       "\"prox_point\"");
}

}  // namespace rmopt

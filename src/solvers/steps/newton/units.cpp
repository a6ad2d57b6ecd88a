#include "solvers/steps/newton/units.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// An entry that passes through 0, or ends there, keeps this part of the size that it once had.
constexpr double kEntryFloor = 1e-2;
// The same for a point that is heading for the origin.
constexpr double kPointFloor = 1e-3;
// An entry gets this many tolerances, so that in a point of ordinary entries the norm of the step decides.
constexpr double kEntrySlack = 100;
// A point that is this many steps away from the origin is clearly not heading there, however small it is.
constexpr double kClearOfZero = 100;
// A run that has never left the origin knows nothing of the unit of x. With this size, only a step of pure rounding is
// short at the default tolerance.
constexpr double kSizeOfOrigin = 1e-8;

}  // namespace

void Reach::reset(const Manifold& manifold, Point x) {
  fill(entries_, 0);
  length_ = norm_ = 0;
  observe(manifold, x);
}

// The length scale of a power of small factors is costly. In the Euclidean metric it grows only with the array.
void Reach::observe(const Manifold& manifold, Point x) {
  // The length serves only as a rough floor.
  constexpr double kNotableGrowth = 1.1;
  for (Index i = 0; i < entries_.size(); ++i) entries_[i] = std::max(entries_[i], std::abs(x.values[i]));
  if (manifold.has(kEuclideanMetric) && manifold.block_count() > 1) {
    const double size = norm(x.values);
    if (size < kNotableGrowth * norm_) return;
    norm_ = size;
  }
  length_ = std::max(length_, manifold.length_scale(x));
}

Units::Units(const Manifold& manifold, Point x, const Reach& reach, Scratch& scratch)
    : manifold_(manifold),
      x_(x),
      sizes_(scratch.vector(manifold.coordinate_size())),
      own_(scratch.array<char>(manifold.coordinate_size())),
      own_length_(manifold.length_scale(x)),
      has_moved_(reach.length() > 0),
      length_(std::max(own_length_, kPointFloor * reach.length())) {
  if (!(length_ > 0)) length_ = 1;
  const double typical = length_ / std::sqrt(static_cast<double>(std::max<Index>(manifold.dimension(), 1)));
  for_each_factor({&manifold}, [&](const Block& block) {
    const Manifold& factor = *block.manifold;
    const Span sizes = block.of_coordinates(sizes_);
    const bool is_entrywise = has_independent_entries(factor);
    std::ranges::fill(block.of_coordinates(own_), is_entrywise ? 1 : 0);
    if (!is_entrywise) {
      return fill(sizes, factor.has(kCoordinates) ? factor.length_scale(block.of(x)) : kInfinity);
    }
    for (Index i = 0; i < sizes.size(); ++i) {
      const double size =
          std::max(std::abs(x.values[block.offset + i]), kEntryFloor * reach.entries()[block.offset + i]);
      // An entry that has never been more than the rounding in the others tells nothing of its unit.
      sizes[i] = size > 4 * kEpsilon * typical ? size : typical;
    }
  });
}

double Units::norm(ConstSpan step) const {
  return manifold_.has(kCoordinates) ? rmopt::norm(step) : std::sqrt(manifold_.coordinate_inner(x_, step, step));
}

double Units::largest_move(ConstSpan step) const { return std::max(norm(step) / length_, largest_ratio(step, sizes_)); }

double Units::error(double length) const {
  if (length == 0) return 0;
  const double size = own_length_ > kClearOfZero * length ? own_length_ : length_;
  return std::isnan(length) ? kInfinity : length / (has_moved_ ? size : kSizeOfOrigin);
}

double Units::error(ConstSpan step) const {
  return std::max(error(norm(step)), largest_ratio(step, sizes_) / kEntrySlack);
}

void Units::steepest_descent(ConstSpan gradient, Span out) const {
  const double size = rmopt::norm(gradient);
  for (Index i = 0; i < out.size(); ++i) out[i] = -gradient[i] / size * std::pow(std::min(sizes_[i] / length_, 1.0), 2);
  scale(1 / largest_move(out), out, out);
}

}  // namespace rmopt

#include "solvers/methods/least_squares/tangent_basis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Minimal coordinates refer to a smooth frame, so what is exactly 0 in it at a random point is 0 everywhere.
TangentBasis::Cut find_cut(const Manifold& factor) {
  // A larger factor would make the rows of a sparse Jacobian too wide, cut or not.
  constexpr Index kLargestCutFactor = 128;
  const Index count = factor.coordinate_size();
  if (factor.size() > kLargestCutFactor || count != factor.dimension() || count == factor.size()) return {};
  Scratch scratch;
  const MutablePoint x = scratch_point(scratch, factor);
  const Span coordinates = scratch.vector(count);
  const Span tangent = scratch.vector(factor.size());
  Random random(0, kProbeStream);
  factor.random_point(random, x);
  const auto is_moved = [](double entry) { return entry != 0; };
  const auto move_by = [&](Span part) {
    fill(coordinates, 0);
    random.fill_normal(part);
    factor.from_coordinates(x, coordinates, tangent);
  };
  for (Index first = 1; first < count; ++first) {
    move_by(coordinates.part(first, count - first));
    const Index entries = std::ranges::find_if(tangent, is_moved) - tangent.begin();
    move_by(coordinates.part(0, first));
    if (entries > 0 && std::none_of(tangent.begin() + entries, tangent.end(), is_moved)) return {entries, first};
  }
  return {};
}

}  // namespace

TangentBasis::TangentBasis(const Manifold& manifold) { add({&manifold}); }

void TangentBasis::add(const Block& block) {
  const Manifold& manifold = *block.manifold;
  if (manifold.has(kOpen | kEuclideanMetric)) return parts_.push_back({block, true, 0, {}});
  if (manifold.block(0).manifold == &manifold) {
    const bool is_repeat = !parts_.empty() && parts_.back().block.manifold == &manifold;
    parts_.push_back({block, false, value_count_, is_repeat ? parts_.back().cut : find_cut(manifold)});
    value_count_ += manifold.size() * manifold.coordinate_size();
    largest_curved_ = std::max(largest_curved_, manifold.size());
    return;
  }
  for (Index k = 0; k < manifold.block_count(); ++k) {
    const Block inner = manifold.block(k);
    add({inner.manifold, block.offset + inner.offset, block.cache_offset + inner.cache_offset,
         block.coordinate_offset + inner.coordinate_offset});
  }
}

void TangentBasis::allocate() {
  require_memory("a basis of the tangent space", static_cast<double>(value_count_));
  values_ = Buffer(value_count_);
}

// One tangent serves a coordinate on each side of a cut.
void TangentBasis::move_to(Point x) {
  for (const Part& part : parts_) {
    if (part.is_plain) continue;
    const Manifold& factor = *part.block.manifold;
    Scratch scratch;
    const Span unit = scratch.vector(factor.coordinate_size());
    const Span tangent = scratch.vector(factor.size());
    const Point at = part.block.of(x);
    std::fill(unit.begin(), unit.end(), 0);
    const Cut& cut = part.cut;
    const Index count = unit.size();
    double* const values = values_.data() + part.first_value;
    for (Index j = 0, k = cut.coordinates; j < cut.coordinates || k < count; ++j, ++k) {
      const auto set_units = [&](double value) {
        if (j < cut.coordinates) unit[j] = value;
        if (k < count) unit[k] = value;
      };
      set_units(1);
      factor.from_coordinates(at, unit, tangent);
      set_units(0);
      for (Index i = 0; j < cut.coordinates && i < cut.entries; ++i) values[j + i * count] = tangent[i];
      for (Index i = cut.entries; k < count && i < tangent.size(); ++i) values[k + i * count] = tangent[i];
    }
  }
}

ConstMatrix<double> TangentBasis::of(const Part& part) const {
  const Index rows = part.block.manifold->coordinate_size();
  return {values_.data() + part.first_value, rows, part.block.manifold->size(), rows};
}

void TangentBasis::pull_back(ConstSpan array, Span coordinates) const {
  fill(coordinates, 0);
  for (const Part& part : parts_) {
    const ConstSpan from = part.block.of_const(array);
    const Span to = part.block.of_coordinates(coordinates);
    if (part.is_plain) copy(from, to);
    for (Index i = 0; !part.is_plain && i < from.size(); ++i) {
      if (from[i] != 0) add_scaled(from[i], of(part).column(i), to);
    }
  }
}

void TangentBasis::level_redundant_scales(Span scales) const {
  for (const Part& part : parts_) {
    const Span own = part.block.of_coordinates(scales);
    if (own.size() > part.block.manifold->dimension()) fill(own, *std::max_element(own.begin(), own.end()));
  }
}

// A metric other than the Euclidean one measures a move against the point already, whose size is then 1.
double TangentBasis::scaled_size(Point x, ConstSpan scales) const {
  double sum = 0;
  for (const Part& part : parts_) {
    const ConstSpan own = part.block.of_coordinates(scales);
    const ConstSpan values = part.block.of_const(x.values);
    double shared = 1;
    if (!part.is_plain && part.block.manifold->has(kEuclideanMetric)) {
      shared = std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                         static_cast<double>(values.size()));
    }
    for (Index j = 0; j < own.size(); ++j) {
      const double entry = own[j] * (part.is_plain ? values[j] : shared);
      sum += entry * entry;
    }
  }
  return std::sqrt(sum);
}

}  // namespace rmopt

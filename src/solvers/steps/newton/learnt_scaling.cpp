#include "solvers/steps/newton/learnt_scaling.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Up to here, applying the whole matrix takes a few microseconds, and factoring it a few milliseconds.
constexpr Index kLargestWhole = 200;
// Each round halves the decades between the rows. The later ones average more products, to leave less noise.
constexpr int kProductsInRound[] = {1, 1, 1, 2, 2, 4, 8};
// Between the largest and the smallest unit. Below this the noise of the estimate would cost more than it gains.
constexpr double kWorthwhileSpread = 30;

}  // namespace

bool LearntScaling::fits(const Manifold& manifold) {
  return manifold.has(kCoordinates) && manifold.ranks() == nullptr && manifold.coordinate_size() <= kLargestWhole;
}

// The ratio of the 8-norm to the 2-norm, as means over the entries, is 1.8 for a Gaussian array.
bool LearntScaling::is_uneven(ConstSpan gradient, Index dimension) {
  constexpr double kUneven = 3;
  Scratch scratch;
  const Span ones = scratch.vector(gradient.size());
  fill(ones, 1);
  return largest_ratio(gradient, ones) * std::pow(static_cast<double>(dimension), 0.375) > kUneven * norm(gradient);
}

LearntScaling::LearntScaling(const Manifold& manifold)
    : values_(Buffer::uninitialised(manifold.coordinate_size() *
                                    (fits(manifold) ? std::max<Index>(manifold.dimension(), 1) : 1))) {}

void LearntScaling::set_factor(MatrixView<const double> z) {
  copy(flat(z), values_.part(0, flat(z).size()));
  columns_ = z.cols;
  set(Form::kWhole);
}

// Bradley and Murray's equilibration: units u for which the rows of diag(u) H diag(u) have norm 1. The norm of a row is
// the typical size of its product with random signs.
void LearntScaling::learn_diagonal(NewtonSystem& system) {
  if (!system.manifold().has(kCoordinates)) return;
  Scratch scratch;
  const Index n = system.size();
  const Span units = scratch.vector(n);
  const Span rows = scratch.vector(n);
  const Span direction = scratch.vector(n);
  const Span product = scratch.vector(n);
  Random random(0, kProbeStream);
  fill(units, 1);
  for (const int products : kProductsInRound) {
    fill(rows, 0);
    for (int k = 0; k < products; ++k) {
      for (Index i = 0; i < n; ++i) direction[i] = (random.bits() & 1U) != 0 ? units[i] : -units[i];
      system.project(direction);
      if (std::isnan(system.apply(direction, product))) return;
      for (Index i = 0; i < n; ++i) rows[i] = std::hypot(rows[i], units[i] * product[i]);
    }
    // A row of zeros has no unit of its own, and follows the typical one.
    const double typical = norm(rows) / std::sqrt(static_cast<double>(system.manifold().dimension()));
    if (!std::isnormal(typical)) return;
    for (Index i = 0; i < n; ++i) units[i] /= std::sqrt((rows[i] > 0 ? rows[i] : typical) / std::sqrt(products));
  }
  fill(rows, 1);
  const double spread =
      largest_ratio(units, rows) * largest_ratio(rows, units) / std::pow(largest_ratio(rows, rows), 2);
  if (!(spread > kWorthwhileSpread && std::isfinite(spread))) return forget();
  for (Index i = 0; i < n; ++i) values_[i] = units[i] * units[i];
  set(Form::kDiagonal);
}

void LearntScaling::apply(ConstSpan coordinates, Span out) const {
  if (form_ == Form::kDiagonal) {
    for (Index i = 0; i < out.size(); ++i) out[i] = values_[i] * coordinates[i];
    return;
  }
  const auto z = as_const_matrix(values_, out.size(), columns_);
  fill(out, 0);
  for (Index j = 0; j < columns_; ++j) add_scaled(dot(z.column(j), coordinates), z.column(j), out);
}

}  // namespace rmopt

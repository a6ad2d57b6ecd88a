#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/vector.hpp"
#include "solvers/steps/newton/newton_step.hpp"
#include "solvers/steps/newton/projector_basis.hpp"

namespace rmopt {
namespace {

// In a Hessian with a unit diagonal, the error of the differences can be a fair part of an eigenvalue below this.
constexpr double kDoubtfulEigenvalue = 1e-5;
// A relative move of δ in the stiffest direction changes every curvature by up to about this times δ of the largest.
constexpr double kBending = 100;
// A slope is real if it is this many times what each of so many samples of the rounding gives.
constexpr Index kRoundingSamples = 3;
constexpr double kBeyondSamples = 8;

// An orthonormal basis of the tangents that may move, and that are normal to the orthonormal columns of `held`.
MatrixView<double> tangent_basis(const NewtonSystem& system, ConstMatrix<double> held, Scratch& scratch) {
  const Index n = system.size();
  const auto basis = scratch.matrix(n, system.manifold().dimension());
  if (held.cols == 0 && system.manifold().has(kOpen | kEuclideanMetric)) return set_identity(basis), basis;
  Scratch temporaries;
  const auto projector = temporaries.matrix(n, n);
  set_identity(projector);
  for (Index j = 0; j < n; ++j) system.project(projector.column(j));
  if (held.cols > 0) multiply<double>(held, adjoint(held), projector, -1, 1);
  return basis_of_projector(projector, basis);
}

// Turns the columns into conjugate directions of the same span, and writes their curvatures. Scaling the Hessian to a
// unit diagonal first makes the result independent of the units of the columns.
bool make_conjugate(NewtonSystem& system, MatrixView<double> directions, Span curvatures) {
  const Index count = directions.cols;
  if (count == 0) return true;
  Scratch scratch;
  const auto products = scratch.matrix(directions.rows, count);
  const auto hessian = scratch.matrix(count, count);
  for (Index j = 0; j < count; ++j) {
    curvatures[j] = system.apply(directions.column(j), products.column(j));
    if (!std::isfinite(curvatures[j])) return false;
  }
  for (Index j = 0; j < count; ++j) {
    const double size = std::abs(curvatures[j]) + system.least_curvature(directions.column(j));
    curvatures[j] = std::isnormal(size) ? 1 / std::sqrt(size) : 1 / system.units().largest_move(directions.column(j));
  }
  scale_columns(directions, curvatures);
  scale_columns(products, curvatures);
  multiply<double>(adjoint(directions), products, hessian);
  symmetrise(hessian);
  if (!diagonalise(hessian, curvatures)) return false;
  multiply<double>(directions, hessian, products);
  copy(flat(products), flat(directions));
  return true;
}

// The bound on the rounding in a slope takes the errors of the entries to be unrelated. In a fit they lie along the
// stiff directions, and leave a soft one far more digits, which only samples can show.
class SlopeRounding {
 public:
  SlopeRounding(const NewtonSystem& system, Differences* differences, Scratch& scratch)
      : system_(system), differences_(differences), samples_(scratch.matrix(system.size(), kRoundingSamples)) {}

  bool explains(double slope, ConstSpan d, bool is_soft) {
    if (std::abs(slope) > system_.slope_noise(d)) return false;
    if (!is_soft || slope == 0 || differences_ == nullptr) return true;
    for (Index k = 0; k < kRoundingSamples; ++k) {
      if (k == count_ && !sample()) return true;
      if (std::abs(slope) <= kBeyondSamples * std::abs(system_.inner(d, samples_.column(k)))) return true;
    }
    return false;
  }

 private:
  bool sample() {
    Scratch scratch;
    const Span change = scratch.vector(system_.manifold().size());
    if (!differences_->gradient_rounding(system_.point(), random_, change)) return false;
    system_.manifold().to_coordinates(system_.point(), change, samples_.column(count_++));
    return true;
  }

  const NewtonSystem& system_;
  Differences* differences_;
  MatrixView<double> samples_;
  Index count_ = 0;
  Random random_{0, kProbeStream};
};

// Along the soft directions alone, no stiff one drowns the differences.
bool measure_soft_directions_again(NewtonSystem& system, MatrixView<double> directions, Span curvatures) {
  Index count = 0;
  for (Index j = 0; j < directions.cols; ++j) {
    if (std::abs(curvatures[j]) > std::max(kDoubtfulEigenvalue, system.doubtful_curvature(directions.column(j))))
      continue;
    std::ranges::swap_ranges(directions.column(j), directions.column(count));
    std::swap(curvatures[j], curvatures[count++]);
  }
  return make_conjugate(system, directions.columns(0, count), curvatures.part(0, count));
}

// Keeps d if it curves down more than any direction before it.
void offer_escape(const NewtonSystem& system, ConstSpan d, double curvature, Escape& escape) {
  const double length = system.units().norm(d) / system.units().length();
  if (std::abs(curvature) <= system.least_curvature(d) || !(curvature / (length * length) < escape.curvature)) return;
  escape.curvature = curvature / (length * length);
  scale((system.inner(d, system.gradient()) > 0 ? -1 : 1) / length, d, escape.direction);
}

}  // namespace

void find_escape(NewtonSystem& system, ConstMatrix<double> held, Escape& escape) {
  Scratch scratch;
  const auto directions = tangent_basis(system, held, scratch);
  const Span curvatures = scratch.vector(directions.cols);
  escape.curvature = 0;
  if (!make_conjugate(system, directions, curvatures)) return;
  if (!measure_soft_directions_again(system, directions, curvatures)) return;
  for (Index j = 0; j < directions.cols; ++j) offer_escape(system, directions.column(j), curvatures[j], escape);
}

void solve_directly(NewtonSystem& system, Differences* differences, LearntScaling& scaling, NewtonStep& result) {
  const Units& units = system.units();
  Scratch scratch;
  const auto directions = tangent_basis(system, {}, scratch);
  const Span curvatures = scratch.vector(directions.cols);
  if (!make_conjugate(system, directions, curvatures)) return;
  if (!measure_soft_directions_again(system, directions, curvatures)) return;
  SlopeRounding rounding(system, differences, scratch);
  // In the units of the point.
  double softest = kInfinity;
  double stiffest = 0;
  result.is_rounding = true;
  for (Index j = 0; j < directions.cols; ++j) {
    const Span d = directions.column(j);
    const double slope = system.inner(d, system.gradient());
    const double least = system.least_curvature(d);
    const double length = units.norm(d) / units.length();
    const bool is_flat = std::abs(curvatures[j]) <= least;
    offer_escape(system, d, curvatures[j], result.escape);
    // Where f is constant to rounding there is nothing to find, and nothing to scale by.
    const bool is_rounding = rounding.explains(slope, d, std::abs(curvatures[j]) <= system.doubtful_curvature(d));
    result.is_rounding = result.is_rounding && is_rounding;
    if (is_flat && is_rounding) {
      scale(least > 0 ? 1 / std::sqrt(system.doubtful_curvature(d)) : 0, d, d);
      continue;
    }
    const double in_units = curvatures[j] / std::pow(units.largest_move(d), 2);
    softest = std::min(softest, in_units);
    stiffest = std::max(stiffest, in_units);
    // Without positive curvature nothing ends the step but the size of the point.
    const bool is_convex = curvatures[j] > least;
    const double curvature = is_convex ? curvatures[j] : std::max(std::abs(curvatures[j]), std::abs(slope) * length);
    add_scaled(-slope / curvature, d, result.step);
    if (!is_rounding) result.decrease += slope * (slope / curvature) / 2;
    scale(1 / std::sqrt(curvature), d, d);
  }
  result.is_delicate = softest < kBending * std::sqrt(2 * result.decrease * stiffest);
  result.is_finished = all_finite(flat(directions)) && all_finite(result.step);
  if (result.is_finished) scaling.set_factor(directions);
}

}  // namespace rmopt

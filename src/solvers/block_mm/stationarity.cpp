#include "solvers/block_mm/stationarity.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// A block of a linear space may be zero at the solution, and so has no size of its own.
double length_of(const BlockSetup& setup, Point u, double whole_length) {
  return setup.manifold().has(kFlat) ? whole_length : setup.manifold().length_scale(u);
}

}  // namespace

Stationarity::Stationarity(Objective& objective, const std::vector<BlockSetup>& setups)
    : objective_(objective), setups_(setups), nearby_(objective.manifold()) {
  for (std::vector<ProxStep>* steps : {&steps_, &probe_steps_}) {
    steps->reserve(setups.size());
    for (const BlockSetup& setup : setups) steps->emplace_back(setup.manifold(), setup.term, setup.set.get());
  }
}

void Stationarity::reset() {
  for (ProxStep& step : steps_) step.reset();
}

void Stationarity::measure(Iterate& x) { x.stationarity = evaluate(steps_, x, {}, x.prox_point); }

// Returns the norm of the mapping, and writes the two arrays unless they are empty.
double Stationarity::evaluate(std::vector<ProxStep>& steps, const Iterate& x, Span mapping, Span prox_points) const {
  const double whole_length = objective_.length_scale(x);
  double total = 0;
  for (const BlockSetup& setup : setups_) {
    const Point u = setup.block.of(Point(x));
    const bool reports = setup.term && !prox_points.empty();
    const double residual =
        steps[setup.index].stationarity(u, setup.block.of_const(x.gradient), length_of(setup, u, whole_length),
                                        mapping.empty() ? Span() : setup.block.of(mapping),
                                        reports ? prox_points.part(setup.term_offset, u.values.size()) : Span());
    total = std::hypot(total, residual);
  }
  return total;
}

double Stationarity::term_force(const Iterate& x) const {
  const double whole_length = objective_.length_scale(x);
  double total = 0;
  for (const BlockSetup& setup : setups_) {
    const Point u = setup.block.of(Point(x));
    total = std::hypot(total, steps_[setup.index].term_force(u, length_of(setup, u, whole_length)));
  }
  return total;
}

// The mapping at a feasible point near x, carried back to x.
bool Stationarity::probe(const Iterate& x, ConstSpan direction, double step, Span mapping) {
  const Manifold& manifold = objective_.manifold();
  if (!manifold.retract(x, direction, step, nearby_.rewrite())) return false;
  for (const BlockSetup& setup : setups_) {
    const MutablePoint u = setup.block.of(nearby_.rewrite());
    if (setup.set && setup.set->violation(u) > 0 && !setup.set->project(u)) return false;
  }
  if (!objective_.evaluate(nearby_)) return false;
  evaluate(probe_steps_, nearby_, mapping, {});
  manifold.transport(nearby_, x, mapping, mapping);
  return true;
}

// Conjugate gradients on differences of the mapping. Their solution only grows, so a few steps bound it from below.
bool Stationarity::is_far_from_a_root(const Iterate& x, double limit) {
  constexpr int kMaxSteps = 3;
  const Manifold& manifold = objective_.manifold();
  // The mapping is a difference of points over a short step, and keeps fewer digits than the forces in it.
  const double rounding = 1e-11 * (x.gradient_norm + term_force(x));
  Scratch scratch;
  const Span mapping = scratch.vector(manifold.size());
  const Span residual = scratch.vector(manifold.size());
  const Span direction = scratch.vector(manifold.size());
  const Span product = scratch.vector(manifold.size());
  for (ProxStep& step : probe_steps_) step.reset();
  evaluate(probe_steps_, x, mapping, {});
  const double size = manifold.norm(x, mapping);
  if (!(size > rounding && std::isnormal(size))) return false;
  scale(-1 / size, mapping, residual);
  copy(residual, direction);
  double square = 1;
  double length = 0;
  for (int k = 0; k < kMaxSteps && size * std::sqrt(square) > rounding && square > 1e-12; ++k) {
    const double reach = manifold.norm(x, direction);
    const double h = 1e-6 * objective_.length_scale(x) / reach;
    if (!probe(x, direction, h, product)) return false;
    combine(1 / h, product, -1 / h, mapping, product);
    const double step = square / manifold.inner(x, direction, product);
    length = std::hypot(length, step * size * reach);
    if (length > limit) return true;
    add_scaled(-step, product, residual);
    const double previous = std::exchange(square, manifold.inner(x, residual, residual));
    combine(1, residual, square / previous, direction, direction);
  }
  return false;
}

Index Stationarity::scratch_size() const {
  Index largest = 0;
  for (const ProxStep& step : steps_) largest = std::max(largest, step.scratch_size());
  return largest;
}

}  // namespace rmopt

#include "solvers/methods/active_set/active_set.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/vector.hpp"
#include "solvers/methods/active_set/entries.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Of the proximal step on a curved manifold, as a part of its length, so that the error follows the residual down. The
// fallback must be sure to descend.
constexpr double kUsualAccuracy = 0.05;
constexpr double kFallbackAccuracy = 1e-6;

// Products with the Hessian are wasted on a face that is about to change, so Newton steps wait until the number of free
// entries has been the same for this many steps.
constexpr Index kStepsToSettle = 3;

// The Newton system is solved to the root of the residual's fall so far, which makes convergence superlinear. Beyond
// the tighter bound, more products gain less than another step does.
constexpr double kLoosestForcing = 0.1;
constexpr double kTightestForcing = 1e-3;

// As for lbfgs, but a small point can afford more. So can a sparse one, since only the free entries of a pair are read.
Index pairs_to_keep(const Settings& settings, const Problem& problem) {
  const Index size = problem.manifold->size();
  const Index automatic = size <= 200 ? 20 : std::clamp<Index>((problem.terms.empty() ? 40000 : 400000) / size, 4, 10);
  const Index pairs = settings.optional_integer("memory").value_or(automatic);
  require_memory("the quasi-Newton memory", 4.0 * static_cast<double>(pairs + 4) * static_cast<double>(size));
  return pairs;
}

Options active_set_options() {
  return {Option::integer("memory", kAutomatic, 1, 1000,
                          "The pairs of steps and gradient changes to keep. Automatic is 20 for a small point, falling "
                          "to 4 for a large one.")};
}

// A program that leaves the choice to "auto" may ask for the statistics of proximal_gradient.
std::vector<Statistic> active_set_statistics() {
  return {{"free_entries", "How many entries are not held at a bound or at a kink."},
          {"prox_step", "The mean of the steps, one for each entry, that measured this point.", Unit::kInverseCost},
          {"restarts", "Always 0: there is no momentum to drop."},
          {"inner_iterations", "Always 0: subproblems are not counted."}};
}

}  // namespace

ActiveSet::ActiveSet(Objective& objective, const Settings& settings, bool takes_newton_steps)
    : Algorithm(objective),
      memory_size_(pairs_to_keep(settings, objective.problem())),
      faces_(objective),
      memory_(faces_.size(), memory_size_),
      entry_steps_(faces_.size()),
      search_(objective, faces_),
      direction_(Buffer::uninitialised(faces_.size())) {
  if (takes_newton_steps && NewtonDirection::applies_to(objective)) newton_.emplace(objective, faces_);
}

void ActiveSet::start(Iterate& x) {
  faces_.reset();
  memory_.clear();
  restart(x);
}

void ActiveSet::take_over(Iterate& x, const Opening& opening) {
  start(x);
  fill(faces_.steps(), opening.step);
  // Without the slack of earlier costs, the search would cut every Newton step short.
  search_.reset(std::max(opening.first_cost, x.cost));
  largest_stationarity_ = opening.largest_stationarity;
  is_fresh_ = false;
}

void ActiveSet::restart(Iterate& x) {
  search_.reset(x.cost);
  largest_stationarity_ = free_entries_ = 0;
  settled_steps_ = 0;
  if (memory_.empty()) begin_afresh(x);
}

void ActiveSet::measure(Iterate& x) {
  Algorithm::measure(x);
  if (x.cost == -kInfinity) return;
  x.stationarity = faces_.identify(x, kUsualAccuracy);
  faces_.report(x);
  const double before = std::exchange(free_entries_, squared_norm(faces_.is_free()));
  settled_steps_ = free_entries_ == before ? settled_steps_ + 1 : 0;
  largest_stationarity_ = std::max(largest_stationarity_, x.stationarity);
  has_direction_ = is_fallback_ = false;
  const ConstSpan steps = faces_.steps();
  x.statistics = {free_entries_, std::accumulate(steps.begin(), steps.end(), 0.0) / static_cast<double>(steps.size())};
}

StepResult ActiveSet::step(Iterate& x, Iterate& next) {
  faces_.refer_to(x);
  if (!advance(x, next)) {
    if (is_fallback_) return kSearchFailed;
    begin_afresh(x);
    faces_.identify(x, kFallbackAccuracy);
    is_fallback_ = true;
    if (!advance(x, next)) return kSearchFailed;
  }
  if (next.cost > -kInfinity) learn(next);
  return kMoved;
}

// The first step moves x by its length scale. The gradient overstates the force where it pushes against a set.
void ActiveSet::begin_afresh(const Iterate& x) {
  memory_.clear();
  entry_steps_.clear();
  const double length = objective_.length_scale(x);
  const auto set_steps = [&](double force) {
    fill(faces_.steps(), std::isnormal(length / force) ? length / force : 1);
  };
  set_steps(x.gradient_norm + std::abs(x.cost - x.smooth_cost) / length);
  if (const double stationarity = faces_.identify(x, kUsualAccuracy); stationarity > 0) set_steps(stationarity);
  is_fresh_ = true;
  has_direction_ = false;
}

bool ActiveSet::advance(const Iterate& x, Iterate& next) {
  if (!has_direction_) choose_direction(x);
  has_direction_ = true;
  return search_.search(x, direction_, next);
}

void ActiveSet::choose_direction(const Iterate& x) {
  // Holding some entries can block others. What is still blocked after this many rounds, the search stops.
  constexpr int kMostRounds = 3;
  const auto guess = [&](ConstSpan g, Span out) { first_guess(x, g, out); };
  const double forcing =
      std::clamp(std::sqrt(x.stationarity / largest_stationarity_), kTightestForcing, kLoosestForcing);
  int round = 0;
  do {
    if (!(newton_ && settled_steps_ >= kStepsToSettle && !is_fresh_ && newton_->solve(x, guess, forcing, direction_))) {
      memory_.apply(faces_, guess, faces_.residual(), direction_);
    }
    subtract(faces_.landing(), direction_, direction_);
    faces_.align(direction_);
  } while (++round < kMostRounds && faces_.hold_blocked(direction_));
}

// The problem's preconditioner goes between two projections onto the face.
void ActiveSet::first_guess(const Iterate& x, ConstSpan g, Span out) {
  faces_.solve(g, out);
  if (!objective_.has_preconditioner() || is_fresh_) return;
  Scratch scratch;
  const Span projected = scratch.vector(faces_.size());
  const Span tangent = scratch.vector(manifold_.size());
  const Span image = scratch.vector(manifold_.size());
  const ConstSpan steps = faces_.steps();
  for (Index i = 0; i < steps.size(); ++i) projected[i] = out[i] / steps[i];
  faces_.to_tangent(projected, tangent);
  objective_.precondition(x, tangent, image);
  faces_.from_tangent(image, projected);
  for (Index i = 0; i < steps.size(); ++i) projected[i] /= steps[i];
  faces_.solve(projected, out);
}

void ActiveSet::learn(const Iterate& next) {
  if (!faces_.has_dot_product()) {
    faces_.transport(next, search_.chord());
    memory_.transport([&](Span array) { faces_.transport(next, array); });
  }
  is_fresh_ = false;
  const double curvature = search_.curvature();
  if (curvature > 0 && std::isfinite(curvature)) {
    memory_.add(search_.chord(), search_.change(), search_.smooth_curvature());
    if (entry_steps_.learn(faces_, search_.chord(), search_.change(), curvature, next.step_size >= 1)) return;
  }
  scale(next.step_size, faces_.steps(), faces_.steps());
}

AlgorithmEntry projected_lbfgs_entry() {
  return {
      .name = "projected_lbfgs",
      .help = "L-BFGS on the directions that boxes, simplices and balls leave free, with a projected search.",
      .traits = kConstraints | kReportsProxPoint,
      .options = active_set_options(),
      .statistics = active_set_statistics(),
      .objection = objection_to_faces,
      .create = create_algorithm<ActiveSet>,
  };
}

}  // namespace rmopt

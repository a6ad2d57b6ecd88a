#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/bregman/entries.hpp"
#include "solvers/methods/bregman/prox_residual.hpp"
#include "solvers/methods/bregman/subproblem.hpp"
#include "solvers/steps/line_search.hpp"

namespace rmopt {
namespace {

// What Algorithms 1 and 2 of He et al. share: the choice of γ, the subproblem and the search.
class BregmanGradient : public Algorithm {
 public:
  static Options options() {
    return Options{
               Option::real("gamma", kAutomatic, kPositive,
                            "The weight of the Bregman distance. Automatic estimates it from each step, as Barzilai "
                            "and Borwein do.",
                            Unit::kCost),
               Option::real("step_fraction", 1, {0, 1, false, true},
                            "The part of the subproblem's step that the search tries first."),
               Option::real("strong_convexity", kAutomatic, kPositive,
                            "The modulus of the reference. If set, a step alpha v must lower the cost by gamma * "
                            "strong_convexity * alpha * |v|^2 / 4, in place of sufficient_decrease."),
           } +
           LineSearch::options("nonmonotone") + BregmanSubproblem::options();
  }

  static std::vector<Statistic> statistics() {
    return {{"gamma", "The weight of the Bregman distance in the step from this point.", Unit::kCost},
            {"inner_iterations", "Iterations on all the subproblems so far."}};
  }

  void start(Iterate& x) override {
    const double opening = residual_.start(x);
    curvature_ = subproblem_.curvature_at(x, x.gradient);
    step_ = gamma_ ? 1 / *gamma_ : opening * curvature_ / fraction_;
    inner_iterations_ = 0;
    search_.reset();
    estimates_.reset();
  }

  void measure(Iterate& x) override {
    if (has_terms()) {
      residual_.measure(x, step_ / curvature_, subproblem_.tolerance());
      inner_iterations_ += residual_.prox().iterations();
    } else {
      x.stationarity = x.gradient_norm;
      residual_.prox().report(x);
    }
    x.statistics = {1 / step_, static_cast<double>(inner_iterations_)};
  }

  StepResult step(Iterate& x, Iterate& next) override {
    constexpr int kMaxShortenings = 100;
    int searches_left = has_terms() ? 2 : 1;  // An inexact prox may give no descent, where a shorter one does.
    double t = step_;
    for (int attempt = 0; attempt < kMaxShortenings && searches_left > 0; ++attempt, t /= 4) {
      // With the quadratic reference, the solve that measured x is the step.
      const bool is_solved = attempt == 0 && has_terms() && subproblem_.reference().is_quadratic();
      if (!is_solved && !subproblem_.solve(x, x.gradient, t, x.multiplier, direction_)) continue;
      const ConstSpan v = is_solved ? residual_.prox().direction() : ConstSpan(direction_);

      Path path{v, norm(v)};
      // Near its pole a barrier's step is huge, and would leave the other entries too small to recover.
      if (!gamma_ && reference().is_separable() && path.length > 0.5 * objective_.length_scale(x)) continue;
      const double square = path.length * path.length;
      path.slope = has_terms() ? -subproblem_.curvature_along(x, v, 1) * square / t : dot(x.gradient, v);
      if (modulus_) path.decrease = 0.25 * *modulus_ * square / t;
      if (!(path.slope < 0 && std::isfinite(path.slope))) continue;
      if (advance(x, path, next)) {
        learn(x, path.direction, next, t);
        inner_iterations_ += is_solved ? 0 : subproblem_.iterations();
        return kMoved;
      }
      --searches_left;
    }
    return kSearchFailed;
  }

  bool confirm(Iterate& x, double threshold) override { return residual_.confirm(x, threshold); }
  Index scratch_size() const override { return subproblem_.scratch_size(); }

 protected:
  BregmanGradient(Objective& objective, const Settings& settings, StepSpace space)
      : Algorithm(objective),
        subproblem_(objective, space, BregmanSubproblem::limits(settings)),
        gamma_(settings.optional_real("gamma")),
        modulus_(settings.optional_real("strong_convexity")),
        fraction_(settings.real("step_fraction")),
        search_(objective, settings),
        residual_(objective),
        direction_(manifold_.size()) {}

  /// Searches from x, given the path of the subproblem's step. Leaves the velocity at x as the path's direction.
  virtual bool advance(const Iterate& x, Path& path, Iterate& next) = 0;

  bool search(const Iterate& x, const Path& path, Iterate& next) { return search_.search(x, path, fraction_, next); }
  const Reference& reference() const { return subproblem_.reference(); }

 private:
  bool has_terms() const { return !objective_.terms().empty(); }

  // Barzilai and Borwein's quotients, with lengths measured by the Hessian of the reference.
  void learn(const Iterate& x, ConstSpan velocity, const Iterate& next, double t) {
    if (gamma_ && !has_terms()) return;
    Scratch scratch;
    const Span change = scratch.vector(manifold_.size());
    curvature_ = subproblem_.curvature_along(x, velocity, next.step_size);
    Secant secant = residual_.secant(x, velocity, next, change);
    if (gamma_) return;
    secant.ss *= curvature_;
    secant.yy =
        reference().is_separable() ? reference().inverse_curvature(next.values(), change) : secant.yy / curvature_;
    const double estimate = estimates_.next(secant, 4 * t * next.step_size);
    step_ = std::min(estimate, curvature_ * residual_.longest_step(x)) / fraction_;
  }

  BregmanSubproblem subproblem_;
  std::optional<double> gamma_;
  std::optional<double> modulus_;
  double fraction_;
  LineSearch search_;
  ProxResidual residual_;
  BarzilaiBorwein estimates_;
  Buffer direction_;
  double step_ = 0;       // 1 / γ.
  double curvature_ = 1;  // Of the reference, along the last step.
  Index inner_iterations_ = 0;
};

// Algorithm 1: a step in the tangent space, then a search along the retraction.
class ByRetraction final : public BregmanGradient {
 public:
  ByRetraction(Objective& objective, const Settings& settings)
      : BregmanGradient(objective, settings, StepSpace::kTangent) {}

 private:
  bool advance(const Iterate& x, Path& path, Iterate& next) override { return search(x, path, next); }
};

// Algorithm 2: a step in the surrounding space, then a search among the nearest points.
class ByProjection final : public BregmanGradient {
 public:
  ByProjection(Objective& objective, const Settings& settings)
      : BregmanGradient(objective, settings, StepSpace::kAmbient),
        corrects_(settings.flag("normal_correction")),
        tangent_(manifold_.size()) {}

 private:
  bool advance(const Iterate& x, Path& path, Iterate& next) override {
    ConstSpan move = path.direction;
    if (!reference().is_quadratic()) {
      manifold_.project(x, move, tangent_);
      path.direction = tangent_;
      if (corrects_) move = tangent_;
    }
    const auto nearest = [&](double alpha, MutablePoint y) {
      Scratch scratch;
      const Span moved = scratch.vector(manifold_.size());
      combine(1, x.values(), alpha, move, moved);
      return manifold_.nearest(moved, y);
    };
    const FunctionRef<bool(double, MutablePoint)> curve = nearest;
    Path projected = path;
    projected.curve = &curve;
    return search(x, projected, next);
  }

  bool corrects_;
  Buffer tangent_;
};

}  // namespace

AlgorithmEntry bregman_entry() {
  return {
      .name = "bregman",
      .help =
          "Bregman proximal gradient steps in the tangent space (He et al., Algorithm 1). Without a reference it is "
          "ManPG.",
      .traits = kTerms | kDistributedRows | kReportsProxPoint | kReportsMultiplier,
      .needs = kEuclideanMetric,
      .options = BregmanGradient::options(),
      .statistics = BregmanGradient::statistics(),
      .objection = BregmanSubproblem::objection,
      .create = create_algorithm<ByRetraction>,
  };
}

AlgorithmEntry bregman_projection_entry() {
  return {
      .name = "bregman_projection",
      .help = "Bregman gradient steps in the surrounding space, projected onto the manifold (He et al., Algorithm 2).",
      .traits = kDistributedRows,
      .needs = kEuclideanMetric | kNearestPoint,
      .options = BregmanGradient::options() +
                 Options{Option::flag("normal_correction", true, "Whether to remove the normal part of each step.")},
      .statistics = BregmanGradient::statistics(),
      .objection = BregmanSubproblem::objection,
      .create = create_algorithm<ByProjection>,
  };
}

}  // namespace rmopt

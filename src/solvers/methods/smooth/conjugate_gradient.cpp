#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/smooth/entries.hpp"
#include "solvers/steps/line_search.hpp"
#include "solvers/steps/quasi_newton/preconditioner.hpp"

namespace rmopt {
namespace {

class ConjugateGradient final : public Algorithm {
 public:
  enum class Rule { kHybrid, kPolakRibiere, kFletcherReeves, kHestenesStiefel, kDaiYuan };

  ConjugateGradient(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        rule_(settings.choice_as<Rule>("beta_rule")),
        search_(objective, settings, true),
        preconditioner_(objective, false),
        direction_(manifold_.size()),
        carried_direction_(manifold_.size()),
        carried_gradient_(manifold_.size()),
        preconditioned_(Buffer::uninitialised(manifold_.size())) {}

  void start(Iterate& x) override {
    preconditioner_.reset();
    restart(x);
  }

  void restart(Iterate& /*x*/) override {
    search_.reset();
    has_last_ = false;
    last_decrease_ = 0;
  }

  StepResult step(Iterate& x, Iterate& next) override {
    ConstSpan z = x.gradient;
    if (preconditioner_.take_change()) restart(x);
    if (!preconditioner_.is_identity()) {
      preconditioner_.apply_to_tangent(x, x.gradient, preconditioned_);
      if (manifold_.inner(x, x.gradient, preconditioned_) > 0) z = preconditioned_;
    }
    const double gz = manifold_.inner(x, x.gradient, z);
    const double beta = has_last_ ? next_beta(x, z, gz) : 0;
    if (!(beta > 0 && advance(x, z, gz, beta, next)) && !advance(x, z, gz, 0, next)) return kSearchFailed;

    manifold_.transport(x, next, direction_, carried_direction_);
    // With the Euclidean metric the old gradient meets only tangents, which do not see its normal part.
    manifold_.has(kEuclideanMetric) ? copy(x.gradient, carried_gradient_)
                                    : manifold_.transport(x, next, x.gradient, carried_gradient_);
    last_gz_ = gz;
    has_last_ = true;
    return kMoved;
  }

  Preconditioner* preconditioner() override { return &preconditioner_; }

 private:
  double next_beta(const Iterate& x, ConstSpan z, double gz) const {
    const double yz = gz - manifold_.inner(x, carried_gradient_, z);
    const double yd = manifold_.inner(x, x.gradient, carried_direction_) - last_slope_;
    if (rule_ == Rule::kPolakRibiere) return yz / last_gz_;
    if (rule_ == Rule::kFletcherReeves) return gz / last_gz_;
    if (!(yd > 0)) return 0;
    if (rule_ == Rule::kHestenesStiefel) return yz / yd;
    return (rule_ == Rule::kDaiYuan ? gz : std::min(yz, gz)) / yd;
  }

  bool advance(const Iterate& x, ConstSpan z, double gz, double beta, Iterate& next) {
    beta > 0 ? combine(-1, z, beta, carried_direction_, direction_) : scale(-1, z, direction_);
    const Path path{direction_, manifold_.norm(x, direction_), manifold_.inner(x, x.gradient, direction_)};
    if (!(path.slope < -1e-3 * gz)) return false;
    // Expect the same decrease as last time. A search that only shrinks needs to start above that.
    const double growth = search_.kind() == LineSearch::Kind::kWolfe ? 1 : 2;
    const double opening = opening_step(x, path.length);
    double first = last_decrease_ > 0 ? std::min(growth * last_decrease_ / -path.slope, 8 * opening) : opening;
    if (preconditioner_.has_scale()) first = last_decrease_ > 0 ? std::min(first, 1.0) : 1;
    if (!search_.search(x, path, first, next)) return false;
    last_slope_ = path.slope;
    last_decrease_ = -next.step_size * path.slope;
    return true;
  }

  Rule rule_;
  LineSearch search_;
  Preconditioner preconditioner_;
  Buffer direction_;
  Buffer carried_direction_;
  Buffer carried_gradient_;
  Buffer preconditioned_;
  bool has_last_ = false;
  double last_gz_ = 0;
  double last_slope_ = 0;
  double last_decrease_ = 0;
};

}  // namespace

AlgorithmEntry conjugate_gradient_entry() {
  return {
      .name = "conjugate_gradient",
      .help = "Nonlinear conjugate gradients, with a strong Wolfe search by default.",
      .traits = kDistributedRows,
      .options = Options{Option::choice("beta_rule", "hybrid",
                                        {"hybrid", "polak_ribiere", "fletcher_reeves", "hestenes_stiefel", "dai_yuan"},
                                        "The weight of the last direction, never below 0. Hybrid is the lesser of "
                                        "hestenes_stiefel and dai_yuan.")} +
                 LineSearch::options("wolfe", 0.1),
      .create = create_algorithm<ConjugateGradient>,
  };
}

}  // namespace rmopt

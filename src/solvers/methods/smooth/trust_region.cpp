#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/smooth/entries.hpp"
#include "solvers/steps/truncated_cg.hpp"

namespace rmopt {
namespace {

// Absil, Baker and Gallivan's method. An iteration shrinks the region until a step is accepted.
class TrustRegion final : public Algorithm {
 public:
  TrustRegion(Objective& objective, const Settings& settings, SharedPreconditioner shared)
      : Algorithm(objective),
        given_radius_(settings.optional_real("initial_radius")),
        max_radius_(settings.real("max_radius")),
        acceptance_(settings.real("acceptance_ratio")),
        preconditioner_(std::move(shared)),
        subproblem_(objective, *preconditioner_, settings) {}

  void start(Iterate& x) override {
    inner_iterations_ = 0;
    travelled_ = 0;
    preconditioner_->reset();
    restart(x);
  }

  void restart(Iterate& x) override {
    radius_ = 0;
    subproblem_.set_reference_gradient(x.gradient_norm);
  }

  Preconditioner* preconditioner() override { return preconditioner_.get(); }

  StepResult step(Iterate& x, Iterate& next) override {
    constexpr int kMaxRejections = 60;
    if (preconditioner_->take_change()) radius_ = 0;
    double radius = radius_ > 0 ? radius_ : first_radius(x);
    Index inner_iterations = 0;
    trusts_slopes_ = true;
    subproblem_.set_travelled(travelled_ > 0 ? travelled_ : kInfinity);
    for (int rejections = 0; rejections < kMaxRejections; ++rejections) {
      const TruncatedCg::Result model = subproblem_.solve(x, radius);
      inner_iterations += model.iterations;
      const double length = manifold_.norm(x, subproblem_.step());
      if (!(model.decrease > 0) || (rejections > 0 && length < 0.01 * kEpsilon * objective_.length_scale(x))) break;
      const double ratio = actual_decrease(x, model, length, next) / model.decrease;
      if (!(ratio >= 0.25)) radius = 0.25 * model.length;
      if (ratio > 0.75 && model.is_on_boundary) radius = std::min(2 * radius, max_radius_);
      if (ratio > acceptance_) {
        radius_ = radius;
        // The ball changes its shape with the preconditioner, and keeps its reach.
        if (preconditioner_->observe(x, next))
          radius_ = subproblem_.radius_reaching(next, length * radius / model.length);
        inner_iterations_ += inner_iterations;
        travelled_ += length;
        next.step_size = length;
        return kMoved;
      }
    }
    return {StopReason::kStalled, "the trust region shrank to nothing without a step that lowers the cost"};
  }

  void measure(Iterate& x) override {
    Algorithm::measure(x);
    x.statistics = {radius_, static_cast<double>(inner_iterations_)};
  }

 private:
  double first_radius(const Iterate& x) {
    if (given_radius_) return std::min(*given_radius_, max_radius_);
    return std::min(subproblem_.radius_reaching(x, 0.25 * objective_.length_scale(x)), max_radius_);
  }

  // Where the costs differ by rounding only, their ratio to the model means nothing, and the slopes take over.
  double actual_decrease(const Iterate& x, const TruncatedCg::Result& model, double length, Iterate& next) {
    const ConstSpan step = subproblem_.step();
    if (!manifold_.retract(x, step, 1, next.rewrite()) || !objective_.evaluate(next)) return -kInfinity;
    const double decrease = x.cost - next.cost;
    const double noise = objective_.step_noise(x, length, model.decrease);
    if (decrease > noise) return decrease;
    Scratch scratch;
    const Span carried = scratch.vector(step.size());
    manifold_.transport(x, next, step, carried);
    const double estimate = -(manifold_.inner(x, x.gradient, step) + manifold_.inner(next, next.gradient, carried)) / 2;
    if (decrease >= -noise) return trusts_slopes_ ? estimate : -kInfinity;
    trusts_slopes_ = estimate <= 0;
    return decrease;
  }

  std::optional<double> given_radius_;
  double max_radius_;
  double acceptance_;
  SharedPreconditioner preconditioner_;
  TruncatedCg subproblem_;
  double radius_ = 0;
  double travelled_ = 0;
  Index inner_iterations_ = 0;
  bool trusts_slopes_ = true;
};

}  // namespace

std::unique_ptr<Algorithm> make_trust_region(Objective& objective, const Settings& settings,
                                             SharedPreconditioner shared) {
  return std::make_unique<TrustRegion>(objective, settings, std::move(shared));
}

AlgorithmEntry trust_region_entry() {
  return {
      .name = "trust_region",
      .help =
          "Newton steps by truncated conjugate gradients in a trust region. Without a Hessian it takes differences "
          "of the gradient.",
      .traits = kDistributedRows,
      .options = Options{Option::real("initial_radius", kAutomatic, kPositive,
                                      "The first radius. Automatic is a quarter of the size of the point."),
                         Option::real("max_radius", kInfinity, {0, kInfinity, false, true}, "The largest radius."),
                         Option::real("acceptance_ratio", 0.1, {0, 0.25, true},
                                      "The part of the predicted decrease that a step must achieve."),
                         scaling_option()} +
                 TruncatedCg::options(),
      .statistics = {{"radius", "The radius of the trust region."},
                     {"inner_iterations", "Conjugate gradient steps since the start."}},
      .create =
          [](Objective& objective, const Settings& settings) {
            return make_trust_region(objective, settings, make_preconditioner(objective, settings));
          },
  };
}

}  // namespace rmopt

#include "solvers/methods/mirror/entries.hpp"
#include "solvers/methods/mirror/mirror_step.hpp"
#include "solvers/sampling/stochastic.hpp"
#include "solvers/steps/step_schedule.hpp"

namespace rmopt {
namespace {

// Jiang, Shi and Tan, equation (4).
class StochasticMirrorDescent final : public StochasticAlgorithm {
 public:
  StochasticMirrorDescent(Objective& objective, const Settings& settings)
      : StochasticAlgorithm(objective, settings), schedule_(settings), mirror_(objective, settings) {}

  void start(Iterate& x) override {
    StochasticAlgorithm::start(x);
    if (!schedule_.is_automatic()) return;
    const double gradient_step = safe_gradient_step(x);
    aim(x, batch());
    schedule_.set_first_step(mirror_.measured_step_for(gradient_step));
  }

  bool confirm(Iterate& x, double threshold) override { return mirror_.confirm(x, threshold); }

 private:
  void aim(Point x, const Estimate& batch) {
    mirror_.aim({x, batch.euclidean_gradient, batch.gradient, batch.gradient_norm}, iteration());
  }

  bool move(const Iterate& x, const Estimate& batch, double caution, Iterate& next) override {
    if (caution == 1) aim(x, batch);
    next.step_size = caution * schedule_.at(iteration());
    return mirror_.take(next.step_size, next.rewrite());
  }

  void describe(Iterate& x) override { x.stationarity = mirror_.stationarity(x); }

  StepSchedule schedule_;
  MirrorStep mirror_;
};

}  // namespace

AlgorithmEntry stochastic_mirror_descent_entry() {
  return {
      .name = "stochastic_mirror_descent",
      .help = "Mirror descent on batches of samples. It works on every manifold, and under constraints.",
      .traits = kStochastic | kConstraints,
      .options = StepSchedule::options() + MirrorStep::options() + StochasticAlgorithm::options(),
      .objection = objection_to_mirror_map,
      .create = create_algorithm<StochasticMirrorDescent>,
  };
}

}  // namespace rmopt

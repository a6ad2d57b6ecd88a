#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/vector.hpp"
#include "solvers/methods/stochastic_gradient/entries.hpp"
#include "solvers/sampling/stochastic.hpp"
#include "solvers/steps/step_schedule.hpp"

namespace rmopt {
namespace {

// A factor that is no product itself. It has one step, unless it is a Euclidean space, which is a product of lines.
struct AdaptiveFactor {
  Index step_count() const { return is_entrywise ? block.manifold->size() : 1; }

  Block block;
  bool is_entrywise;
};

void list_adaptive_factors(const Block& whole, std::vector<AdaptiveFactor>& factors) {
  const Manifold& manifold = *whole.manifold;
  if (manifold.block(0).manifold == &manifold) return factors.push_back({whole, manifold.has(kFlat | kOpen)});
  for (Index i = 0; i < manifold.block_count(); ++i) {
    const Block part = manifold.block(i);
    list_adaptive_factors({part.manifold, whole.offset + part.offset, whole.cache_offset + part.cache_offset}, factors);
  }
}

// Bécigneul and Ganea (2019), Figure 1, with Kingma and Ba's corrections for the bias of the means.
class Adam final : public StochasticAlgorithm {
 public:
  Adam(Objective& objective, const Settings& settings)
      : StochasticAlgorithm(objective, settings),
        schedule_(settings),
        beta1_(settings.real("beta1")),
        beta2_(settings.real("beta2")),
        epsilon_(settings.real("epsilon")),
        is_amsgrad_(settings.flag("amsgrad")) {
    list_adaptive_factors({&manifold_}, factors_);
    Index steps = 0;
    for (const AdaptiveFactor& factor : factors_) steps += factor.step_count();
    units_ = Buffer(steps);
    for (Moments* moments : {&moments_, &updated_}) *moments = {Buffer(manifold_.size()), Buffer(steps), Buffer(steps)};
  }

  void start(Iterate& x) override {
    // Twenty steps cross a sphere's radius, and the decay leaves 90 radii in the default 10000 iterations.
    constexpr double kFirstStep = 0.05;
    StochasticAlgorithm::start(x);
    for (Buffer* moment : {&moments_.mean, &moments_.square, &moments_.largest_square}) fill(*moment, 0);
    fill(units_, 1);
    if (!schedule_.is_automatic()) return;
    schedule_.set_first_step(kFirstStep);
    Index place = 0;
    for (const AdaptiveFactor& factor : factors_) {
      const Point part = factor.block.of(Point(x));
      for (Index i = 0; i < factor.step_count(); ++i) {
        const double size = factor.is_entrywise ? std::abs(part.values[i]) : factor.block.manifold->length_scale(part);
        units_[place++] = std::max(size, 1.0);
      }
    }
  }

  StepResult step(Iterate& x, Iterate& next) override {
    const StepResult result = StochasticAlgorithm::step(x, next);
    if (result.stop == StopReason::kRunning) std::swap(moments_, updated_);
    return result;
  }

 private:
  // Running means of the gradient, and of its squared norm for each step.
  struct Moments {
    Buffer mean;
    Buffer square;
    Buffer largest_square;
  };

  bool move(const Iterate& x, const Estimate& batch, double caution, Iterate& next) override {
    const auto count = static_cast<double>(iteration() + 1);
    const double mean_weight = 1 - std::pow(beta1_, count);
    const double square_weight = 1 - std::pow(beta2_, count);
    Scratch scratch;
    const Span direction = scratch.vector(manifold_.size());
    combine(beta1_, moments_.mean, 1 - beta1_, batch.gradient, updated_.mean);
    Index place = 0;
    const auto next_rate = [&](double square) {
      const double unit = units_[place];
      const double root = std::sqrt(update_square(place++, square) / square_weight) + epsilon_;
      return root > 0 ? unit / (mean_weight * root) : 0;
    };
    for (const AdaptiveFactor& factor : factors_) {
      const ConstSpan gradient = factor.block.of_const(batch.gradient);
      const ConstSpan mean = factor.block.of_const(updated_.mean);
      const Span out = factor.block.of(direction);
      if (factor.is_entrywise) {
        for (Index i = 0; i < out.size(); ++i) out[i] = next_rate(gradient[i] * gradient[i]) * mean[i];
      } else {
        const double square = factor.block.manifold->inner(factor.block.of(Point(x)), gradient, gradient);
        scale(next_rate(square), mean, out);
      }
    }
    // On a factor where the gradient is all rounding, that has just been blown up, tangent or not.
    manifold_.project(x, direction, direction);
    next.step_size = caution * schedule_.at(iteration());
    if (!manifold_.retract(x, direction, -next.step_size, next.rewrite())) return false;
    manifold_.transport(x, next, updated_.mean, updated_.mean);
    return true;
  }

  double update_square(Index place, double square) {
    updated_.square[place] = beta2_ * moments_.square[place] + (1 - beta2_) * square;
    updated_.largest_square[place] = std::max(moments_.largest_square[place], updated_.square[place]);
    return is_amsgrad_ ? updated_.largest_square[place] : updated_.square[place];
  }

  StepSchedule schedule_;
  double beta1_;
  double beta2_;
  double epsilon_;
  bool is_amsgrad_;
  std::vector<AdaptiveFactor> factors_;
  Buffer units_;  // Of the steps.
  Moments moments_;
  Moments updated_;
};

}  // namespace

AlgorithmEntry adam_entry() {
  const Options own{
      Option::real("step_size", kAutomatic, kPositive,
                   "The learning rate: how far the first step moves each factor, and each entry of a Euclidean one. "
                   "Automatic is 0.05, times its size at the start if that is above 1."),
      with_default(StepSchedule::options(), "decay_delay", {.real = 100}),
      Option::real("beta1", 0.9, {0, 1, true}, "The share of the running mean of the gradient that each step keeps."),
      Option::real("beta2", 0.999, {0, 1, true}, "The same for the running means of its square."),
      Option::real("epsilon", 0, kNonnegative,
                   "Added to the root mean square that divides a step. With 0 the unit of the cost does not matter.",
                   Unit::kCost),
      Option::flag("amsgrad", true, "Whether to divide by the largest root mean square so far, or by the latest."),
  };
  return {
      .name = "adam",
      .help = "Riemannian Adam with AMSGrad, on batches of samples. Each factor of a product has its own step.",
      .traits = kStochastic,
      .options = StepSchedule::options() + own + StochasticAlgorithm::options(),
      .create = create_algorithm<Adam>,
  };
}

}  // namespace rmopt

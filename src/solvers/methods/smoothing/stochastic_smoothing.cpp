#include <algorithm>
#include <bit>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/smoothing/entries.hpp"
#include "solvers/methods/smoothing/schedule.hpp"
#include "solvers/sampling/stochastic.hpp"
#include "solvers/steps/step_schedule.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// One of a stream of iterates, drawn in proportion to their weights: each newcomer replaces the one in hand with the
// probability of its share of the weights so far.
class Draw {
 public:
  explicit Draw(const Manifold& manifold) : point_(manifold) {}

  void clear() { total_ = 0; }
  bool empty() const { return total_ == 0; }

  void offer(const Iterate& x, Index k, double weight, Random& random) {
    if (!(weight > 0)) return;
    total_ += weight;
    if (random.uniform() * total_ > weight) return;
    copy(x, point_.writable());
    k_ = k;
    step_size_ = x.step_size;
  }

  Point point() const { return point_; }
  Index k() const { return k_; }
  double step_size() const { return step_size_; }

 private:
  PointBuffer point_;
  Index k_ = 0;
  double step_size_ = 0;
  double total_ = 0;
};

// Peng et al., Algorithms 3 and 4: a step on F_k with the gradient of f from a batch.
class StochasticSmoothing final : public StochasticAlgorithm {
 public:
  StochasticSmoothing(Objective& objective, const Settings& settings)
      : StochasticAlgorithm(objective, settings),
        is_cubic_(settings.choice("step_rule") == "cubic"),
        has_epochs_(settings.flag("epochs")),
        draws_(has_epochs_ || settings.choice("output") == "random"),
        seed_(settings.integer("seed")),
        steps_(settings),
        schedule_(settings),
        envelope_(objective, settings),
        term_gradient_(manifold_.size()),
        draw_(manifold_),
        last_epoch_(manifold_) {}

  void start(Iterate& x) override {
    StochasticAlgorithm::start(x);
    const double curvature = batch_curvature(x);
    const double length = objective_.length_scale(x);
    envelope_.scales().reset();
    envelope_.scales().measure(x, std::max(batch().gradient_norm, curvature * length));
    envelope_.fit_smoothing(envelope_.scales().largest_force());
    // Where f is flat, this keeps the first step to a fair part of the length scale.
    const double estimate = std::max(curvature, 1 / opening_step(x, batch().gradient_norm));
    schedule_.estimate_lipschitz(estimate > 0 || !objective_.terms().empty() ? estimate : 1);
    // Corollary 2 has γ₁ = 2 ω₄³ / ω₁⁴, where ω₁ is ℓ₁ and ω₄ the part of it that comes from the terms.
    const double bound = schedule_.lipschitz(envelope_, 1);
    const double share = schedule_.term_lipschitz(envelope_, 1) / bound;
    require(bound > 0, R"(option "lipschitz" is 0 and the problem has no terms; give a positive one, or none)");
    // The other rules decay for the noise in f alone, and `step_size` keeps them below 1 / ℓ_k.
    const double of_f = bound - schedule_.term_lipschitz(envelope_, 1);
    steps_.set_first_step(is_cubic_ && share > 0 ? 2 * std::pow(share, 3) / bound : 1 / (of_f > 0 ? of_f : bound));
    random_ = Random(seed_, kAlgorithmStream);
    draw_.clear();
    last_epoch_.clear();
  }

  StepResult step(Iterate& x, Iterate& next) override {
    const Index k = iteration() + 1;
    const StepResult result = StochasticAlgorithm::step(x, next);
    if (result.stop != StopReason::kRunning || !draws_) return result;
    const double gamma = next.step_size;
    draw_.offer(x, k, gamma * (2 - schedule_.lipschitz(envelope_, k) * gamma), random_);
    if (has_epochs_ && std::has_single_bit(static_cast<std::uint64_t>(k + 1))) {
      std::swap(draw_, last_epoch_);
      draw_.clear();
    }
    return result;
  }

  void measure(Iterate& x) override {
    described_ = iteration() + 1;
    StochasticAlgorithm::measure(x);
    manifold_.gradient(x, envelope_.gradient(), term_gradient_);
  }

  const Iterate* output(const Iterate& x, bool may_evaluate) override {
    const Draw& draw = has_epochs_ ? last_epoch_ : draw_;
    described_ = draw.empty() ? iteration() + 1 : draw.k();
    return draw.empty() ? StochasticAlgorithm::output(x, may_evaluate)
                        : report(draw.point(), draw.step_size(), may_evaluate);
  }

  Index scratch_size() const override { return envelope_.scratch_size(); }

 private:
  // Equation (4.47) makes the step a multiple of 1 / ℓ_k³.
  double step_size(Index k) const {
    const double bound = schedule_.lipschitz(envelope_, k);
    if (is_cubic_) return steps_.at(0) * std::pow(schedule_.lipschitz(envelope_, 1) / bound, 3);
    return steps_.is_automatic() ? std::min(steps_.at(k - 1), 1 / bound) : steps_.at(k - 1);
  }

  bool move(const Iterate& x, const Estimate& batch, double caution, Iterate& next) override {
    Scratch scratch;
    const Span gradient = scratch.vector(manifold_.size());
    combine(1, batch.gradient, 1, term_gradient_, gradient);
    double step = step_size(iteration() + 1);
    // The curvature at the start says little about a gradient that is far larger than any there.
    if (steps_.is_automatic() && !is_cubic_) step = std::min(step, 4 * opening_step(x, manifold_.norm(x, gradient)));
    next.step_size = caution * step;
    if (!manifold_.retract(x, gradient, -next.step_size, next.rewrite())) return false;
    for (std::size_t i = 0; i < objective_.terms().size(); ++i) {
      if (!envelope_.scales().argument(i).linearise(next.values())) return false;
    }
    return true;
  }

  void describe(Iterate& x) override {
    envelope_.set_smoothing_factor(schedule_.factor(described_));
    envelope_.evaluate(x.values());
    envelope_.describe(x, envelope_.gradient_norm(x));
  }

  bool is_cubic_;
  bool has_epochs_;
  bool draws_;
  std::uint64_t seed_;
  StepSchedule steps_;
  SmoothingSchedule schedule_;
  Envelope envelope_;
  Buffer term_gradient_;  // Riemannian, at the current iterate.
  Index described_ = 1;   // The k of the iterate that `describe` gets.
  Random random_;
  Draw draw_;
  Draw last_epoch_;
};

}  // namespace

AlgorithmEntry stochastic_smoothing_entry() {
  const Options steps = StepSchedule::options();
  return {
      .name = "stochastic_smoothing",
      .help =
          "Steps on a Moreau envelope whose parameter falls, with the gradient of f from a batch (Peng et al.), for "
          "weakly convex terms with operators.",
      .traits = kEnvelopeTraits | kStochastic,
      .options =
          StochasticAlgorithm::options() + Envelope::options() +
          SmoothingSchedule::options(0.2,
                                     "The part of the curvature bound that does not come from the terms. Automatic "
                                     "takes it from the first batch.") +
          steps +
          Options{
              Option::choice("step_rule", "decaying", {"constant", "decaying", "cubic"},
                             "A decaying step k is step_size * (1 + k / decay_delay)^(-decay_power). A cubic one falls "
                             "as the inverse cube of the curvature bound."),
              with_default(steps, "decay_power", {.real = 0.6}),
              with_default(steps, "decay_delay", {.real = 100}),
              Option::choice("output", "last", {"last", "random"},
                             "The point that a run gives unless it converges: the last iterate, or one drawn with the "
                             "weights step * (2 - bound * step)."),
              Option::flag("epochs", false,
                           "Draw the output from the last complete epoch. Each epoch is twice as long as the last."),
          },
      .statistics = Envelope::statistics(),
      .create = create_algorithm<StochasticSmoothing>,
  };
}

}  // namespace rmopt

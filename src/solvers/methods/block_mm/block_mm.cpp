// Li, Balzano, Needell and Lyu, Algorithm 1. One iteration is one sweep over the blocks.
#include "solvers/methods/block_mm/block_mm.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/block_mm/block_rule.hpp"
#include "solvers/methods/block_mm/prox_linear.hpp"
#include "solvers/methods/block_mm/prox_step.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

class BlockMm final : public Algorithm {
 public:
  BlockMm(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        inner_tolerance_(settings.real("inner_tolerance")),
        setups_(partition(objective)),
        model_(plan_of(objective.problem()).make_model ? plan_of(objective.problem()).make_model() : nullptr),
        point_(objective, model_.get()) {
    rules_.reserve(setups_.size());
    prox_steps_.reserve(setups_.size());
    for (const BlockSetup& setup : setups_) {
      rules_.emplace_back(UpdateContext{objective, point_, setup}, model_.get(), settings);
      prox_steps_.emplace_back(setup.manifold(), setup.term, setup.set.get());
    }
  }

  void start(Iterate& x) override {
    for (BlockRule& rule : rules_) rule.update->reset();
    for (ProxStep& prox : prox_steps_) prox.reset();
    restart(x);
  }

  void restart(Iterate& x) override {
    point_.load(x);
    progress_ = {};
    sweeps_ = inner_iterations_ = 0;
    x.statistics[0] = 0;
  }

  // An interrupted sweep goes on from where it was, since its inner solvers have learnt from the part that is done.
  StepResult step(Iterate& x, Iterate& next) override {
    if (sweeps_ == 0) {
      first_stationarity_ = x.stationarity;
      // A cost that falls to zero by cancellation keeps the rounding that it had at the start.
      noise_ = 16 * objective_.cost_noise(x);
    }
    while (progress_.block < setups_.size()) {
      const StepResult result = take_turn(x);
      if (result.stop != StopReason::kRunning) return result;
    }
    if (progress_.distance == 0) {
      progress_ = {};
      return {StopReason::kStalled, "no block could be moved to a lower cost"};
    }
    if (!point_.store(next)) {
      fail(Status::kNumericalFailure, "the objective has no value, or no finite gradient, after sweep ", sweeps_ + 1);
    }
    next.step_size = progress_.distance;
    next.statistics[0] = static_cast<double>(inner_iterations_);
    progress_ = {};
    ++sweeps_;
    return kMoved;
  }

  void measure(Iterate& x) override {
    Algorithm::measure(x);
    const Problem& problem = objective_.problem();
    if (problem.terms.empty()) copy(x.values(), x.prox_point);
    if ((problem.terms.empty() && problem.constraints.empty()) || x.cost == -kInfinity) return;
    const double whole_length = objective_.length_scale(x);
    double total = 0;
    for (const BlockSetup& setup : setups_) {
      const Point u = setup.block.of(Point(x));
      const Span prox_point = setup.term ? x.prox_point.part(setup.term_offset, u.values.size()) : Span();
      total =
          std::hypot(total, prox_steps_[setup.index].stationarity(u, setup.block.of_const(x.gradient),
                                                                  length_of(setup, u, whole_length), {}, prox_point));
    }
    x.stationarity = total;
  }

  bool confirm(Iterate& x, double /*threshold*/) override {
    return x.violation <= kMembershipTolerance * objective_.length_scale(x);
  }

  // An update, an inner solver and a prox step each hold a few arrays of a block while they call the next.
  Index scratch_size() const override {
    Index largest = 0;
    for (const BlockSetup& setup : setups_) {
      const Index arrays = model_ && setup.is_as_modelled ? 8 : setup.is_smooth() ? 24 : 48;
      largest = std::max(largest, arrays * padded(setup.manifold().size()) + 4 * padded(setup.manifold().cache_size()) +
                                      prox_steps_[setup.index].scratch_size());
    }
    return largest;
  }

 private:
  struct Progress {
    std::size_t block = 0;
    std::optional<Turn> turn;
    double distance = 0;
  };

  // A block of a linear space may be zero at the solution, and so has no size of its own.
  static double length_of(const BlockSetup& setup, Point u, double whole_length) {
    return setup.manifold().has(kFlat) ? whole_length : setup.manifold().length_scale(u);
  }

  StepResult take_turn(const Iterate& x) {
    const BlockSetup& setup = setups_[progress_.block];
    const BlockRule& rule = rules_[progress_.block];
    if (!progress_.turn) {
      progress_.turn = plan_turn(x, setup, rule);
      rule.update->begin(*progress_.turn);
    }
    const StepResult result = rule.update->finish(*progress_.turn);
    if (result.stop != StopReason::kRunning) return result;
    const double moved = distance(progress_.turn->anchor.values, point_.of(setup.block).values);
    progress_ = {progress_.block + 1, std::nullopt, std::hypot(progress_.distance, moved)};
    inner_iterations_ += rule.update->inner_iterations();
    return kMoved;
  }

  Turn plan_turn(const Iterate& x, const BlockSetup& setup, const BlockRule& rule) {
    const auto n = static_cast<double>(sweeps_ + 1);
    const double automatic = is_proximal(rule.surrogate) ? x.stationarity / objective_.length_scale(x) : 0;
    const double share = x.stationarity / std::sqrt(static_cast<double>(setups_.size()));
    return {.anchor = setup.block.of(Point(x)),
            .lambda = rule.weight(sweeps_, automatic, objective_),
            .tolerance = inner_tolerance_ * first_stationarity_ / (n * n),
            .negligible = 1e-3 * inner_tolerance_ * std::min(share, first_stationarity_ / (n * n)),
            .noise = noise_};
  }

  double inner_tolerance_;
  std::vector<BlockSetup> setups_;
  std::unique_ptr<BlockModel> model_;
  SweepPoint point_;
  std::vector<BlockRule> rules_;
  std::vector<ProxStep> prox_steps_;

  Progress progress_;
  Index sweeps_ = 0;
  Index inner_iterations_ = 0;
  double first_stationarity_ = 0;
  double noise_ = 0;
};

std::unique_ptr<Algorithm> create(Objective& objective, const Settings& settings) {
  if (const auto* request = objective.problem().extension<ProxLinearRequest>()) {
    return make_prox_linear(objective, *request);
  }
  return create_algorithm<BlockMm>(objective, settings);
}

}  // namespace

AlgorithmEntry block_mm_entry() {
  return {
      .name = "block_mm",
      .help = "Block majorisation-minimisation: one factor of a product at a time, each with its own term and set.",
      .traits = kTerms | kWeaklyConvexTerms | kIndicatorTerms | kConstraints | kReportsProxPoint,
      .options = block_rule_options(),
      .statistics = {{"inner_iterations", "The iterations on all subproblems so far."}},
      .objection = objection_to_partition,
      .create = create,
  };
}

}  // namespace rmopt

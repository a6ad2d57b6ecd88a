#include "solvers/methods/families.hpp"

namespace rmopt {
namespace {

// Sweeps find a good basin cheaply, and on a well-conditioned problem they also finish it. Where blocks are strongly
// coupled they crawl along a valley, which quasi-Newton steps on the whole point follow.
class BlockLbfgs final : public Algorithm {
 public:
  BlockLbfgs(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        patience_(settings.integer("patience")),
        sweeps_(find_algorithm("block_mm").create(objective, settings)) {
    if (!objective.terms().empty() || !objective.problem().constraints.empty()) return;
    const AlgorithmEntry& lbfgs = find_algorithm("lbfgs");
    lbfgs_ = lbfgs.create(objective, Settings(lbfgs.name, lbfgs.options));
  }

  void start(Iterate& x) override {
    sweeps_->start(x);
    stage_ = Stage::kSweeping;
    milestone_ = kInfinity;
    sweeps_since_milestone_ = 0;
  }

  void restart(Iterate& x) override {
    sweeps_->restart(x);
    if (stage_ == Stage::kFinishing) lbfgs_->restart(x);
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (stage_ == Stage::kSweeping) {
      const StepResult result = sweeps_->step(x, next);
      if (result.stop == StopReason::kRunning && lbfgs_ && is_crawling(x)) stage_ = Stage::kHandingOver;
      return result;
    }
    if (stage_ == Stage::kHandingOver) lbfgs_->start(x);
    stage_ = Stage::kFinishing;
    const StepResult result = lbfgs_->step(x, next);
    next.statistics = x.statistics;
    return result;
  }

  void measure(Iterate& x) override { sweeps_->measure(x); }
  bool confirm(Iterate& x, double threshold) override { return sweeps_->confirm(x, threshold); }
  Preconditioner* preconditioner() override { return stage_ == Stage::kFinishing ? lbfgs_->preconditioner() : nullptr; }
  Index scratch_size() const override { return sweeps_->scratch_size() + (lbfgs_ ? lbfgs_->scratch_size() : 0); }

 private:
  enum class Stage { kSweeping, kHandingOver, kFinishing };

  bool is_crawling(const Iterate& x) {
    constexpr double kOneDigit = 0.1;
    if (x.stationarity <= kOneDigit * milestone_) {
      milestone_ = x.stationarity;
      sweeps_since_milestone_ = 0;
    }
    return ++sweeps_since_milestone_ >= patience_;
  }

  Index patience_;
  std::unique_ptr<Algorithm> sweeps_;
  std::unique_ptr<Algorithm> lbfgs_;  // Null if the problem has a term or a constraint.
  Stage stage_ = Stage::kSweeping;
  double milestone_ = 0;  // The stationarity when it last gained a digit.
  Index sweeps_since_milestone_ = 0;
};

}  // namespace

Family block_lbfgs_family() {
  AlgorithmEntry entry = block_mm_family().front();
  entry.name = "block_lbfgs";
  entry.help =
      "The sweeps of block_mm while they converge quickly, and then lbfgs on the whole point. With a term or a "
      "constraint it keeps to the sweeps.";
  entry.options = entry.options + Options{Option::integer("patience", 25, 1, kUnlimited,
                                                          "The sweeps end once so many of them have not lowered the "
                                                          "stationarity tenfold.")};
  entry.create = create_algorithm<BlockLbfgs>;
  return {entry};
}

}  // namespace rmopt

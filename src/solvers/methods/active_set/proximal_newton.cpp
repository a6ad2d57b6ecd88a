#include <algorithm>

#include "parts/terms/sparse_norm.hpp"
#include "solvers/methods/active_set/active_set.hpp"
#include "solvers/methods/active_set/entries.hpp"
#include "solvers/steps/digit_pace.hpp"

namespace rmopt {
namespace {

// Once the stationarity has fallen by this, the pattern of zeros is nearly final.
constexpr double kOpeningFall = 1e-3;
// A problem that takes this many proximal gradient steps for one digit is ill-conditioned, and needs curvature sooner.
constexpr Index kOpeningPatience = 200;

// Curvature is of little use while the pattern still changes a lot, and on a curved manifold a step that uses it costs
// as much as three proximal gradient steps. Those take no sets and no preconditioner.
bool opens_with_gradient_steps(const Objective& objective) {
  const auto is_curved = [](const TermEntry& entry) { return !is_euclidean_space(*entry.block.manifold); };
  return std::ranges::any_of(objective.terms(), is_curved) && objective.problem().constraints.empty() &&
         !objective.has_preconditioner();
}

// proximal_gradient, where it pays, and then ActiveSet.
class ProximalNewton final : public Algorithm {
 public:
  ProximalNewton(Objective& objective, const Settings& settings)
      : Algorithm(objective), newton_(objective, settings, true) {
    if (!opens_with_gradient_steps(objective)) return;
    const AlgorithmEntry& entry = find_algorithm("proximal_gradient");
    gradient_ = entry.create(objective, Settings(entry.name, entry.options));
    for (const TermEntry& term : objective.terms()) norms_.push_back(term.term->as_sparse_norm());
  }

  void start(Iterate& x) override {
    stage_ = gradient_ ? Stage::kGradient : Stage::kNewton;
    opening_ = {.first_cost = x.cost};
    pace_.reset(kInfinity);
    restarts_ = inner_iterations_ = 0;
    current().start(x);
  }

  void restart(Iterate& x) override { stage_ == Stage::kNewton ? newton_.restart(x) : start(x); }

  void measure(Iterate& x) override {
    if (stage_ == Stage::kHandOver) {
      newton_.take_over(x, opening_);
      stage_ = Stage::kNewton;
    }
    current().measure(x);
    if (stage_ == Stage::kGradient) {
      opening_.largest_stationarity = std::max(opening_.largest_stationarity, x.stationarity);
      opening_.step = x.statistics[0];
      restarts_ = x.statistics[1];
      inner_iterations_ = x.statistics[2];
      x.statistics = {free_entries(x), opening_.step};
    }
    x.statistics[2] = restarts_;
    x.statistics[3] = inner_iterations_;
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (stage_ == Stage::kGradient) {
      const bool has_moved = gradient_->step(x, next).stop == StopReason::kRunning;
      pace_.record(x.stationarity);
      if (!has_moved || x.stationarity <= kOpeningFall * opening_.largest_stationarity ||
          pace_.steps_on_this_digit() >= kOpeningPatience) {
        stage_ = Stage::kHandOver;
      }
      if (has_moved) return kMoved;
    }
    if (stage_ == Stage::kHandOver) measure(x);
    return newton_.step(x, next);
  }

  bool confirm(Iterate& x, double threshold) override { return current().confirm(x, threshold); }
  Index scratch_size() const override {
    return std::max(newton_.scratch_size(), gradient_ ? gradient_->scratch_size() : 0);
  }

 private:
  enum class Stage { kGradient, kHandOver, kNewton };

  Algorithm& current() { return stage_ == Stage::kGradient ? *gradient_ : newton_; }

  double free_entries(const Iterate& x) const {
    auto count = static_cast<double>(manifold_.size() - x.prox_point.size());
    Index offset = 0;
    for (std::size_t k = 0; k < norms_.size(); ++k) {
      Scratch scratch;
      const Index size = objective_.terms()[k].output_size();
      const Span is_free = scratch.vector(size);
      norms_[k]->mark_free(norms_[k]->offset_of(x.prox_point.part(offset, size), scratch.vector(size)), is_free);
      count += squared_norm(is_free);
      offset += size;
    }
    return count;
  }

  ActiveSet newton_;
  std::unique_ptr<Algorithm> gradient_;
  std::vector<std::unique_ptr<SparseNorm>> norms_;
  Stage stage_ = Stage::kNewton;
  ActiveSet::Opening opening_;
  DigitPace pace_;
  double restarts_ = 0;
  double inner_iterations_ = 0;
};

}  // namespace

AlgorithmEntry proximal_newton_entry() {
  AlgorithmEntry entry = projected_lbfgs_entry();
  entry.name = "proximal_newton";
  entry.help =
      "Proximal gradient steps find the zeros of an l1, group or elastic net term, and Newton or quasi-Newton steps "
      "move the other entries.";
  entry.traits |= kTerms | kReportsMultiplier;
  entry.statistics[2].help = "How often the opening proximal gradient steps dropped their momentum.";
  entry.statistics[3].help = "Iterations on the subproblems of those steps.";
  entry.create = create_algorithm<ProximalNewton>;
  return entry;
}

}  // namespace rmopt

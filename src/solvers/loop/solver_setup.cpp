// The part of Solver that chooses the algorithm, follows the options and allocates.
#include <algorithm>

#include "linalg/runtime/parallel.hpp"
#include "solvers/loop/solver.hpp"
#include "solvers/loop/statistics.hpp"
#include "solvers/stopping/verdict.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// No algorithm works with fewer arrays than this.
constexpr double kLeastArrays = 8;

const AlgorithmEntry& choose_if_it_fits(const Problem& problem, std::string_view algorithm) {
  const AlgorithmEntry& entry = choose_algorithm(problem, algorithm);
  require_memory("a solver", kLeastArrays * static_cast<double>(problem.manifold->size()));
  return entry;
}

}  // namespace

Solver::Solver(Problem problem, std::string_view algorithm, Role role)
    : problem_(std::move(problem)),
      entry_(&choose_if_it_fits(problem_, algorithm)),
      is_automatic_(algorithm == "auto"),
      role_(role),
      settings_(entry_->name, entry_->options),
      controls_(settings_),
      objective_(problem_),
      differences_(objective_),
      convergence_(objective_, differences_),
      watchdog_(objective_),
      history_(statistic_count(*entry_), problem_.manifold->size()),
      current_(*problem_.manifold),
      next_(*problem_.manifold),
      best_(*problem_.manifold) {
  workspace_.set_ranks(problem_.manifold->ranks());
  if (role == Role::kInner) set_integer("keep_history", 0);
  size_reports();
}

void Solver::size_reports() {
  Index term_size = 0;
  for (const TermEntry& term : problem_.terms) term_size += term.output_size();
  for (Iterate* x : {&current_, &next_, &best_}) {
    if (entry_->has(kReportsProxPoint)) x->prox_point = Buffer(term_size > 0 ? term_size : problem_.manifold->size());
    x->multiplier = Buffer(entry_->has(kReportsMultiplier) ? term_size : 0);
  }
}

// An option says which method its user has in mind.
Settings& Solver::settings_with(std::string_view option) {
  const AlgorithmEntry* other =
      is_automatic_ && !has_started() && !settings_.has(option) ? pick_with_option(problem_, option) : nullptr;
  if (other == nullptr) return settings_;
  Settings settings(other->name, other->options);
  settings.adopt(settings_);
  settings_ = std::move(settings);
  entry_ = other;
  controls_ = Controls(settings_);
  history_ = History(statistic_count(*entry_), problem_.manifold->size());
  algorithm_changed_ = true;
  size_reports();
  return settings_;
}

Option::Value Solver::option(std::string_view name, Option::Type type) const {
  const AlgorithmEntry* other = is_automatic_ && !settings_.has(name) ? pick_with_option(problem_, name) : nullptr;
  return other != nullptr ? Settings(other->name, other->options).value(name, type) : settings_.value(name, type);
}

void Solver::changed(Index row) {
  controls_ = Controls(settings_);
  options_changed_ = true;
  if (stage_ == Stage::kStep) stage_ = Stage::kTest;
  if (row < static_cast<Index>(common_options().size()) && entry_->options[row].name != std::string_view("seed"))
    return;
  algorithm_changed_ = true;
  stage_ = std::min(stage_, Stage::kStartAlgorithm);
}

Index Solver::scratch_size() const {
  const Manifold& manifold = *problem_.manifold;
  Index size = manifold.scratch_size() + problem_.scratch_size + algorithm_->scratch_size() +
               6 * padded(manifold.size()) + (role_ == Role::kOuter ? convergence_.scratch_size() : 0);
  for (const TermEntry& term : problem_.terms) size += 8 * padded(term.output_size());
  return size;
}

void Solver::allocate() {
  if (algorithm_changed_) {
    auto replacement = entry_->create(objective_, settings_);
    // The old algorithm may own the iterate that is being reported.
    if (output_ != nullptr) best_.assign(*output_);
    if (output_ != nullptr) output_ = &best_;
    algorithm_ = std::move(replacement);
    if (role_ == Role::kOuter) convergence_.allocate();
    algorithm_changed_ = is_warm_ = false;
    options_changed_ = true;
  }
  if (!options_changed_) return;
  const Index expected = std::min(controls_.max_iterations, kUnlimited - 1) + 1;
  history_.reserve(controls_.keep_history > 0 ? controls_.reserve_history + 1 : 0, controls_.keep_iterates, expected);
  if (role_ == Role::kOuter) {
    message_.reserve(kLongestVerdict);
    restarts_.allocate(current_, *problem_.manifold, controls_.starts);
    workspace_.reserve(scratch_size());
    workspace_.set_threads(usable_threads(controls_.threads), std::min<Index>(scratch_size(), Index{1} << 20));
  }
  options_changed_ = false;
}

}  // namespace rmopt

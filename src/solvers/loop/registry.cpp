#include "solvers/loop/registry.hpp"

#include <algorithm>

#include "solvers/loop/common_options.hpp"
#include "solvers/methods/families.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

std::vector<AlgorithmEntry> collect_algorithms() {
  std::vector<AlgorithmEntry> all;
  for (const auto family : kFamilies) {
    for (AlgorithmEntry& entry : family()) {
      entry.options = common_options() + entry.options;
      all.push_back(std::move(entry));
    }
  }
  return all;
}

bool terms_overlap(const Problem& problem) {
  std::vector<Index> blocks;
  for (const TermEntry& entry : problem.terms) blocks.push_back(entry.index);
  std::sort(blocks.begin(), blocks.end());
  return blocks.size() > 1 &&
         (blocks.front() == kWholePoint || std::adjacent_find(blocks.begin(), blocks.end()) != blocks.end());
}

std::string objection_to_terms(const AlgorithmEntry& entry, const Problem& problem) {
  for (const TermEntry& term : problem.terms) {
    if (!entry.has(kTerms)) return "cannot minimise a nonsmooth term";
    if (term.term->weak_convexity() == kInfinity && !entry.has(kDistanceTerms))
      return "cannot minimise a distance term";
    if (term.smooth_map && !entry.has(kOperators)) return "cannot minimise a term behind a map";
    if (term.map && !entry.has(kOperators)) return "cannot minimise a term with a linear operator";
    if (term.term->is_indicator() && !entry.has(kIndicatorTerms)) return "cannot minimise the indicator of a set";
    if (term.term->weak_convexity() > 0 && !entry.has(kWeaklyConvexTerms)) {
      return text("needs a convex term, and ", term.term->name(), " is not");
    }
  }
  return terms_overlap(problem) && !entry.has(kOverlappingTerms) ? "cannot minimise several terms on one block" : "";
}

std::string objection(const AlgorithmEntry& entry, const Problem& problem) {
  const Manifold& manifold = *problem.manifold;
  if (std::string reason = objection_to_terms(entry, problem); !reason.empty()) return reason;
  if (!problem.constraints.empty() && !entry.has(kConstraints)) return "cannot keep to a constraint";
  if (entry.has(kStochastic) && !problem.batch_objective) return "needs a batch objective";
  if (!entry.has(kStochastic) && !problem.has_exact_objective()) return "cannot sum an endless stream of samples";
  if (manifold.ranks() != nullptr && !entry.has(kDistributedRows)) return "cannot work on distributed rows";
  if (!manifold.has(entry.needs)) {
    return text("needs a manifold with ", describe(entry.needs & ~manifold.capabilities()), ", unlike ",
                manifold.name());
  }
  return entry.objection != nullptr ? entry.objection(problem) : "";
}

// Best first. Each entry also solves most of the problems that those before it do, but more slowly.
const AlgorithmEntry* best_algorithm(const Problem& problem, bool skips_active_sets = false) {
  const bool has_own_hessian = problem.hessian && !problem.is_model;
  const std::string_view ranking[] = {problem.preferred_algorithm,
                                      "levenberg_marquardt",
                                      has_own_hessian ? "lbfgs_newton" : "lbfgs",
                                      skips_active_sets ? "" : "projected_lbfgs",
                                      skips_active_sets ? "" : "proximal_newton",
                                      "proximal_gradient",
                                      "augmented_lagrangian",
                                      "block_mm",
                                      "conditional_gradient",
                                      "stochastic_bregman",
                                      "stochastic_mirror_descent"};
  for (const std::string_view name : ranking) {
    for (const AlgorithmEntry& entry : algorithms()) {
      if (entry.name == name && objection(entry, problem).empty()) return &entry;
    }
  }
  for (const AlgorithmEntry& entry : algorithms()) {
    if (objection(entry, problem).empty()) return &entry;
  }
  return nullptr;
}

std::string advice(const Problem& problem) {
  std::vector<std::string_view> suitable;
  for (const AlgorithmEntry& entry : algorithms()) {
    if (objection(entry, problem).empty()) suitable.emplace_back(entry.name);
  }
  return suitable.empty() ? "no algorithm takes this combination of parts" : "use " + alternatives(suitable);
}

// The objections of the methods that take the most kinds of parts say the most about what must change.
[[noreturn]] void refuse_all(const Problem& problem) {
  std::string reasons;
  for (const AlgorithmEntry& entry : algorithms()) {
    if (entry.has(kOperators) || entry.has(kConstraints))
      reasons += text("; ", entry.name, " ", objection(entry, problem));
  }
  fail(Status::kUnsupported, "no algorithm takes this combination of parts", reasons);
}

}  // namespace

const std::vector<AlgorithmEntry>& algorithms() {
  static const std::vector<AlgorithmEntry> all = collect_algorithms();
  return all;
}

const AlgorithmEntry& find_algorithm(std::string_view name) {
  for (const AlgorithmEntry& entry : algorithms()) {
    if (entry.name == name) return entry;
  }
  std::vector<std::string_view> known{"auto"};
  for (const AlgorithmEntry& entry : algorithms()) known.emplace_back(entry.name);
  fail(Status::kUnknownName, "unknown algorithm \"", name, "\"; ", suggestion(name, known));
}

const AlgorithmEntry* pick_with_option(const Problem& problem, std::string_view option) {
  const AlgorithmEntry* entry = best_algorithm(problem, true);
  const auto is_it = [&](const Option& candidate) { return candidate.name == option; };
  return entry != nullptr && std::ranges::any_of(entry->options, is_it) ? entry : nullptr;
}

const AlgorithmEntry& choose_algorithm(const Problem& problem, std::string_view name) {
  const AlgorithmEntry* entry = name == "auto" ? best_algorithm(problem) : &find_algorithm(name);
  if (!problem.has_smooth_part() && problem.terms.empty()) {
    fail(Status::kInvalidState, "the problem has nothing to minimise; set an objective or add a term first");
  }
  if (entry == nullptr) refuse_all(problem);
  const std::string reason = objection(*entry, problem);
  if (!reason.empty()) fail(Status::kUnsupported, name, " ", reason, "; ", advice(problem));
  return *entry;
}

}  // namespace rmopt

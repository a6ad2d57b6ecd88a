#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solvers/loop/algorithm.hpp"

namespace rmopt {

/// The parts of a problem that an algorithm can handle, and what it reports.
enum Trait : std::uint32_t {
  /// One convex, finite term on each block.
  kTerms = 1U << 0U,
  kWeaklyConvexTerms = 1U << 1U,
  kIndicatorTerms = 1U << 2U,
  /// Several terms on the same entries.
  kOverlappingTerms = 1U << 3U,
  kOperators = 1U << 4U,
  kConstraints = 1U << 5U,
  /// It needs a batch objective, and takes an endless stream.
  kStochastic = 1U << 6U,
  kDistributedRows = 1U << 7U,
  /// `measure` fills Iterate::prox_point.
  kReportsProxPoint = 1U << 8U,
  /// `measure` fills Iterate::multiplier.
  kReportsMultiplier = 1U << 9U,
  /// Terms that are distances on the manifold, and so have no proximal map on its arrays.
  kDistanceTerms = 1U << 10U,
};

struct Statistic {
  const char* name;
  const char* help;
  Unit unit = Unit::kNone;
};

/// One row of the registry.
struct AlgorithmEntry {
  const char* name = nullptr;
  const char* help = nullptr;
  /// A union of Trait.
  std::uint32_t traits = 0;
  /// Of the manifold.
  Capabilities needs = 0;
  /// Its own. The registry puts the common ones before them.
  Options options;
  /// Its own, as they lie in Iterate::statistics.
  std::vector<Statistic> statistics;
  /// Any further reason why it cannot solve a problem, in words that follow its name; empty if there is none.
  std::string (*objection)(const Problem&) = nullptr;
  std::unique_ptr<Algorithm> (*create)(Objective&, const Settings&) = nullptr;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

template <class T>
std::unique_ptr<Algorithm> create_algorithm(Objective& objective, const Settings& settings) {
  return std::make_unique<T>(objective, settings);
}

using Family = std::vector<AlgorithmEntry>;

/// Every algorithm but "auto".
const std::vector<AlgorithmEntry>& algorithms();

/// Throws kUnknownName.
const AlgorithmEntry& find_algorithm(std::string_view name);

/// The algorithm of that name, or the best one for "auto". Throws kUnsupported, with the algorithms that would work,
/// if it cannot solve the problem.
const AlgorithmEntry& choose_algorithm(const Problem& problem, std::string_view name);

/// What "auto" picks instead for a user who sets an option that its first pick lacks, or null.
const AlgorithmEntry* pick_with_option(const Problem& problem, std::string_view option);

}  // namespace rmopt

#pragma once

#include "solvers/loop/algorithm.hpp"
#include "solvers/loop/common_options.hpp"

namespace rmopt {

/// What one generation of samples shows.
struct Generation {
  double least_cost;
  /// From the least cost to the greatest that is finite.
  double cost_spread;
  /// The largest range of an entry over the samples, relative to that entry's size.
  double width;
  double gradient_estimate;
};

/// Judges a run from costs alone. A search can close in on a point that is no minimum, above all on a sharp ridge. So
/// when it has closed in, a fresh one starts from the best point, and the run converges only if that ends at the same
/// cost.
class Evidence {
 public:
  struct Ruling {
    StepResult result = kMoved;
    /// If positive, a fresh search starts from the best point, with this times the first one's deviation.
    double fresh_search = 0;
  };

  Evidence() = default;
  /// A search that finds no lower cost for `patience` generations is over.
  Evidence(double start_cost, Index patience);

  Ruling judge(const Generation& generation, const Controls& controls);
  Index searches() const { return searches_; }
  /// By how much the costs at the ends of the last two searches could differ and still count as the same.
  double margin() const { return margin_; }

 private:
  Ruling compare_searches(const Generation& last, const char* why);
  Ruling begin_search(double size);

  Index patience_ = 0;
  double best_cost_ = kInfinity;
  double opening_cost_ = kInfinity;  // The greater of the start's and those of the first generation.
  bool has_seen_change_ = false;
  bool has_finished_a_search_ = false;
  Index searches_ = 1;
  int misses_ = 0;  // Searches in a row that ended above the best cost.
  int doubts_ = 0;  // Further agreements to ask for, since searches have disagreed.
  double margin_ = 0;

  double cost_before_search_ = kInfinity;
  double spread_before_search_ = 0;
  double search_cost_ = kInfinity;
  Index generations_ = 0;
  Index last_gain_ = 0;
  int flat_generations_ = 0;
  int stationary_generations_ = 0;
};

}  // namespace rmopt

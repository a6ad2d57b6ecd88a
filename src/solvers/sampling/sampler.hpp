#pragma once

#include <vector>

#include "problem/problem.hpp"
#include "solvers/loop/options.hpp"

namespace rmopt {

/// The seeded sequence of batches that every stochastic method draws from.
class Sampler {
 public:
  static Options options();

  Sampler(const Problem& problem, const Settings& settings);

  /// Goes back to the first batch.
  void reset();

  /// Indices of samples, or seeds for an endless stream.
  BasicSpan<const Index> batch() const { return batch_; }
  void advance();

  /// How many batches make one pass over the data; 0 for an endless stream.
  Index batches_per_pass() const;

 private:
  Index next_sample();

  Index sample_count_;
  bool reshuffles_;
  std::uint64_t seed_;
  Random random_;
  std::vector<Index> batch_;
  std::vector<Index> order_;
  Index position_ = 0;
};

}  // namespace rmopt

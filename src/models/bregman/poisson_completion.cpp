#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "linalg/vector.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "models/bregman/recovery.hpp"
#include "parts/references/standard_references.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The default prior, in counts for each degree of freedom. That is enough to keep rates well clear of 0, and it does
// not grow with the data, which therefore outweigh it.
constexpr double kPriorCountsPerDimension = 10;

// A start keeps each rate above this share of its rank-one estimate. Next to the barrier, the first steps would be
// tiny.
constexpr double kLeastStartingShare = 0.1;

struct Observations {
  std::vector<Index> entries;  // In the array of a point.
  Buffer counts;
  double mean;  // Of the counts, kept above 0.
  // The prior is as if every entry had been seen to have `prior_count`, in a time of its own. Without one, no times.
  double prior_count = 0;
  Buffer prior_times;

  Index size() const { return counts.size(); }

  // The prior plus `weight` times the cost of the observations pick(0), …, pick(count − 1), and its gradient.
  template <class Pick>
  bool evaluate(ConstSpan x, Index count, const Pick& pick, double weight, double& cost, Span gradient) const {
    // The rounding of a plain sum grows with its length, and would pass for a change of the cost.
    long double sum = 0;
    fill(gradient, 0);
    for (Index i = 0; i < count; ++i) {
      const Index k = pick(i);
      const double rate = x[entries[k]];
      if (!(rate > 0)) return false;
      sum += rate - counts[k] * std::log(rate);
      if (!gradient.empty()) gradient[entries[k]] += weight * (1 - counts[k] / rate);
    }
    sum *= weight;
    for (Index k = 0; k < prior_times.size(); ++k) {
      if (!(x[k] > 0)) return false;
      sum += prior_times[k] * x[k] - prior_count * std::log(x[k]);
      if (!gradient.empty()) gradient[k] += prior_times[k] - prior_count / x[k];
    }
    cost = static_cast<double>(sum);
    return true;
  }

  // Whether the rates that must be positive are well clear of 0.
  bool suit_a_start(ConstSpan x, ConstSpan estimate) const {
    const auto is_clear = [&](Index entry) { return x[entry] > kLeastStartingShare * estimate[entry]; };
    for (Index k = 0; k < prior_times.size(); ++k) {
      if (!is_clear(k)) return false;
    }
    return std::all_of(entries.begin(), entries.end(), is_clear);
  }
};

// Row means times column means, over the mean. Each mean also takes in a few counts at the overall rate,
// so that it is positive even where nothing was seen, and does not follow the chance of two or three events.
void write_rank_one_estimate(const Observations& seen, MatrixView<double> out) {
  constexpr double kExtraCounts = 3;
  Buffer sums(out.rows + out.cols);
  Buffer numbers(out.rows + out.cols);
  for (Index k = 0; k < seen.size(); ++k) {
    for (const Index line : {seen.entries[k] % out.rows, out.rows + seen.entries[k] / out.rows}) {
      sums[line] += seen.counts[k];
      ++numbers[line];
    }
  }
  const auto mean_of = [&](Index line) {
    return (sums[line] + kExtraCounts) / (numbers[line] + kExtraCounts / seen.mean);
  };
  for (Index j = 0; j < out.cols; ++j) {
    for (Index i = 0; i < out.rows; ++i) out(i, j) = mean_of(i) * (mean_of(out.rows + j) / seen.mean);
  }
}

// The prior is least at the rank-one estimate, so it keeps the differences between rows and between columns.
void add_prior(Observations& seen, Index rows, Index cols, double total) {
  seen.prior_count = total / static_cast<double>(rows * cols);
  seen.prior_times = Buffer(rows * cols);
  write_rank_one_estimate(seen, as_matrix(seen.prior_times, rows, cols));
  for (double& entry : seen.prior_times) entry = seen.prior_count / entry;
}

// What the rank-one estimate misses supplies the other singular vectors, scaled down until the point is in the domain.
void write_start(const Observations& seen, const Manifold& manifold, Random& random, MutablePoint x) {
  Buffer estimate(manifold.size());
  Buffer rest(manifold.size());
  Buffer sum(manifold.size());
  write_rank_one_estimate(seen, as_matrix(estimate, manifold.shape().rows, manifold.shape().cols));
  random.fill_normal(rest);
  scale(1e-3 * seen.mean, rest, rest);
  for (Index k = 0; k < seen.size(); ++k) rest[seen.entries[k]] += seen.counts[k] - estimate[seen.entries[k]];
  for (int attempt = 0; attempt < 25; ++attempt) {
    combine(1, estimate, std::pow(0.25, attempt), rest, sum);
    if (manifold.nearest(sum, x) && seen.suit_a_start(x.values, estimate)) return;
  }
  fail(Status::kNumericalFailure, "found no start whose observed entries are positive; give one");
}

}  // namespace

Problem poisson_completion(Index rows, Index cols, Index rank, BasicSpan<const Index> row_indices,
                           BasicSpan<const Index> col_indices, ConstSpan counts, std::optional<double> prior_counts) {
  Problem problem(std::make_shared<FixedRankDense>(rows, cols, rank));
  const Index count = positive_size("count", counts.size());
  const auto seen = std::make_shared<Observations>(Observations{
      std::vector<Index>(count), Buffer(counts), std::max(absolute_sum(counts), 1.0) / static_cast<double>(count)});
  for (Index k = 0; k < count; ++k) {
    require(row_indices[k] >= 0 && row_indices[k] < rows, "row_indices[", k, "] is ", row_indices[k],
            "; it must be from 0 to ", rows - 1);
    require(col_indices[k] >= 0 && col_indices[k] < cols, "col_indices[", k, "] is ", col_indices[k],
            "; it must be from 0 to ", cols - 1);
    require(counts[k] >= 0 && counts[k] <= 1e100, "counts[", k, "] is ", counts[k],
            "; a count must be from 0 to 1e100");
    seen->entries[k] = row_indices[k] + rows * col_indices[k];
  }
  const bool has_zeros = std::find(counts.begin(), counts.end(), 0.0) != counts.end();
  const double prior = prior_counts.value_or(
      has_zeros ? kPriorCountsPerDimension * static_cast<double>(problem.manifold->dimension()) : 0);
  require(prior >= 0 && prior <= 1e100, "prior_counts is ", prior, "; it must be from 0 to 1e100");
  if (prior > 0) {
    require_memory("the prior", static_cast<double>(rows * cols));
    add_prior(*seen, rows, cols, prior);
  }
  problem.is_model = true;
  problem.sample_count = count;
  // The quadratic part bounds the step in the other entries. Its weight is the barrier's curvature at a typical rate.
  const BasicSpan<const Index> barred(seen->entries.data(), prior > 0 ? 0 : count);  // Empty stands for all.
  problem.set_reference(log_barrier_reference(barred, 1 / (seen->mean * seen->mean)));

  problem.objective = [=](Point x, double& cost, Span gradient) {
    return seen->evaluate(
        x.values, count, [](Index i) { return i; }, 1, cost, gradient);
  };
  problem.batch_objective = [=](Point x, BasicSpan<const Index> batch, double& cost, Span gradient) {
    const double share = static_cast<double>(count) / static_cast<double>(batch.size());
    return seen->evaluate(
        x.values, batch.size(), [&](Index i) { return batch[i]; }, share, cost, gradient);
  };
  problem.hessian = [=](Point x, ConstSpan direction, Span product) {
    fill(product, 0);
    for (Index k = 0; k < seen->prior_times.size(); ++k) {
      product[k] = seen->prior_count / x.values[k] * (direction[k] / x.values[k]);
    }
    for (Index k = 0; k < count; ++k) {
      const Index entry = seen->entries[k];
      product[entry] += seen->counts[k] / x.values[entry] * (direction[entry] / x.values[entry]);
    }
    return true;
  };
  problem.start = [=, manifold = problem.manifold](Random& random, MutablePoint x) {
    write_start(*seen, *manifold, random, x);
  };
  return problem;
}

}  // namespace rmopt

#include "models/robust_completion.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "linalg/vector.hpp"
#include "manifolds/fixed_rank_dense.hpp"
#include "support/arguments.hpp"
#include "terms/standard_terms.hpp"

namespace rmopt {
namespace {

// Observations that can stand for the whole matrix: divided by the share that is observed, and clipped at a few times
// their median size, which wrong ones cannot move far.
Buffer clipped_estimates(ConstSpan values, Index entries) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (value != 0) sizes.push_back(std::abs(value));
  }
  Buffer estimates(values.size());
  if (sizes.empty()) return estimates;
  const auto median = sizes.begin() + std::ssize(sizes) / 2;
  std::nth_element(sizes.begin(), median, sizes.end());
  const double limit = 4 * *median;
  const double share = static_cast<double>(values.size()) / static_cast<double>(entries);
  for (Index k = 0; k < values.size(); ++k) estimates[k] = std::clamp(values[k], -limit, limit) / share;
  return estimates;
}

}  // namespace

Problem robust_completion(Index rows, Index cols, Index rank, Indices row_indices, Indices col_indices,
                          ConstSpan values) {
  const ManifoldPtr manifold = std::make_shared<FixedRankDense>(rows, cols, rank);
  positive_size("count", values.size());
  require_indices("row_indices", row_indices, rows);
  require_indices("col_indices", col_indices, cols);
  require_finite("values", values);
  std::vector<Index> positions(values.size());
  for (Index k = 0; k < values.size(); ++k) positions[k] = row_indices[k] + col_indices[k] * rows;

  Problem problem(manifold);
  problem.is_model = true;
  problem.add_term(kWholePoint, shifted_term(l1_term(1), values), selection_operator(positions));
  problem.start = [manifold, selection = problem.terms[0].map,
                   estimates = std::make_shared<const Buffer>(clipped_estimates(values, manifold->size()))](
                      Random& random, MutablePoint x) {
    Scratch scratch;
    const Span filled = scratch.vector(manifold->size());
    selection->apply_adjoint(*estimates, filled);
    if (!manifold->nearest(filled, x)) manifold->random_point(random, x);
  };
  return problem;
}

}  // namespace rmopt

// Li et al., section 5.5: (46) times μ, so that the threshold is their λμ.
#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/factorisations/partial_svd.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/data_check.hpp"
#include "parts/terms/standard_terms.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

constexpr Index kLowRank = 0;
constexpr Index kSparse = 1;

// In typical entries: the default threshold, and where the start cuts the data off.
constexpr double kThreshold = 1e-5;
constexpr double kCutOff = 3;

// What continuation multiplies the threshold by.
constexpr double kDecay = 0.7;

// Of subspace iteration. A sweep starts from the last subspace, and the next sweep goes on from this one.
constexpr Index kStartRounds = 6;
constexpr Index kSweepRounds = 1;

double shrunk(double value, double level) { return value - std::clamp(value, -level, level); }

// The median size of the nonzero entries, or `fallback` if there are none.
double typical_entry(MatrixView<const double> part, double fallback) {
  Scratch scratch;
  const Span sizes = scratch.vector(part.rows * part.cols);
  Index count = 0;
  for (Index j = 0; j < part.cols; ++j) {
    for (const double entry : part.column(j)) {
      if (entry != 0) sizes[count++] = std::abs(entry);
    }
  }
  if (count == 0) return fallback;
  std::nth_element(sizes.begin(), sizes.begin() + count / 2, sizes.begin() + count);
  return sizes[count / 2];
}

struct Observation {
  ConstSpan low_rank_of(ConstSpan x) const { return x.part(0, data.size()); }
  ConstSpan sparse_of(ConstSpan x) const { return x.part(data.size(), data.size()); }

  /// The best fit to `target` that so many rounds find.
  bool fit(ConstSpan target, MatrixView<const double> guess, Index rounds, MutablePoint out) const {
    const Shape& shape = low_rank->shape();
    return partial_svd(as_const_matrix(target, shape.rows, shape.cols), guess, rounds, low_rank->factors(out)) &&
           low_rank->expand(out, typical);
  }

  std::shared_ptr<const FixedRankDense> low_rank;
  Buffer data;
  double typical;
  double threshold;
};

class RobustPcaModel final : public BlockModel {
 public:
  explicit RobustPcaModel(std::shared_ptr<const Observation> observed) : observed_(std::move(observed)) {}

  bool solves(Index block, Surrogate surrogate, bool /*has_weight*/) const override {
    if (surrogate == Surrogate::kRiemannianProximal) return block == kSparse;
    return surrogate != Surrogate::kProxLinear && surrogate != Surrogate::kLinear;
  }

  // (48): each block goes to the mean of what the other leaves of the data and, with weight λ, its own last value.
  bool update(Index block, Surrogate surrogate, double lambda, Point x, MutablePoint out) override {
    const Observation& observed = *observed_;
    const ConstSpan low_rank = observed.low_rank_of(x.values);
    const ConstSpan sparse = observed.sparse_of(x.values);
    Scratch scratch;
    const Span target = scratch.vector(observed.data.size());
    subtract(observed.data, block == kLowRank ? sparse : low_rank, target);
    if (lambda > 0)
      combine(1 / (1 + lambda), target, lambda / (1 + lambda), block == kLowRank ? low_rank : sparse, target);
    const bool is_own_way = surrogate == Surrogate::kAuto;
    if (block == kLowRank) {
      const auto guess = observed.low_rank->factors(Point{low_rank, x.cache}).right;
      return observed.fit(target, guess, is_own_way ? kSweepRounds : kAllRounds, out);
    }
    const double final_level = observed.threshold / (1 + lambda);
    const double level = is_own_way ? continued_level(target, sparse, final_level) : final_level;
    for (Index i = 0; i < target.size(); ++i) out.values[i] = shrunk(target[i], level);
    return true;
  }

 private:
  // A small threshold lets S take up all of L's error, after which L hardly moves. So the level only follows the
  // largest residual down, which is slowly while L still moves a lot, and no further than the objective needs to fall.
  static double continued_level(ConstSpan target, ConstSpan sparse, double final_level) {
    double level = 0;
    for (Index i = 0; i < target.size(); ++i) level = std::max(level, std::abs(target[i] - sparse[i]));
    do {
      level *= kDecay;
    } while (level > final_level && !(change_at(level, target, sparse, final_level) < 0));
    return std::max(level, final_level);
  }

  static double change_at(double level, ConstSpan target, ConstSpan sparse, double weight) {
    double change = 0;
    for (Index i = 0; i < target.size(); ++i) {
      const double next = shrunk(target[i], level);
      change +=
          (sparse[i] - next) * (target[i] - 0.5 * (sparse[i] + next)) + weight * (std::abs(next) - std::abs(sparse[i]));
    }
    return change;
  }

  std::shared_ptr<const Observation> observed_;
};

// Gross outliers would take over the leading singular vectors of the data itself. What counts as gross depends on the
// row and the column, or a large row would be cut off whole, and L could not grow back to it as the threshold falls.
void start_split(const Observation& observed, Random& random, MutablePoint x) {
  const Index size = observed.data.size();
  const auto data = as_const_matrix(observed.data, observed.low_rank->shape().rows, observed.low_rank->shape().cols);
  const MutablePoint low_rank{x.values.part(0, size), x.cache};
  const Span sparse = x.values.part(size, size);
  Scratch scratch;
  const Span row_sizes = scratch.vector(data.rows);
  const Span column_shares = scratch.vector(data.cols);
  for (Index i = 0; i < data.rows; ++i) row_sizes[i] = typical_entry(data.block(i, 0, 1, data.cols), 0);
  for (Index j = 0; j < data.cols; ++j) {
    column_shares[j] = typical_entry(data.columns(j, 1), 0) / observed.typical;
    for (Index i = 0; i < data.rows; ++i) {
      const double bound = kCutOff * row_sizes[i] * column_shares[j];
      sparse[i + j * data.rows] = std::clamp(data(i, j), -bound, bound);
    }
  }
  if (!observed.fit(sparse, {}, kStartRounds, low_rank)) observed.low_rank->random_point(random, low_rank);
  const double level = kCutOff * norm(row_sizes) * norm(column_shares) / std::sqrt(static_cast<double>(size));
  for (Index i = 0; i < size; ++i) {
    sparse[i] = shrunk(observed.data[i] - low_rank.values[i], std::max(level, observed.threshold));
  }
}

}  // namespace

Problem robust_pca(MatrixView<const double> data, Index rank, double threshold) {
  const auto low_rank =
      std::make_shared<FixedRankDense>(data.rows, data.cols, checked_rank("data", data.rows, data.cols, rank));
  nonnegative_number("threshold", threshold);
  checked_square_sum("data", flat(data), std::array{data.rows, data.cols});
  const double typical = typical_entry(data, 1);
  const auto observed = std::make_shared<const Observation>(
      Observation{low_rank, Buffer(flat(data)), typical, threshold > 0 ? threshold : kThreshold * typical});

  Problem problem(std::make_shared<Product>(
      std::vector<ManifoldPtr>{low_rank, std::make_shared<Euclidean<double>>(data.rows, data.cols)}));
  problem.add_term(kSparse, l1_term(observed->threshold));
  problem.scratch_size = padded(observed->data.size());
  problem.objective = [observed](Point x, double& cost, Span gradient) {
    const Index size = observed->data.size();
    Scratch scratch;
    const Span residual = gradient.empty() ? scratch.vector(size) : gradient.part(0, size);
    subtract(observed->sparse_of(x.values), observed->data, residual);
    add_scaled(1, observed->low_rank_of(x.values), residual);
    cost = 0.5 * squared_norm(residual);
    if (!gradient.empty()) copy(residual, gradient.part(size, size));
    return true;
  };
  problem.start = [observed](Random& random, MutablePoint x) { start_split(*observed, random, x); };
  make_block_model(problem, [observed] { return std::make_unique<RobustPcaModel>(observed); });
  return problem;
}

}  // namespace rmopt

// Li et al., section 5.5: (46) times μ, so that the threshold is their λμ.
#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/factorisations/partial_svd.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "manifolds/point_storage.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/data_check.hpp"
#include "parts/terms/standard_terms.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

constexpr Index kLowRank = 0;
constexpr Index kSparse = 1;

// In typical entries: the default threshold for data with no noise, and where the start cuts the data off.
constexpr double kThreshold = 1e-5;
constexpr double kCutOff = 3;

// In standard deviations: the default threshold for noisy data. Normal noise passes it in 0.3% of the entries.
constexpr double kNoiseThreshold = 3;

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

// The standard deviation of normal noise, from the ascending sizes of its entries, some of which are outliers. Each
// round takes the median of those that the last did not find to be outliers.
double noise_deviation(ConstSpan sizes) {
  constexpr double kMedianOfNormal = 0.6745;
  constexpr int kRounds = 3;
  double deviation = kInfinity;
  for (int round = 0; round < kRounds; ++round) {
    const Index count = std::upper_bound(sizes.begin(), sizes.end(), kNoiseThreshold * deviation) - sizes.begin();
    deviation = sizes[count / 2] / kMedianOfNormal;
  }
  return deviation;
}

// A trial run with the threshold for exact data. If the data are exact, S stays sparse all the way down to it. If they
// are not, there comes a level at which S takes up most of the entries that L cannot fit, and that level is the noise.
// Entries that are exactly 0 have no noise, and are left out.
double estimate_noise(const std::shared_ptr<const Observation>& observed, const Manifold& manifold) {
  // Several times what continuation takes on data that it can split at all.
  constexpr int kMaxSweeps = 300;
  const ConstSpan data = observed->data;
  const Index fitted = observed->low_rank->dimension();
  const Index spare = data.size() - std::count(data.begin(), data.end(), 0.0) - fitted;
  if (spare <= 0) return 0;

  Workspace workspace;  // So that the thread does not keep the temporaries.
  const Workspace::Use use(workspace);
  RobustPcaModel model(observed);
  PointBuffer x(manifold);
  PointBuffer next(manifold);
  Buffer sizes(spare + fitted);
  Random random;
  start_split(*observed, random, x.writable());
  for (int sweep = 0; sweep < kMaxSweeps; ++sweep) {
    for (const Index index : {kLowRank, kSparse}) {
      const MutablePoint updated = manifold.block(index).of(next.writable());
      if (model.update(index, Surrogate::kAuto, 0, x, updated)) copy(updated, manifold.block(index).of(x.writable()));
    }
    const ConstSpan low_rank = observed->low_rank_of(x.values());
    const ConstSpan sparse = observed->sparse_of(x.values());
    Index count = 0;
    Index outliers = 0;
    double level = 0;
    for (Index i = 0; i < data.size(); ++i) {
      if (data[i] == 0) continue;
      sizes[count++] = std::abs(data[i] - low_rank[i]);
      outliers += sparse[i] != 0 ? 1 : 0;
      level = std::max(level, std::abs(data[i] - low_rank[i] - sparse[i]));
    }
    if (2 * outliers > spare) {
      std::sort(sizes.begin(), sizes.end());
      return noise_deviation(sizes.part(fitted, spare));
    }
    if (kDecay * level <= observed->threshold) break;
  }
  return 0;
}

}  // namespace

Problem robust_pca(MatrixView<const double> data, Index rank, double threshold) {
  const auto low_rank =
      std::make_shared<FixedRankDense>(data.rows, data.cols, checked_rank("data", data.rows, data.cols, rank));
  nonnegative_number("threshold", threshold);
  checked_square_sum("data", flat(data), std::array{data.rows, data.cols});
  const double typical = typical_entry(data, 1);
  const auto observed = std::make_shared<Observation>(
      Observation{low_rank, Buffer(flat(data)), typical, threshold > 0 ? threshold : kThreshold * typical});

  Problem problem(std::make_shared<Product>(
      std::vector<ManifoldPtr>{low_rank, std::make_shared<Euclidean<double>>(data.rows, data.cols)}));
  if (threshold == 0) {
    observed->threshold = std::max(observed->threshold, kNoiseThreshold * estimate_noise(observed, *problem.manifold));
  }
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

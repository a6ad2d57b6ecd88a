#pragma once

#include <cmath>
#include <random>

#include "fixtures/matrices.hpp"

// The planted problems of Li, Balzano, Needell and Lyu's experiments, for the tests and the benchmark.
namespace instances {

using namespace fixtures;

using Sizes = std::vector<int64_t>;

inline Vector slice(const Vector& x, int64_t first, int64_t count) {
  return {x.begin() + first, x.begin() + first + count};
}

/// The sum of outer products that the factors in x stand for, entry by entry.
inline Vector cp_tensor(const Sizes& sizes, int64_t rank, const Vector& x) {
  int64_t count = 1;
  for (const int64_t size : sizes) count *= size;
  Vector tensor(count);
  for (int64_t entry = 0; entry < count; ++entry) {
    for (int64_t r = 0; r < rank; ++r) {
      double term = 1;
      int64_t rest = entry;
      int64_t offset = 0;
      for (const int64_t size : sizes) {
        term *= x[offset + r * size + rest % size];
        rest /= size;
        offset += size * rank;
      }
      tensor[entry] += term;
    }
  }
  return tensor;
}

/// Gaussian factors, but for the first, which is of the kind `first_kind`.
struct Cp {
  Cp(Sizes mode_sizes, int64_t cp_rank, int64_t first_kind, int64_t seed)
      : sizes(std::move(mode_sizes)), rank(cp_rank), kinds(sizes.size(), RMOPT_FACTOR_EUCLIDEAN) {
    kinds[0] = first_kind;
    for (std::size_t mode = 0; mode < sizes.size(); ++mode) {
      const int64_t stream = 1000 * seed + 10 * static_cast<int64_t>(mode) + 500;
      Vector factor = gaussian(sizes[mode], rank, stream).values;
      if (kinds[mode] == RMOPT_FACTOR_STIEFEL)
        factor = Manifold(rmopt_manifold_stiefel, sizes[0], rank).random_point(stream);
      if (kinds[mode] > 0)
        factor = (gaussian(sizes[0], first_kind, stream) * gaussian(first_kind, rank, stream + 1)).values;
      truth.insert(truth.end(), factor.begin(), factor.end());
    }
    tensor = cp_tensor(sizes, rank, truth);
  }

  Problem problem() const {
    return Problem::model(rmopt_model_cp_decomposition, tensor.data(), sizes.data(), std::ssize(sizes), rank,
                          kinds.data());
  }
  double error(const Vector& x) const { return distance(cp_tensor(sizes, rank, x), tensor) / norm(tensor); }

  Sizes sizes;
  int64_t rank;
  Sizes kinds;
  Vector truth;
  Vector tensor;
};

/// Angles uniform on (0, π/2), standard normal loadings, and noise of deviation 0.1.
struct Tracking {
  static constexpr int64_t kRows = 30;
  static constexpr int64_t kRank = 2;
  static constexpr int64_t kCols = 4;
  static constexpr int64_t kCount = 41;
  static constexpr int64_t kFrameSize = kRows * 2 * kRank;

  explicit Tracking(int64_t seed) : truth(Manifold(rmopt_manifold_stiefel, kRows, 2 * kRank).random_point(seed)) {
    std::mt19937_64 bits(seed);
    for (int64_t j = 0; j < kRank; ++j) truth.push_back(std::acos(0.0) * std::ldexp(bits() >> 11, -53));
    for (int64_t i = 0; i < kCount; ++i) {
      const int64_t stream = 1000 * (seed + 1) + 2 * i;
      const Matrix x = basis(truth, i) * gaussian(kRank, kCols, stream) + 0.1 * gaussian(kRows, kCols, stream + 1);
      data.insert(data.end(), x.values.begin(), x.values.end());
    }
  }

  static Matrix basis(const Vector& x, int64_t i) {
    Matrix u(kRows, kRank);
    for (int64_t j = 0; j < kRank; ++j) {
      const double angle = x[kFrameSize + j] * static_cast<double>(i) / (kCount - 1);
      for (int64_t row = 0; row < kRows; ++row) {
        u(row, j) = x[row + j * kRows] * std::cos(angle) + x[row + (kRank + j) * kRows] * std::sin(angle);
      }
    }
    return u;
  }

  Problem problem() const {
    return Problem::model(rmopt_model_subspace_tracking, data.data(), kRows, kCols, kCount, nullptr, kRank);
  }

  double cost(const Vector& x) const {
    double sum = 0;
    for (int64_t i = 0; i < kCount; ++i) {
      const Matrix observed(kRows, kCols, slice(data, i * kRows * kCols, kRows * kCols));
      const Matrix u = basis(x, i);
      sum += std::pow(distance(observed.values, (u * (transposed(u) * observed)).values), 2);
    }
    return sum;
  }

  /// Their (36).
  double error(const Vector& x) const {
    double sum = 0;
    for (int64_t i = 0; i < kCount; ++i) {
      const Matrix u = basis(x, i);
      const Matrix v = basis(truth, i);
      sum += std::pow(distance((u * transposed(u)).values, (v * transposed(v)).values), 2);
    }
    return std::sqrt(sum / (2 * kRank * kCount));
  }

  Vector truth;
  Vector data;
};

/// A product of Gaussian factors, with a share of its entries moved by up to `outlier` either way.
struct RobustPca {
  RobustPca(int64_t rows, int64_t cols, int64_t planted_rank, double share, double outlier, int64_t seed)
      : rank(planted_rank),
        truth(gaussian(rows, rank, 2 * seed + 50) * gaussian(rank, cols, 2 * seed + 51)),
        data(truth) {
    std::mt19937_64 bits(seed);
    const auto uniform = [&] { return std::ldexp(bits() >> 11, -53); };
    for (double& entry : data.values) entry += uniform() < share ? outlier * (2 * uniform() - 1) : 0;
  }

  Problem problem(double threshold = 0) const {
    return Problem::model(rmopt_model_robust_pca, data.values.data(), data.rows, data.cols, rank, threshold);
  }
  double error(const Vector& x) const {
    return distance(slice(x, 0, size_of(truth.values)), truth.values) / norm(truth.values);
  }

  int64_t rank;
  Matrix truth;
  Matrix data;
};

}  // namespace instances

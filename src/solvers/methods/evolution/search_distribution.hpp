#pragma once

#include <vector>

#include "linalg/matrix.hpp"
#include "linalg/runtime/buffer.hpp"
#include "support/random.hpp"

namespace rmopt {

/// The Gaussian N(m, σ²C) of CMA-ES on plain vectors, with one generation of samples. The updates and their rates are
/// those of Hansen's tutorial (2016), with negative weights. C is held with its Cholesky factor in place of its square
/// root, after Krause, Arbonès and Igel (2016), which is cheaper and indifferent to the units of the variables.
class SearchDistribution {
 public:
  /// The fewest samples that do well in `dimension` variables.
  static Index usual_population(Index dimension);

  SearchDistribution(Index dimension, Index population);

  /// Becomes N(0, σ²I), and forgets its paths.
  void reset(double sigma);
  /// Draws sample k of this generation anew.
  void draw(Index k, Random& random, Span u);
  /// The slope of a linear function that would explain the costs of the samples, roughly.
  void estimate_gradient(ConstSpan costs, Span gradient) const;
  /// Ends a generation. Samples with no value have the cost +∞.
  void learn(ConstSpan costs);

  /// The owner zeroes it when it moves the origin there.
  Span mean() { return mean_; }
  /// The root mean square of a variable's deviation.
  double deviation() const;
  /// The samples that move the mean: the better half.
  Index parents() const { return population_ / 2; }
  /// Whether the last generation factorised C, so that other work of that order costs little more.
  bool is_freshly_factorised() const { return generation_ % factor_interval_ == 0; }

 private:
  MatrixView<double> square(Buffer& values) const { return as_matrix(values, n_, n_); }
  void set_rates();
  bool follow_paths();
  void adapt_covariance(bool is_path_steady);
  void factorise();

  Index n_;
  Index population_;
  Buffer weights_;  // By rank.
  double effective_parents_ = 0;
  double sigma_rate_ = 0;
  double sigma_damping_ = 0;
  double path_rate_ = 0;
  double rank_one_rate_ = 0;
  double rank_many_rate_ = 0;
  Index factor_interval_ = 1;

  Buffer mean_;
  double sigma_ = 0;
  Buffer covariance_;
  Buffer factor_;  // The upper triangular R of C = RᵀR, some generations ago.
  Buffer next_factor_;
  Buffer sigma_path_;
  Buffer covariance_path_;
  Index generation_ = 0;

  Buffer normals_;  // A column z for each sample,
  Buffer steps_;    // and its Rᵀz.
  std::vector<Index> order_;
};

}  // namespace rmopt

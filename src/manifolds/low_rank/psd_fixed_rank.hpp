#pragma once

#include "manifolds/low_rank/full_rank.hpp"

namespace rmopt {

/// Positive semidefinite matrices YYᵀ of one rank, each held as a factor Y, under the Euclidean metric of the factors.
/// Tangents have YᵀV symmetric.
class PsdFixedRank final : public FullRank {
 public:
  /// The gradient vanishes with a column of Y, so a lost one is raised until its share of YYᵀ is about √ε. From much
  /// lower, a solver would take the point for a minimum.
  PsdFixedRank(Index n, Index rank) : FullRank("PsdFixedRank", n, rank, 1e-4) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - cols() * (cols() - 1) / 2; }

  void project(Point x, ConstSpan array, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override;
};

/// out = to · Q − from, for the orthogonal Q that makes it shortest.
void aligned_difference(MatrixView<const double> from, MatrixView<const double> to, MatrixView<double> out);

}  // namespace rmopt

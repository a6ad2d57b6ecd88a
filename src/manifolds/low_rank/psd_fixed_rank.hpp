#pragma once

#include "manifolds/low_rank/full_rank.hpp"

namespace rmopt {

/// Positive semidefinite matrices YYᴴ of one rank, each held as a factor Y, under the Euclidean metric of the factors.
/// Tangents have YᴴV Hermitian.
template <class T>
class PsdFixedRank final : public BasicFullRank<T> {
 public:
  /// The gradient vanishes with a column of Y, so a lost one is raised until its share of YYᴴ is about √ε. From much
  /// lower, a solver would take the point for a minimum.
  PsdFixedRank(Index n, Index rank) : BasicFullRank<T>(kKind, n, rank, 1e-4) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override {
    const Index r = this->cols();
    return this->size() - (kIsComplex<T> ? r * r : r * (r - 1) / 2);
  }

  void project(Point x, ConstSpan array, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  static constexpr const char* kKind = kIsComplex<T> ? "ComplexPsdFixedRank" : "PsdFixedRank";
};

/// out = to · Q − from, for the unitary Q that makes it shortest.
template <class T>
void aligned_difference(ConstMatrix<T> from, ConstMatrix<T> to, MatrixView<T> out);

}  // namespace rmopt

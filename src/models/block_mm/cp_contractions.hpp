#pragma once

#include <array>
#include <bitset>
#include <vector>

#include "linalg/matrix.hpp"
#include "linalg/runtime/buffer.hpp"

namespace rmopt {

inline constexpr Index kMaxOrder = 64;

/// A tensor and the layout of its CP factors. The modes fall into two sides, which makes the tensor a matrix.
struct CpTensor {
  /// `observed` is empty, or is 0 at the entries that are missing.
  CpTensor(ConstSpan values, ConstSpan observed, BasicSpan<const Index> mode_sizes, Index cp_rank);

  Index order() const { return static_cast<Index>(sizes.size()); }
  Index side_of(Index mode) const { return mode < bounds[1] ? 0 : 1; }
  /// One mode's part of an array that is laid out as a point.
  MatrixView<double> factor(Span all, Index mode) const {
    return as_matrix(all.part(offsets[mode], sizes[mode] * rank), sizes[mode], rank);
  }

  std::vector<Index> sizes;
  Index rank;
  /// 1 where an entry is observed and 0 elsewhere. Empty if all are.
  Buffer mask;
  /// With 0 for those that are missing.
  Buffer entries;
  double square_sum;
  /// Of each factor in a point, and last the size of the point.
  std::vector<Index> offsets;
  /// Side s has the modes from bounds[s] up to bounds[s + 1], whose sizes multiply to side_sizes[s].
  std::array<Index, 3> bounds{};
  std::array<Index, 2> side_sizes{};
};

/// The products that a CP decomposition is made of, each kept until a factor that it depends on changes.
///
/// The tensor is read only to contract it with all factors of one side, which serves every mode of the other. So a
/// sweep and the gradient after it take two matrix products with the tensor together, whatever its order, and no
/// Khatri-Rao product has more rows than a side.
class CpContractions {
 public:
  static Index storage_size(const CpTensor& tensor);
  /// The Scratch that its functions take.
  static Index scratch_size(const CpTensor& tensor);

  /// `entries` are the tensor's own, or others of the same sizes. All three must outlive it.
  CpContractions(const CpTensor& tensor, ConstSpan entries, Span storage);

  /// The rest is about the factors in this point.
  void move_to(ConstSpan x);

  /// With B the Khatri-Rao product of the other factors: the unfolded tensor times B, and BᵀB.
  MatrixView<const double> correlation(Index mode);
  void normal_matrix(Index mode, MatrixView<double> out);

  /// The Khatri-Rao product of the factors on one side.
  MatrixView<const double> khatri_rao(Index side);

  // These two are for the tensor's own entries, with none missing.
  /// Writes the gradient of one factor, and returns the cost less the tensor's sum of squares.
  double mode_gradient(Index mode, Span gradient);
  /// Returns the cost, and writes the gradient unless that is empty. The cost comes from a short formula in which large
  /// squares cancel, unless it is below `least_share` of them. It then takes another pass over the tensor.
  double evaluate(Span gradient, double least_share);

 private:
  MatrixView<const double> gram_of(Index mode);
  MatrixView<const double> contraction(Index side);
  void outer_product(Index first_mode, Index end_mode, Index column, Span out) const;

  const CpTensor& tensor_;
  MatrixView<const double> unfolded_;
  Span factors_;
  Span correlations_;
  Span grams_;
  std::array<MatrixView<double>, 2> khatri_raos_;
  std::array<MatrixView<double>, 2> contractions_;

  bool has_factors_ = false;
  std::bitset<kMaxOrder> has_correlation_;
  std::bitset<kMaxOrder> has_gram_;
  std::array<bool, 2> has_khatri_rao_{};
  std::array<bool, 2> has_contraction_{};
};

}  // namespace rmopt

#include "manifolds/low_rank/psd_fixed_rank.hpp"

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"

// Massart and Absil, "Quotient geometry with simple geodesics for the manifold of fixed-rank positive-semidefinite
// matrices".
namespace rmopt {

template <class T>
void aligned_difference(ConstMatrix<T> from, ConstMatrix<T> to, MatrixView<T> out) {
  if (distance(flat(from), flat(to)) == 0) return fill(flat(out), 0);
  const Index rank = from.cols;
  Scratch scratch;
  const auto overlap = scratch.matrix<T>(rank, rank);
  const auto left = scratch.matrix<T>(rank, rank);
  const auto right = scratch.matrix<T>(rank, rank);
  assign(from, out, 1 / norm(flat(from)));  // So that the product neither overflows nor underflows.
  cross<T>(to, out, overlap);
  if (!svd(overlap, left, scratch.vector(rank), right)) {
    fail(Status::kNumericalFailure, "the points are too large for a logarithm in double precision; scale them down");
  }
  multiply(left, right, overlap);
  tall_product<T>(to, overlap, out);
  accumulate(from, out, -1);
}

template <class T>
std::string PsdFixedRank<T>::name() const {
  return text(kKind, "(", this->rows(), ", ", this->cols(), ")");
}

template <class T>
Capabilities PsdFixedRank<T>::capabilities() const {
  return kStandard | kEuclideanMetric | kCone | kExp | kLog | kInverseRetraction | kSecondOrderRetraction |
         kLooseRetraction;
}

// The fibre is that of the YΩ with Ω skew.
template <class T>
void PsdFixedRank<T>::project(Point x, ConstSpan array, Span v) const {
  remove_multiple(this->spanning(x), Symmetry::kSkew, this->read(array), this->write(v));
}

template <class T>
void PsdFixedRank<T>::inverse_retract(Point x, Point y, Span v) const {
  aligned_difference(this->read(x.values), this->read(y.values), this->write(v));
  project(x, v, v);
}

template void aligned_difference(ConstMatrix<double>, ConstMatrix<double>, MatrixView<double>);
template class PsdFixedRank<double>;
template class PsdFixedRank<Complex>;

}  // namespace rmopt

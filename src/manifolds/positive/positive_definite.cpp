#include "manifolds/positive/positive_definite.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/vector.hpp"
#include "manifolds/flat/symmetric.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// What rounding adds, for each row, to an eigenvalue of a computed correlation matrix.
constexpr double kRoundingOfRow = 2 * kEpsilon;

// Data in single precision leave a zero eigenvalue this far from 0. A negative one shows the size of that noise, and
// the positive ones within a margin of it are noise too.
constexpr double kLargestNoise = 1e-5;
constexpr double kNoiseMargin = 100;

}  // namespace

template <class T>
void PositiveDefinite<T>::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
  symmetrise(write(v));
}

template <class T>
void PositiveDefinite<T>::pack(MatrixView<const T> a, Span coordinates) const {
  double* next = coordinates.data();
  for (Index j = 0; j < order(); ++j) {
    for (Index i = 0; i < j; ++i) {
      const T entry = (a(i, j) + conjugate(a(j, i))) * (std::numbers::sqrt2 / 2);
      *next++ = std::real(entry);
      if constexpr (kIsComplex<T>) *next++ = entry.imag();
    }
    *next++ = std::real(a(j, j));
  }
}

template <class T>
void PositiveDefinite<T>::unpack(ConstSpan coordinates, MatrixView<T> a) const {
  const double* next = coordinates.data();
  for (Index j = 0; j < order(); ++j) {
    for (Index i = 0; i < j; ++i) {
      T entry = *next++;
      if constexpr (kIsComplex<T>) entry.imag(*next++);
      a(i, j) = entry * (std::numbers::sqrt2 / 2);
      a(j, i) = conjugate(a(i, j));
    }
    a(j, j) = *next++;
  }
}

template <class T>
bool PositiveDefinite<T>::nearest(ConstSpan array, MutablePoint y) const {
  project(y, array, y.values);
  if (prepare(y)) return true;
  Scratch scratch;
  const auto vectors = scratch.matrix<T>(order(), order());
  const Span values = scratch.vector(order());
  assign(read(y.values), vectors);
  if (!diagonalise(vectors, values)) return false;
  // Below this, rounding the product could make it indefinite again.
  const double floor = 4 * kEpsilon * static_cast<double>(order()) * rmopt::norm(values);
  for (double& value : values) value = std::max(value, floor);
  compose_symmetric(vectors, values, write(y.values));
  return prepare(y);
}

template <class T>
double PositiveDefinite<T>::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const auto factor = scratch.matrix<T>(order(), order());
  assign(read(array), factor);
  symmetrise(factor);
  return cholesky(factor) ? asymmetry<T>(array, order()) : kInfinity;
}

// The matrix is scaled to a unit diagonal, so that the units of its rows do not decide its rank.
template <class T>
std::string PositiveDefinite<T>::rank_fault(ConstSpan array) const {
  const Index n = order();
  const double rounding = kRoundingOfRow * static_cast<double>(n);
  Scratch scratch;
  const auto scaled = scratch.matrix<T>(n, n);
  const auto shifted = scratch.matrix<T>(n, n);
  const Span values = scratch.vector(n);
  for (Index i = 0; i < n; ++i) values[i] = read(array)(i, i) == T{} ? 1 : 1 / std::sqrt(std::abs(read(array)(i, i)));
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) scaled(i, j) = values[i] * read(array)(i, j) * values[j];
  }
  symmetrise(scaled);
  assign(scaled, shifted);
  add_to_diagonal(shifted, -rounding);
  if (cholesky(shifted) || !eigendecompose(scaled, values)) return {};
  const auto count_above = [&](double level) {
    return values.end() - std::upper_bound(values.begin(), values.end(), level);
  };
  if (values[0] < -kLargestNoise) {
    return text("it is not positive definite: ", n - count_above(-kLargestNoise), " of its ", n,
                " eigenvalues are negative; rmopt_manifold_nearest_point gives a matrix that is");
  }
  const Index rank = std::min<Index>(count_above(std::max(rounding, -kNoiseMargin * values[0])), n - 1);
  return text("it is singular, of rank ", rank, " to the precision of its entries, and so not positive definite. ",
              "Project all the data onto the ", rank, " directions that they span, or add a small multiple of the ",
              "identity, or use rmopt_manifold_", kIsComplex<T> ? "complex_" : "", "psd_fixed_rank");
}

// The exponential of a Gaussian matrix, scaled so that its condition number does not grow with its order.
template <class T>
void PositiveDefinite<T>::random_point(Random& random, MutablePoint y) const {
  Scratch scratch;
  const auto vectors = scratch.matrix<T>(order(), order());
  const Span values = scratch.vector(order());
  random.fill_normal(flat(vectors));
  symmetrise(vectors, 1 / std::sqrt(2.0 * static_cast<double>(order() * kDoublesIn<T>)));
  if (diagonalise(vectors, values)) {
    for (double& value : values) value = std::exp(value);
    compose_symmetric(vectors, values, write(y.values));
    if (prepare(y)) return;
  }
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

template class PositiveDefinite<double>;
template class PositiveDefinite<Complex>;

}  // namespace rmopt

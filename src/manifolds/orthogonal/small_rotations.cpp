#include "manifolds/orthogonal/small_rotations.hpp"

#include <cmath>
#include <numbers>

#include "manifolds/orthogonal/small_square.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// Entry i of the vector that is orthogonal to the first N − 1 columns, and turns them positively.
double cofactor(const SmallSquare<2>& a, int i) { return i == 0 ? -a(1, 0) : a(0, 0); }
double cofactor(const SmallSquare<3>& a, int i) {
  return a((i + 1) % 3, 0) * a((i + 2) % 3, 1) - a((i + 2) % 3, 0) * a((i + 1) % 3, 1);
}

template <int N>
bool normalise_column(SmallSquare<N>& a, int j, double least_square) {
  const double square = a.column_dot(j, j);
  if (!(square > least_square && square < 1e280)) return false;
  const double factor = 1 / std::sqrt(square);
  for (int i = 0; i < N; ++i) a(i, j) *= factor;
  return true;
}

// The Q of a = QR, if det a > 0. Its last column follows from the others, so no rounding can make it a reflection.
template <int N>
bool store_rotation(SmallSquare<N> a, Span out) {
  if (!normalise_column(a, 0, 1e-280)) return false;
  if constexpr (N == 3) {
    const double before = a.column_dot(1, 1);
    for (int pass = 0; pass < 2; ++pass) {
      const double overlap = a.column_dot(0, 1);
      for (int i = 0; i < N; ++i) a(i, 1) -= overlap * a(i, 0);
    }
    if (!normalise_column(a, 1, 1e-28 * before)) return false;
  }
  for (int i = 0; i < N; ++i) a(i, N - 1) = cofactor(a, i);
  a.store(out);
  return true;
}

// With W = t XᵀV of angle θ, these retractions all turn X about the axis of W: by θ, atan θ or 2 atan(θ/2). By
// Rodrigues' formula the turn is I + aW + bW², and b is written so that nothing cancels.
template <int N>
bool turn(StiefelRetraction retraction, Point from, ConstSpan v, double t, Span out) {
  const auto x = SmallSquare<N>::from(from.values);
  const SmallSquare<N> w = t * (x.transposed() * SmallSquare<N>::from(v)).skew();
  const double square = w.squared_norm() / 2;
  if (!(square < 1e280)) return false;
  double a = 1;
  double b = 0.5;
  if (retraction == StiefelRetraction::kPolar) {
    a = 1 / std::sqrt(1 + square);
    b = a * a / (1 + a);
  } else if (retraction == StiefelRetraction::kCayley) {
    a = 1 / (1 + square / 4);
    b = a / 2;
  } else if (square > 0) {
    const double half = std::sqrt(square) / 2;
    const double sinc = std::sin(half) / half;
    a = sinc * std::cos(half);
    b = sinc * sinc / 2;
  }
  return store_rotation(x + x * (a * w + b * (w * w)), out);
}

// Near a half turn the skew part of R = I + change is lost to rounding, but its symmetric part, less cos θ · I, is
// (1 − cos θ) times the outer product of the axis. Returns the skew matrix of that axis.
SmallSquare<3> axis_of_wide_turn(const SmallSquare<3>& change, double cosine) {
  const auto outer =
      SmallSquare<3>::of([&](int i, int j) { return (change(i, j) + change(j, i)) / 2 + (i == j ? 1 - cosine : 0); });
  int best = outer(1, 1) > outer(0, 0) ? 1 : 0;
  if (outer(2, 2) > outer(best, best)) best = 2;
  SmallSquare<3> axis{};
  double agreement = 0;
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 2) % 3;
    const int j = (k + 1) % 3;
    axis(i, j) = outer(k, best);
    axis(j, i) = -outer(k, best);
    agreement += axis(i, j) * (change(i, j) - change(j, i));
  }
  return std::copysign(1 / std::sqrt(outer.column_dot(best, best)), agreement) * axis;
}

SmallSquare<2> axis_of_wide_turn(const SmallSquare<2>& change, double /*cosine*/) {
  const double sign = change(1, 0) < change(0, 1) ? -1 : 1;
  return {{0, sign, -sign, 0}};
}

}  // namespace

template <int N>
void SmallRotations<N>::project(Point x, ConstSpan array, Span v) const {
  const auto r = SmallSquare<N>::from(x.values);
  (r * (r.transposed() * SmallSquare<N>::from(array)).skew()).store(v);
}

template <int N>
bool SmallRotations<N>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (retraction() != StiefelRetraction::kQr) return turn<N>(retraction(), x, v, t, y.values);
  return store_rotation(SmallSquare<N>::from(x.values) + t * SmallSquare<N>::from(v), y.values);
}

template <int N>
void SmallRotations<N>::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const SmallSquare<N> multiplier = SmallSquare<N>::from(x.values).transposed() * SmallSquare<N>::from(gradient);
  (SmallSquare<N>::from(product) - SmallSquare<N>::from(v) * (multiplier - multiplier.skew())).store(out);
  project(x, out, out);
}

template <int N>
double SmallRotations<N>::infeasibility(ConstSpan array) const {
  const auto a = SmallSquare<N>::from(array);
  double determinant = 0;
  for (int i = 0; i < N; ++i) determinant += a(i, N - 1) * cofactor(a, i);
  if (!(determinant > 0)) return kInfinity;
  return std::sqrt(
      SmallSquare<N>::of([&](int i, int j) { return a.column_dot(i, j) - (i == j ? 1 : 0); }).squared_norm());
}

// Gram–Schmidt on Gaussian columns gives the uniform distribution.
template <int N>
void SmallRotations<N>::random_point(Random& random, MutablePoint y) const {
  SmallSquare<N> a{};
  do {
    random.fill_normal({a.entries.data(), N * (N - 1)});
  } while (!store_rotation(a, y.values));
}

template <int N>
void SmallRotations<N>::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  const SmallSquare<N> spin = (SmallSquare<N>::from(x.values).transposed() * SmallSquare<N>::from(v)).skew();
  for (int i = 1, k = 0; i < N; ++i) {
    for (int j = 0; j < i; ++j) coordinates[k++] = std::numbers::sqrt2 * spin(i, j);
  }
}

template <int N>
void SmallRotations<N>::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  SmallSquare<N> lower{};
  for (int i = 1, k = 0; i < N; ++i) {
    for (int j = 0; j < i; ++j) lower(i, j) = std::numbers::sqrt2 * coordinates[k++];
  }
  (SmallSquare<N>::from(x.values) * lower.skew()).store(v);
}

template <int N>
bool SmallRotations<N>::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  return turn<N>(StiefelRetraction::kExp, x, v, t, y.values);
}

template <int N>
void SmallRotations<N>::log(Point x, Point y, Span v) const {
  const auto r = SmallSquare<N>::from(x.values);
  const SmallSquare<N> change = r.transposed() * (SmallSquare<N>::from(y.values) - r);
  const SmallSquare<N> skew = change.skew();
  const double sine = std::sqrt(skew.squared_norm() / 2);
  double cosine = 1;
  for (int i = 0; i < N; ++i) cosine += change(i, i) / 2;
  const double angle = std::atan2(sine, cosine);
  (r * (cosine < -0.5 ? angle * axis_of_wide_turn(change, cosine) : (sine > 0 ? angle / sine : 1) * skew)).store(v);
}

template class SmallRotations<2>;
template class SmallRotations<3>;

}  // namespace rmopt

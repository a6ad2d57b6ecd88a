#include "linalg/vector.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "linalg/kernels/kernel_set.hpp"
#include "linalg/runtime/parallel.hpp"

namespace rmopt {
namespace {

double passes(int count, ConstSpan x) { return count * static_cast<double>(x.size()); }

template <class Entry>
double sum_of(ConstSpan x, const Entry& entry) {
  double sum = 0;
  sum_over_rows(x.size(), passes(2, x), {&sum, 1}, [&](Index first, Index count, double* partial) {
    // Independent sums vectorise, and hide the latency of an addition.
    std::array<double, 8> totals{};
    Index i = first;
    for (; i + std::ssize(totals) <= first + count; i += std::ssize(totals)) {
      for (Index k = 0; k < std::ssize(totals); ++k) totals[k] += entry(i + k);
    }
    for (; i < first + count; ++i) totals[0] += entry(i);
    *partial += std::accumulate(totals.begin(), totals.end(), 0.0);
  });
  return sum;
}

// The norm of entry(0), entry(1), …, given a sum of their squares that may have left the range of a double.
template <class Entry>
double safe_root(double square, ConstSpan x, const Entry& entry) {
  if (std::isnan(square) || (square > 1e-280 && square < 1e280)) return std::sqrt(square);
  const double factor = square < 1 ? 0x1p600 : 0x1p-600;
  return std::sqrt(sum_of(x, [&](Index i) { return (factor * entry(i)) * (factor * entry(i)); })) / factor;
}

}  // namespace

void copy(ConstSpan from, Span to) {
  if (from.data() == to.data()) return;
  for_rows(from.size(), passes(2, from),
           [&](Index first, Index count) { std::copy_n(from.data() + first, count, to.data() + first); });
}

void fill(Span x, double value) {
  for_rows(x.size(), passes(1, x), [&](Index first, Index count) {
    // A literal zero lets the compiler call memset.
    value == 0 ? std::fill_n(x.data() + first, count, 0.0) : std::fill_n(x.data() + first, count, value);
  });
}

void scale(double a, ConstSpan x, Span out) {
  for_rows(x.size(), passes(2, x), [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) out[i] = a * x[i];
  });
}

void combine(double a, ConstSpan x, double b, ConstSpan y, Span out) {
  for_rows(x.size(), passes(3, x), [&](Index first, Index count) {
    kernels().combine(count, a, x.data() + first, b, y.data() + first, out.data() + first);
  });
}

double dot(ConstSpan x, ConstSpan y) {
  double sum = 0;
  sum_over_rows(x.size(), passes(2, x), {&sum, 1}, [&](Index first, Index count, double* partial) {
    *partial += kernels().dot(count, x.data() + first, y.data() + first);
  });
  return sum;
}

double norm(ConstSpan x) {
  return safe_root(dot(x, x), x, [&](Index i) { return x[i]; });
}

double distance(ConstSpan x, ConstSpan y) {
  const auto difference = [&](Index i) { return x[i] - y[i]; };
  return safe_root(sum_of(x, [&](Index i) { return difference(i) * difference(i); }), x, difference);
}

double relative_norm(ConstSpan v, ConstSpan x, double floor) {
  const auto ratio = [&](Index i) { return v[i] / std::max(std::abs(x[i]), floor); };
  return safe_root(sum_of(v, [&](Index i) { return ratio(i) * ratio(i); }), v, ratio);
}

double largest_ratio(ConstSpan v, ConstSpan sizes) {
  const auto ratio = [&](Index i) { return v[i] / sizes[i]; };
  const double unit = safe_root(sum_of(v, [&](Index i) { return ratio(i) * ratio(i); }), v, ratio);
  if (!std::isnormal(unit)) return unit;
  const double sum = sum_of(v, [&](Index i) {
    const double square = (ratio(i) / unit) * (ratio(i) / unit);
    return (square * square) * (square * square);
  });
  return unit * std::pow(sum, 0.125);
}

double weighted_norm(ConstSpan v, ConstSpan weights) {
  const auto product = [&](Index i) { return v[i] * weights[i]; };
  return safe_root(sum_of(v, [&](Index i) { return product(i) * product(i); }), v, product);
}

double absolute_sum(ConstSpan x) {
  return sum_of(x, [&](Index i) { return std::abs(x[i]); });
}

bool all_finite(ConstSpan x) {
  if (std::isfinite(kernels().dot(x.size(), x.data(), x.data()))) return true;
  return std::all_of(x.begin(), x.end(), [](double value) { return std::isfinite(value); });
}

}  // namespace rmopt

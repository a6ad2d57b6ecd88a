#include "linalg/laplacian.hpp"

#include <algorithm>

#include "linalg/kernels/kernel_set.hpp"
#include "linalg/runtime/parallel.hpp"

namespace rmopt {

// Counting from 1, L⁻¹ has the entries min(i, j) (n + 1 − max(i, j)) / (n + 1). Two running sums apply it with no
// division, and for b ≥ 0 with no cancellation, where elimination would lose the digits of L's condition number.
void solve_laplacian(ConstSpan b, double factor, Span out) {
  const Index n = b.size();
  const double end = static_cast<double>(n + 1);
  const double weight = factor / end;
  double sum = 0;
  for (Index i = n - 1; i >= 0; --i) {
    const auto position = static_cast<double>(i + 1);
    out[i] = position * sum;
    sum += (end - position) * b[i];
  }
  sum = 0;
  for (Index i = 0; i < n; ++i) {
    const auto position = static_cast<double>(i + 1);
    sum += position * b[i];
    out[i] = weight * (out[i] + (end - position) * sum);
  }
}

double apply_schrodinger(ConstSpan potential, MatrixView<const double> x, MatrixView<double> out) {
  constexpr Index kChunk = 1024;
  const Index n = x.rows;
  double total = 0;
  sum_over_rows(n, 3 * static_cast<double>(n * x.cols), {&total, 1}, [&](Index first, Index count, double* partial) {
    for (Index j = 0; j < x.cols; ++j) {
      const double* in = x.column(j).data();
      double* result = out.column(j).data();
      for (Index begin = first; begin < first + count; begin += kChunk) {
        const Index end = std::min(begin + kChunk, first + count);
        for (Index i = std::max<Index>(begin, 1); i < std::min(end, n - 1); ++i) {
          result[i] = (2 + potential[i]) * in[i] - in[i - 1] - in[i + 1];
        }
        if (begin == 0) result[0] = (2 + potential[0]) * in[0] - (n > 1 ? in[1] : 0);
        if (end == n && n > 1) result[n - 1] = (2 + potential[n - 1]) * in[n - 1] - in[n - 2];
        *partial += kernels().dot(end - begin, in + begin, result + begin);
      }
    }
  });
  return total;
}

}  // namespace rmopt

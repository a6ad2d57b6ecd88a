#include "linalg/factorisations/householder.hpp"

#include "linalg/lapack.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

void factor_by_reflections(MatrixView<double> a, Span factors) {
  constexpr Index kBlockSize = 32;  // LAPACK's own choice; it adapts to less room.
  Scratch scratch;
  const Span work = scratch.vector(kBlockSize * a.cols);
  LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, narrow(a.rows), narrow(a.cols), a.data, leading(a), factors.data(), work.data(),
                      narrow(work.size() <= INT32_MAX ? work.size() : a.cols));
}

// Reflection j is I − factors[j] v vᵀ, where v has a 1 on the diagonal and the entries of `a` below it.
void reflect(ConstMatrix<double> a, ConstSpan factors, Span b) {
  for (Index j = 0; j < factors.size(); ++j) {
    const ConstSpan below = a.column(j).part(j + 1, a.rows - j - 1);
    const Span rest = b.part(j + 1, below.size());
    const double amount = factors[j] * (b[j] + dot(below, rest));
    b[j] -= amount;
    add_scaled(-amount, below, rest);
  }
}

}  // namespace rmopt

#include "linalg/square_root.hpp"

#include "linalg/dense.hpp"
#include "linalg/factor.hpp"
#include "linalg/workspace.hpp"

namespace rmopt {

// The product form of the Denman–Beavers iteration (Higham, "Functions of Matrices", section 6.3): from M = A and
// Z = I, Z ← Z (I + M⁻¹) / 2 and M ← (2I + M + M⁻¹) / 4. M goes to I quadratically, and Z to the answer.
bool inverse_square_root(MatrixView<double> a) {
  const Index n = a.rows;
  Scratch scratch;
  const auto m = scratch.matrix(n, n);
  const auto inverse = scratch.matrix(n, n);
  const auto spare = scratch.matrix(n, n);
  assign(a, m);
  set_identity(a);
  // On the negative axis the iteration wanders, until rounding sends it to a wrong answer: the limit comes first.
  for (int iteration = 0; iteration < 30; ++iteration) {
    const bool is_last = frobenius_norm(m, 1) < 1e-8;
    assign(m, spare);
    set_identity(inverse);
    if (!solve(spare, inverse)) return false;
    assign(a, spare);
    multiply(spare, inverse, a, 0.5, 0.5);
    if (is_last) return true;
    assign(m, m, 0.25);
    accumulate(inverse, m, 0.25);
    add_to_diagonal(m, 0.5);
  }
  return false;
}

}  // namespace rmopt

#include "linalg/tensor.hpp"

#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {
namespace {

template <class T>
MatrixView<T> slab(Mode mode, BasicSpan<T> tensor, Index k) {
  return {tensor.data() + k * mode.before * mode.length, mode.before, mode.length, mode.before};
}

}  // namespace

void multiply_mode(Mode mode, Operand<double> m, ConstSpan tensor, Span out, double beta) {
  if (mode.before == 1) {
    return multiply(m, as_const_matrix(tensor, mode.length, mode.after), as_matrix(out, mode.length, mode.after), 1,
                    beta);
  }
  for (Index k = 0; k < mode.after; ++k) {
    multiply(slab(mode, tensor, k), {m.matrix, !m.is_adjoint}, slab(mode, out, k), 1, beta);
  }
}

void transform_mode(Mode mode, Operand<double> m, Span tensor) {
  Scratch scratch;
  const Span given = scratch.vector(tensor.size());
  copy(tensor, given);
  multiply_mode(mode, m, given, tensor);
}

void unfold(Mode mode, ConstSpan tensor, MatrixView<double> out) {
  for (Index k = 0; k < mode.after; ++k)
    assign(slab(mode, tensor, k), out.block(k * mode.before, 0, mode.before, mode.length));
}

void add_mode_cross(Mode mode, ConstSpan a, ConstSpan b, MatrixView<double> out) {
  if (mode.before == 1) {
    return multiply(as_const_matrix(a, mode.length, mode.after), adjoint(as_const_matrix(b, mode.length, mode.after)),
                    out, 1, 1);
  }
  for (Index k = 0; k < mode.after; ++k) multiply(adjoint(slab(mode, a, k)), slab(mode, b, k), out, 1, 1);
}

}  // namespace rmopt

#include "solvers/methods/mirror/cayley_transform.hpp"

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"

namespace rmopt {

template <class T>
CayleyTransform<T>::CayleyTransform(Index rows, Index cols, bool is_distributed)
    : rows_(rows),
      cols_(cols),
      is_low_rank_(is_distributed || 2 * cols < rows),
      order_(is_low_rank_ ? 2 * cols : rows),
      storage_(Buffer::uninitialised((is_low_rank_ ? 3 : 2) * order_ * order_ * kDoublesIn<T>)) {}

// The first square becomes W, or in the low-rank form VᴴU, where W = unit · UVᴴ with U = [G/unit, X] and
// V = [X, −G/unit]. Dividing G keeps the unit of the cost out of the pivoting.
template <class T>
void CayleyTransform<T>::aim(ConstMatrix<T> x, ConstMatrix<T> g, double unit, MatrixView<T> velocity) {
  const auto generator = square(0);
  if (!is_low_rank_) {
    multiply(g, adjoint(x), generator, 2);
    skew_symmetrise(generator);
    return multiply(generator, x, velocity, -1);
  }
  const Index p = cols_;
  const auto small = as_matrix<T>(flat(square(1)), p, p);
  unit_ = unit;
  gram(g, small);
  assign(small, generator.block(p, 0, p, p), -1 / unit / unit);
  cross(g, x, small);
  assign(adjoint(small), generator.block(0, 0, p, p), 1 / unit);
  assign(small, generator.block(p, p, p, p), -1 / unit);
  tall_product(x, small, velocity);
  gram(x, small);
  assign(small, generator.block(0, p, p, p));
  assign(small, small, -1);
  add_product(velocity, g, small, velocity);
}

// Both forms add a correction to X, so that the rounding of the solve shrinks with the step.
template <class T>
bool CayleyTransform<T>::reach(ConstMatrix<T> x, ConstMatrix<T> g, ConstMatrix<T> velocity, double t, MatrixView<T> y) {
  const auto system = square(1);
  assign(square(0), system, t * unit_ / 2);
  add_to_diagonal(system, 1);
  if (!is_low_rank_) {
    assign(velocity, y, t);
    if (!solve(system, y)) return false;
    accumulate(x, y);
    return true;
  }
  // Wen and Yin's Y = X − sU (I + sVᴴU/2)⁻¹ VᴴX, with s = t · unit. VᴴX is the right half of VᴴU.
  const Index p = cols_;
  const auto weights = square(2).columns(0, p);
  const auto small = as_matrix<T>(flat(system), p, p);
  assign(square(0).columns(p, p), weights, -t);
  if (!solve(system, weights)) return false;
  assign(weights.block(0, 0, p, p), small);
  add_product(x, g, small, y);
  assign(weights.block(p, 0, p, p), small, unit_);
  add_product(y, x, small, y);
  return true;
}

template class CayleyTransform<double>;
template class CayleyTransform<Complex>;

}  // namespace rmopt

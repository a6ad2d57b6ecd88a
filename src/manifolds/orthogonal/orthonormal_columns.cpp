#include "manifolds/orthogonal/orthonormal_columns.hpp"

#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {

template <class T>
OrthonormalColumns<T>::OrthonormalColumns(std::string_view kind, Rows rows, Index cols)
    : RowManifold<T>(kind, std::move(rows), cols) {
  const Index n = this->rows().total;
  require(cols <= n, kind, " has n = ", n, " and p = ", cols, "; p orthonormal columns need p <= n");
}

// The projection of H − V sym(XᴴG). On a Grassmann manifold XᴴG is Hermitian already, as f ignores the basis.
template <class T>
void OrthonormalColumns<T>::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const auto multiplier = scratch.matrix<T>(this->cols(), this->cols());
  cross(this->read(x.values), this->read(gradient), multiplier);
  symmetrise(multiplier, -1);
  add_product(this->read(product), this->read(v), multiplier, this->write(out));
  this->project(x, out, out);
}

template <class T>
bool OrthonormalColumns<T>::nearest(ConstSpan array, MutablePoint y) const {
  return polar_factor(this->read(array), this->write(y.values));
}

template <class T>
double OrthonormalColumns<T>::infeasibility(ConstSpan array) const {
  return orthonormality_error<T>(this->read(array));
}

template <class T>
double OrthonormalColumns<T>::length_scale(Point /*x*/) const {
  return std::sqrt(static_cast<double>(this->cols()));
}

template <class T>
bool OrthonormalColumns<T>::retract_by_qr(Point x, ConstSpan v, double t, MutablePoint y) const {
  return orthonormal_step(this->read(x.values), t, this->read(v), this->write(y.values));
}

template <class T>
bool OrthonormalColumns<T>::retract_by_polar(Point x, ConstSpan v, double t, MutablePoint y) const {
  Scratch scratch;
  const Span moved = scratch.vector(this->size());
  combine(1, x.values, t, v, moved);
  return nearest(moved, y);
}

template class OrthonormalColumns<double>;
template class OrthonormalColumns<Complex>;

}  // namespace rmopt

#include "manifolds/orthogonal/generalised/quadric.hpp"

#include "linalg/dense.hpp"
#include "linalg/factorisations/low_rank.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/tall.hpp"

namespace rmopt {

SpanningMatrix<double> Quadric::normals(Point x) const {
  const Index p = cols();
  return {read(x.cache), as_const_matrix(x.cache.part(size(), p * p), p, p), x.cache.part(size() + p * p, p)};
}

bool Quadric::factor_normals(MutablePoint x) const {
  const Index p = cols();
  const Span values = x.cache.part(size() + p * p, p);
  return right_singular_pairs(read(x.cache), as_matrix(x.cache.part(size(), p * p), p, p), values) &&
         is_full_rank(values);
}

bool Quadric::prepare(MutablePoint x) const {
  apply_form(read(x.values), write(x.cache));
  return factor_normals(x);
}

void Quadric::project(Point x, ConstSpan array, Span v) const {
  remove_multiple(normals(x), symmetry_, read(array), write(v));
}

// The projection of H − BVS, where BXS is the normal part of G.
void Quadric::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const auto multiplier = scratch.matrix(cols(), cols());
  const auto image = scratch.matrix(rows(), cols());
  remove_multiple(normals(x), symmetry_, read(gradient), write(out), multiplier);
  assign(multiplier, multiplier, -1);
  apply_form(read(v), image);
  add_product<double>(read(product), image, multiplier, write(out));
  project(x, out, out);
}

}  // namespace rmopt

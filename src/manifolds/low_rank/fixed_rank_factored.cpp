#include "manifolds/low_rank/fixed_rank_factored.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

using In = MatrixView<const double>;
using Out = MatrixView<double>;

Shape stacked_shape(Index rows, Index cols, Index rank) {
  checked_rank("FixedRankFactored", rows, cols, rank);
  const Index height = positive_size("rows", rows) + positive_size("cols", cols);
  return {checked_product("FixedRankFactored", height, rank), 1};
}

// aᵀb.
Out crossed(Scratch& scratch, In a, In b) {
  const Out result = scratch.matrix(a.cols, b.cols);
  cross<double>(a, b, result);
  return result;
}

Out copied(Scratch& scratch, Factor<double> a) {
  const Out result = scratch.matrix(a.rows(), a.cols());
  assign(a, result);
  return result;
}

Out product_of(Scratch& scratch, Factor<double> a, Factor<double> b) {
  const Out result = scratch.matrix(a.rows(), b.cols());
  multiply(a, b, result);
  return result;
}

// out = a mᵀ, for a small m.
void times_transposed(In a, In m, Out out) {
  Scratch scratch;
  tall_product<double>(a, copied(scratch, adjoint(m)), out);
}

bool invert(In a, Out inverse) {
  Scratch scratch;
  set_identity(inverse);
  return solve(copied(scratch, a), inverse);
}

// a = Σ^power a.
void scale_rows(Out a, ConstSpan sigma, double power) {
  for (Index i = 0; i < a.rows; ++i) {
    const double factor = std::pow(sigma[i], power);
    for (Index j = 0; j < a.cols; ++j) a(i, j) *= factor;
  }
}

// The derivative of the gradient G R is Ḣ R + G V_R, where Ḣ is that of G. In the bases U and V that is
// Ḣ V + G b Σ⁻¹, with b the right half of the step. The Hessian has only the normal part of G in its second term, so
// this takes the rest, (G V Vᵀb + U UᵀG b⊥) Σ⁻¹, out of `product`. Exchanging the sides does the same for GᵀL.
void keep_normal_part(In u, ConstSpan sigma, In v, In gv, In gu, In b, Out product) {
  Scratch scratch;
  const Out along = crossed(scratch, v, b);
  const Out across = crossed(scratch, gu, b);
  multiply(crossed(scratch, gu, v), along, across, -1, 1);
  for (Index j = 0; j < sigma.size(); ++j) {
    scale(-1 / sigma[j], along.column(j), along.column(j));
    scale(-1 / sigma[j], across.column(j), across.column(j));
  }
  add_product<double>(product, gv, along, product);
  add_product<double>(product, u, across, product);
}

}  // namespace

FixedRankFactored::FixedRankFactored(Index rows, Index cols, Index rank)
    : Manifold(stacked_shape(rows, cols, rank),
               stacked_shape(rows, cols, rank).size() + rank * (1 + kSquareCount * rank)),
      rows_(rows),
      cols_(cols),
      rank_(rank) {}

std::string FixedRankFactored::name() const { return text("FixedRankFactored(", rows_, ", ", cols_, ", ", rank_, ")"); }

Capabilities FixedRankFactored::capabilities() const {
  return kStandard | kCoordinates | kCone | kInverseRetraction | kSecondOrderRetraction;
}

double FixedRankFactored::length_scale(Point x) const { return rmopt::norm(factors(x).values); }

bool FixedRankFactored::complete_squares(MutablePoint x) const {
  return invert(square(x, kP), square(x, kInverseP)) && invert(square(x, kQ), square(x, kInverseQ)) &&
         polar_factor<double>(square(x, kP), square(x, kPolarP)) &&
         polar_factor<double>(square(x, kQ), square(x, kPolarQ));
}

// U and V come from the factors' own orthonormal bases, and so span them however ill-conditioned X is.
bool FixedRankFactored::prepare(MutablePoint x) const {
  const ThinSvd svd = factors(x);
  Scratch scratch;
  const Out left_basis = copied(scratch, left(x.values));
  const Out right_basis = copied(scratch, right(x.values));
  const Out p = scratch.matrix(rank_, rank_);
  const Out q = scratch.matrix(rank_, rank_);
  const ThinSvd core{scratch.matrix(rank_, rank_), svd.values, scratch.matrix(rank_, rank_)};
  if (!householder_qr(left_basis, p) || !householder_qr(right_basis, q)) return false;
  if (!truncated_svd_of_product(copied(scratch, p), copied(scratch, q), core)) return false;
  tall_product<double>(left_basis, core.left, svd.left);
  tall_product<double>(right_basis, core.right, svd.right);
  multiply(adjoint(core.left), p, square(x, kP));
  multiply(adjoint(core.right), q, square(x, kQ));
  for (double& value : svd.values) value = std::max(value, kEpsilon * svd.values[0]);
  return std::isnormal(svd.values[rank_ - 1]) && complete_squares(x);
}

// Writes the rest of a point whose SVD is in its cache, with `balance` as its W.
bool FixedRankFactored::expand(MutablePoint y, In balance) const {
  const ThinSvd svd = factors(y);
  if (!invert(balance, square(y, kP))) return false;
  assign(adjoint(square(y, kP)), square(y, kQ));
  assign(balance, square(y, kP));
  scale_rows(square(y, kP), svd.values, 0.5);
  scale_rows(square(y, kQ), svd.values, 0.5);
  tall_product<double>(svd.left, square(y, kP), left(y.values));
  tall_product<double>(svd.right, square(y, kQ), right(y.values));
  return complete_squares(y);
}

// V_L Rᵀ + L V_Rᵀ = (V_L Qᵀ) Vᵀ + U (V_R Pᵀ)ᵀ.
TangentHalves FixedRankFactored::halves_of(Scratch& scratch, Point x, ConstSpan v) const {
  const TangentHalves halves{scratch.matrix(rows_, rank_), scratch.matrix(cols_, rank_)};
  times_transposed(left(v), square(x, kQ), halves.left);
  times_transposed(right(v), square(x, kP), halves.right);
  return halves;
}

// The gradient with respect to the factors is (G R, GᵀL).
FixedRankFactored::Shadow FixedRankFactored::shadow_of_gradient(Scratch& scratch, Point x, ConstSpan gradient) const {
  const Shadow shadow{scratch.matrix(rows_, rank_), scratch.matrix(cols_, rank_)};
  tall_product<double>(left(gradient), square(x, kInverseQ), shadow.left);
  tall_product<double>(right(gradient), square(x, kInverseP), shadow.right);
  return shadow;
}

FixedRankFactored::Shadow FixedRankFactored::empty_shadow(Scratch& scratch) const {
  const Span zeros = scratch.vector(size());
  fill(zeros, 0);
  return {left(zeros), right(zeros)};
}

// Adds the shadow of a bᵀ.
void FixedRankFactored::add_shadow(Point x, In a, In b, Shadow sum) const {
  Scratch scratch;
  add_product<double>(sum.left, a, crossed(scratch, b, factors(x).right), sum.left);
  add_product<double>(sum.right, b, crossed(scratch, a, factors(x).left), sum.right);
}

// The tangent with these halves, which it destroys. W stays still if the left half ends up with the part
// M_ij σ_j / (σ_i + σ_j) of the block M = UᵀZV.
void FixedRankFactored::lift(Point x, TangentHalves halves, Shares shares, Span v) const {
  const ConstThinSvd svd = factors(x);
  Scratch scratch;
  const Out on_left = crossed(scratch, svd.left, halves.left);
  const Out on_right = crossed(scratch, svd.right, halves.right);
  for (Index j = 0; j < rank_; ++j) {
    for (Index i = 0; i < rank_; ++i) {
      const double block = shares.left * on_left(i, j) + shares.right * on_right(j, i);
      const double total = svd.values[i] + svd.values[j];
      on_left(i, j) = block * (svd.values[j] / total) - on_left(i, j);
      on_right(j, i) = block * (svd.values[i] / total) - on_right(j, i);
    }
  }
  add_product<double>(halves.left, svd.left, on_left, halves.left);
  add_product<double>(halves.right, svd.right, on_right, halves.right);
  times_transposed(halves.left, square(x, kInverseQ), left(v));
  times_transposed(halves.right, square(x, kInverseP), right(v));
}

double FixedRankFactored::inner(Point x, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const TangentHalves first = halves_of(scratch, x, u);
  const TangentHalves second = u.data() == v.data() ? first : halves_of(scratch, x, v);
  const auto overlap = [&](TangentHalves a, TangentHalves b) {
    const Out on_left = crossed(scratch, factors(x).left, a.left);
    return dot(flat(on_left), flat(crossed(scratch, b.right, factors(x).right)));
  };
  const double one_way = overlap(first, second);
  return dot(flat(first.left), flat(second.left)) + dot(flat(first.right), flat(second.right)) + one_way +
         (u.data() == v.data() ? one_way : overlap(second, first));
}

void FixedRankFactored::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  lift(x, halves_of(scratch, x, array), {1, 1}, v);
}

// The new singular vectors come in any sign and, for equal values, any rotation. W turns with them, by the orthogonal
// matrix that brings the new balanced factors nearest to the old.
bool FixedRankFactored::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  const ConstThinSvd from = factors(x);
  const ThinSvd to = factors(y);
  Scratch scratch;
  const TangentHalves step = halves_of(scratch, x, v);
  if (!project_short_step(from, step, t, to) && !project_step(from, step, t, to)) return false;
  const Out overlap = crossed(scratch, from.left, to.left);
  accumulate(crossed(scratch, from.right, to.right), overlap);
  scale_rows(overlap, from.values, 0.5);
  const Out turn = copied(scratch, adjoint(overlap));
  scale_rows(turn, to.values, 0.5);
  const ThinSvd polar{overlap, scratch.vector(rank_), scratch.matrix(rank_, rank_)};
  if (!truncated_svd(turn, polar)) return false;
  multiply(polar.left, adjoint(polar.right), turn);
  const Out balance = copied(scratch, square(x, kP));
  scale_rows(balance, from.values, -0.5);
  multiply(turn, balance, overlap);
  return expand(y, overlap);
}

void FixedRankFactored::transport(Point x, Point y, ConstSpan u, Span v) const {
  Scratch scratch;
  const TangentHalves halves = halves_of(scratch, x, u);
  const Shadow shadow = empty_shadow(scratch);
  add_shadow(y, halves.left, factors(x).right, shadow);
  add_shadow(y, factors(x).left, halves.right, shadow);
  lift(y, shadow, v);
}

void FixedRankFactored::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  Scratch scratch;
  lift(x, shadow_of_gradient(scratch, x, euclidean), riemannian);
}

void FixedRankFactored::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const ConstThinSvd svd = factors(x);
  Scratch scratch;
  const Shadow g = shadow_of_gradient(scratch, x, gradient);
  const Shadow result = shadow_of_gradient(scratch, x, product);
  const TangentHalves step = halves_of(scratch, x, v);
  keep_normal_part(svd.left, svd.values, svd.right, g.left, g.right, step.right, result.left);
  keep_normal_part(svd.right, svd.values, svd.left, g.right, g.left, step.left, result.right);
  lift(x, result, out);
}

bool FixedRankFactored::nearest(ConstSpan array, MutablePoint y) const {
  Scratch scratch;
  const Out vectors = scratch.matrix(rank_, rank_);
  const Span values = scratch.vector(rank_);
  copy(array, y.values);
  return raise_to_full_rank(left(y.values), kClearOfRounding, 0, vectors, values) &&
         raise_to_full_rank(right(y.values), kClearOfRounding, 0, vectors, values) && prepare(y);
}

double FixedRankFactored::infeasibility(ConstSpan array) const {
  return is_full_rank(left(array)) && is_full_rank(right(array)) ? 0 : kInfinity;
}

void FixedRankFactored::random_point(Random& random, MutablePoint y) const {
  Scratch scratch;
  const Out balance = scratch.matrix(rank_, rank_);
  set_identity(balance);
  if (draw_thin_svd(random, factors(y)) && expand(y, balance)) return;
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

// The left half takes over the part of the right one that lies along V.
void FixedRankFactored::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  const ConstThinSvd svd = factors(x);
  Scratch scratch;
  const Out handed_over = product_of(scratch, square(x, kP), crossed(scratch, right(v), svd.right));
  tall_product<double>(left(v), product_of(scratch, adjoint(square(x, kQ)), square(x, kPolarQ)), left(coordinates));
  add_product<double>(left(coordinates), svd.left, product_of(scratch, handed_over, square(x, kPolarQ)),
                      left(coordinates));
  tall_product<double>(right(v), product_of(scratch, adjoint(square(x, kP)), square(x, kPolarP)), right(coordinates));
  remove_span(svd.right, right(coordinates));
}

void FixedRankFactored::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  Scratch scratch;
  const TangentHalves halves{scratch.matrix(rows_, rank_), scratch.matrix(cols_, rank_)};
  times_transposed(left(coordinates), square(x, kPolarQ), halves.left);
  times_transposed(right(coordinates), square(x, kPolarP), halves.right);
  lift(x, halves, {1, 0}, v);
}

void FixedRankFactored::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  Scratch scratch;
  tall_product<double>(left(euclidean), product_of(scratch, square(x, kInverseQ), square(x, kPolarQ)),
                       left(coordinates));
  tall_product<double>(right(euclidean), product_of(scratch, square(x, kInverseP), square(x, kPolarP)),
                       right(coordinates));
  remove_span(factors(x).right, right(coordinates));
}

void FixedRankFactored::inverse_retract(Point x, Point y, Span v) const {
  Scratch scratch;
  const Span spare = scratch.vector(size());
  const Shadow shadow = empty_shadow(scratch);
  find_normal_offset(factors(x), factors(y), left(spare), right(spare));
  add_shadow(x, left(spare), right(spare), shadow);
  add_shadow(x, left(x.values), right(x.values), shadow);
  assign(shadow.left, shadow.left, -1);
  assign(shadow.right, shadow.right, -1);
  add_shadow(x, left(y.values), right(y.values), shadow);
  lift(x, shadow, v);
}

}  // namespace rmopt

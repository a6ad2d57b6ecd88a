#include "manifolds/low_rank/fixed_rank_tensors.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/low_rank/fixed_rank.hpp"
#include "manifolds/point_storage.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// A random tensor has entries of about 1, unless it has so many that its squared norm would come near overflow.
constexpr double kLargestRandomNorm = 1e100;

template <class T>
MatrixView<T> core_in(BasicSpan<T> array, const TensorTree::Core& core) {
  return {array.data() + core.offset, core.rows, core.rank, core.rows};
}

template <class T>
MatrixView<T> square_in(BasicSpan<T> squares, const TensorTree::Core& core) {
  return {squares.data() + core.square_offset, core.rank, core.rank, core.rank};
}

// core = core · m.
void multiply_bond(MatrixView<double> core, Operand<double> m) {
  transform_mode({core.rows, core.cols, 1}, {m.matrix, !m.is_adjoint}, flat(core));
}

bool invert_triangle(MatrixView<const double> r, MatrixView<double> inverse) {
  if (!is_full_rank(r)) return false;
  assign(r, inverse);
  invert_upper(inverse);
  return all_finite(flat(inverse));
}

}  // namespace

Index FixedRankTensors::scratch_size() const {
  Index rank = 1;
  for (const Core& core : tree_.cores) rank = std::max(rank, core.rank);
  return Manifold::scratch_size() + 8 * padded(size()) + 256 * rank + 32 * rank * rank;
}

// From the leaves up, each core hands the R of its QR factorisation to its parent.
bool FixedRankTensors::orthonormalise_cores(Span cache) const {
  for (const Core& core : tree_.branches()) {
    const auto r = triangle(cache, kGauge, core);
    if (!householder_qr(core_in(cache, core), r)) return false;
    transform_mode(core.mode_in_parent, r, flat(core_in(cache, tree_.cores[core.parent])));
  }
  return true;
}

// From the root down. A QR factorisation keeps the digits of small singular values, which a Gram matrix would lose.
bool FixedRankTensors::find_weights(Span cache) const {
  for (const Triangle which : {kGauge, kInverseGauge, kWeight, kInverseWeight}) {
    set_identity(triangle(cache, which, tree_.root()));
  }
  for (Index k = tree_.branches().size() - 1; k >= 0; --k) {
    const Core& core = tree_.cores[k];
    const Core& parent = tree_.cores[core.parent];
    Scratch scratch;
    const auto weighted = scratch.matrix(parent.rows, parent.rank);
    const auto fibres = scratch.matrix(parent.rows * parent.rank / core.rank, core.rank);
    multiply(core_in(cache, parent), adjoint(triangle(cache, kWeight, parent)), weighted);
    unfold(core.mode_in_parent, flat(weighted), fibres);
    if (!householder_qr(fibres, triangle(cache, kWeight, core))) return false;
    if (!invert_triangle(triangle(cache, kWeight, core), triangle(cache, kInverseWeight, core))) return false;
    if (!invert_triangle(triangle(cache, kGauge, core), triangle(cache, kInverseGauge, core))) return false;
  }
  return true;
}

bool FixedRankTensors::prepare(MutablePoint x) const {
  copy(x.values, x.cache.part(0, size()));
  return orthonormalise_cores(x.cache) && find_weights(x.cache);
}

void FixedRankTensors::enter_gauge(Point x, Span v) const {
  for (const Core& core : tree_.branches()) {
    multiply_bond(core_in(v, core), triangle(x.cache, kInverseGauge, core));
    transform_mode(core.mode_in_parent, triangle(x.cache, kGauge, core), flat(core_in(v, tree_.cores[core.parent])));
  }
}

void FixedRankTensors::leave_gauge(Point x, Span v) const {
  for (const Core& core : tree_.branches()) {
    multiply_bond(core_in(v, core), triangle(x.cache, kGauge, core));
    transform_mode(core.mode_in_parent, triangle(x.cache, kInverseGauge, core),
                   flat(core_in(v, tree_.cores[core.parent])));
  }
}

// The adjoint of `leave_gauge`.
void FixedRankTensors::gradient_in_gauge(Point x, Span gradient) const {
  for (const Core& core : tree_.branches()) {
    multiply_bond(core_in(gradient, core), adjoint(triangle(x.cache, kGauge, core)));
    transform_mode(core.mode_in_parent, adjoint(triangle(x.cache, kInverseGauge, core)),
                   flat(core_in(gradient, tree_.cores[core.parent])));
  }
}

// Makes a velocity a tangent that moves the tensor alike: the parent takes over each part along a core's own columns.
void FixedRankTensors::pass_to_parents(Point x, Span v) const {
  for (const Core& core : tree_.branches()) {
    const Core& parent = tree_.cores[core.parent];
    Scratch scratch;
    const auto along = scratch.matrix(core.rank, core.rank);
    cross<double>(core_in(x.cache, core), core_in(v, core), along);
    multiply_mode(core.mode_in_parent, along, flat(core_in(x.cache, parent)), flat(core_in(v, parent)), 1);
    multiply(core_in(x.cache, core), along, core_in(v, core), -1, 1);
  }
}

void FixedRankTensors::remove_own_span(Point x, Span v) const {
  for (const Core& core : tree_.branches()) remove_span(core_in(x.cache, core), core_in(v, core));
}

void FixedRankTensors::weigh(Point x, Triangle which, bool is_transposed, Span v) const {
  for (const Core& core : tree_.branches())
    multiply_bond(core_in(v, core), {triangle(x.cache, which, core), is_transposed});
}

void FixedRankTensors::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  copy(v, coordinates);
  enter_gauge(x, coordinates);
  pass_to_parents(x, coordinates);
  weigh(x, kWeight, true, coordinates);
}

void FixedRankTensors::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  copy(coordinates, v);
  remove_own_span(x, v);
  weigh(x, kInverseWeight, true, v);
  leave_gauge(x, v);
}

void FixedRankTensors::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  copy(euclidean, coordinates);
  gradient_in_gauge(x, coordinates);
  remove_own_span(x, coordinates);
  weigh(x, kInverseWeight, false, coordinates);
}

double FixedRankTensors::inner(Point x, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const Span first = scratch.vector(size());
  to_coordinates(x, u, first);
  if (u.data() == v.data()) return squared_norm(first);
  const Span second = scratch.vector(size());
  to_coordinates(x, v, second);
  return dot(first, second);
}

void FixedRankTensors::project(Point x, ConstSpan array, Span v) const {
  copy(array, v);
  enter_gauge(x, v);
  pass_to_parents(x, v);
  leave_gauge(x, v);
}

// The step is added to the cores, which then return to the gauge of x. Orthonormal cores therefore stay so.
bool FixedRankTensors::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  const Span moved = y.cache.part(0, size());
  scale(t, v, moved);
  enter_gauge(x, moved);
  add_scaled(1, x.cache.part(0, size()), moved);
  if (!orthonormalise_cores(y.cache)) return false;
  copy(moved, y.values);
  leave_gauge(x, y.values);
  return prepare(y);
}

void FixedRankTensors::transport(Point x, Point y, ConstSpan u, Span v) const {
  to_coordinates(x, u, v);
  from_coordinates(y, v, v);
}

void FixedRankTensors::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  gradient_coordinates(x, euclidean, riemannian);
  from_coordinates(x, riemannian, riemannian);
}

// With φ the map from the cores to the tensor, adds the gradient in w of <Dφ(g), D²φ(v, w)>, all in the orthonormal
// gauge. A term survives only if g and one of v and w move the same core, and the other moves one of its ancestors. The
// overlaps of g with v travel up the tree, and the changes that v makes to the weights travel down.
void FixedRankTensors::add_curvature(Point x, ConstSpan g, ConstSpan v, Span out) const {
  Scratch scratch;
  const Span squares = scratch.vector(tree_.squares_size);
  const Span carried = scratch.vector(size());
  const Span weighted = scratch.vector(size());
  fill(squares, 0);
  fill(carried, 0);
  for (const Core& core : tree_.branches()) {
    const Core& parent = tree_.cores[core.parent];
    const auto overlap = square_in(squares, core);
    multiply(adjoint(core_in(v, core)), core_in(g, core), overlap);
    multiply(adjoint(core_in(x.cache, core)), core_in(carried, core), overlap, 1, 1);
    multiply_mode(core.mode_in_parent, overlap, flat(core_in(x.cache, parent)), flat(core_in(carried, parent)), 1);
  }
  copy(v, weighted);
  for (const Span array : {carried, weighted}) {
    weigh(x, kWeight, true, array);
    weigh(x, kWeight, false, array);
  }
  add_scaled(1, carried, out);
  fill(squares, 0);
  for (Index k = tree_.branches().size() - 1; k >= 0; --k) {
    const Core& core = tree_.cores[k];
    const Core& parent = tree_.cores[core.parent];
    const auto change = square_in(squares, core);
    add_mode_cross(core.mode_in_parent, flat(core_in(x.cache, parent)), flat(core_in(weighted, parent)), change);
    multiply(core_in(g, core), change, core_in(out, core), 1, 1);
    multiply(core_in(x.cache, core), adjoint(change), core_in(weighted, core), 1, 1);
  }
}

// The Hessian of the cost of the cores has the whole Euclidean gradient of the tensor in its second term, where the
// Riemannian Hessian has only the normal part. The tangent part is therefore taken out.
void FixedRankTensors::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const Span descent = scratch.vector(size());
  const Span step = scratch.vector(size());
  gradient_coordinates(x, gradient, descent);
  weigh(x, kInverseWeight, true, descent);
  scale(-1, descent, descent);
  copy(v, step);
  enter_gauge(x, step);
  copy(product, out);
  gradient_in_gauge(x, out);
  add_curvature(x, descent, step, out);
  weigh(x, kInverseWeight, false, out);
  from_coordinates(x, out, out);
}

// Cores that give lower ranks get the least noise that lifts them clear of rounding. They are orthonormalised first, or
// the noise of several cores would multiply in a singular value.
bool FixedRankTensors::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  if (prepare(y)) return true;
  copy(y.cache.part(0, size()), y.values);
  Random random(0, kProbeStream);
  for (double level = kClearOfRounding; !prepare(y); level *= 8) {
    if (level > 1) return false;
    for (const Core& core : tree_.cores) {
      const Span entries = flat(core_in(y.values, core));
      const double size = level * rmopt::norm(entries) / std::sqrt(static_cast<double>(entries.size()));
      for (double& entry : entries) entry += size * random.normal();
    }
  }
  return true;
}

double FixedRankTensors::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const MutablePoint x = scratch_point(scratch, *this);
  copy(array, x.values);
  return prepare(x) ? 0 : kInfinity;
}

void FixedRankTensors::random_point(Random& random, MutablePoint y) const {
  random.fill_normal(y.values);
  const Span root = flat(core_in(y.values, tree_.root()));
  scale(std::min(std::sqrt(tree_.entries), kLargestRandomNorm) / rmopt::norm(root), root, root);
  const auto is_orthonormalised = [&](const Core& core) { return householder_qr(core_in(y.values, core)); };
  if (std::all_of(tree_.branches().begin(), tree_.branches().end(), is_orthonormalised) && prepare(y)) return;
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

// The norm of the tensor.
double FixedRankTensors::length_scale(Point x) const { return rmopt::norm(flat(core_in(x.cache, tree_.root()))); }

}  // namespace rmopt

#include "manifolds/fixed_rank_factored.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factor.hpp"
#include "linalg/orthonormal.hpp"
#include "linalg/square_root.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/fixed_rank_dense.hpp"
#include "support/arguments.hpp"

// Mishra, Apuroop and Sepulchre, "A Riemannian geometry for low-rank matrix completion".
namespace rmopt {
namespace {

Shape stacked_shape(Index rows, Index cols, Index rank) {
  checked_rank("FixedRankFactored", rows, cols, rank);
  const Index height = positive_size("rows", rows) + positive_size("cols", cols);
  return {checked_product("FixedRankFactored", height, rank), 1};
}

// out = c + factor · a sym(pᵀq), where c may be `out` or have no data.
void add_symmetric_product(ConstMatrix<double> c, double factor, ConstMatrix<double> a, ConstMatrix<double> p,
                           ConstMatrix<double> q, MatrixView<double> out) {
  Scratch scratch;
  const auto small = scratch.matrix(p.cols, q.cols);
  cross<double>(p, q, small);
  symmetrise(small, factor);
  add_product<double>(c, a, small, out);
}

}  // namespace

// One factor F, whose Gram matrix weighs the other one's tangents. That matrix is never formed: it is SSᵀ, with S from
// the SVD of F, and so nothing here squares a condition number.
class FixedRankFactored::Side {
 public:
  Side(const FullRank& factor, Index offset, Index cache_offset)
      : factor(factor), block_{&factor, offset, cache_offset} {}

  template <class T>
  BasicPoint<T> of(BasicPoint<T> x) const {
    return block_.of(x);
  }
  MatrixView<const double> read(ConstSpan whole) const { return factor.read(block_.of_const(whole)); }
  MatrixView<double> write(Span whole) const { return factor.write(block_.of(whole)); }

  /// S, or S⁻ᵀ.
  MatrixView<double> gram_root(Scratch& scratch, Point x, bool inverse = false) const {
    const auto root = scratch.matrix(factor.cols(), factor.cols());
    const ConstSpan values = factor.singular_values(of(x));
    assign(factor.right_vectors(of(x)), root);
    for (Index j = 0; j < root.cols; ++j) scale(inverse ? 1 / values[j] : values[j], root.column(j), root.column(j));
    return root;
  }

  /// out = a (FᵀF)⁻¹. `out` may be `a`.
  void divide_by_gram(Point x, ConstMatrix<double> a, MatrixView<double> out) const {
    Scratch scratch;
    const auto root = gram_root(scratch, x, true);
    const auto transposed = scratch.matrix(root.cols, root.cols);
    const auto half = scratch.matrix(a.rows, a.cols);
    assign(adjoint(root), transposed);
    tall_product<double>(a, root, half);
    tall_product<double>(half, transposed, out);
  }

  /// F⁺ times this side's part of an array.
  MatrixView<double> coordinates(Scratch& scratch, Point x, ConstSpan array) const {
    const auto result = scratch.matrix(factor.cols(), factor.cols());
    Scratch inner_scratch;
    const auto root = gram_root(inner_scratch, x, true);
    const auto basis = inner_scratch.matrix(factor.rows(), factor.cols());
    const auto along = inner_scratch.matrix(factor.cols(), factor.cols());
    tall_product<double>(read(x.values), root, basis);
    cross<double>(basis, read(array), along);
    multiply(root, along, result);
    return result;
  }

  const FullRank& factor;

 private:
  Block block_;
};

FixedRankFactored::FixedRankFactored(Index rows, Index cols, Index rank, bool second_order)
    : Manifold(stacked_shape(rows, cols, rank), rank > 0 && rank < kMaxSize ? 2 * rank * (rank + 1) : 0),
      left_(rows, rank),
      right_(cols, rank),
      second_order_(second_order) {}

FixedRankFactored::Side FixedRankFactored::left() const { return {left_, 0, 0}; }
FixedRankFactored::Side FixedRankFactored::right() const { return {right_, left_.size(), left_.cache_size()}; }

// Every formula is the same for L and R with their parts exchanged.
template <class Body>
void FixedRankFactored::for_sides(const Body& body) const {
  body(left(), right());
  body(right(), left());
}

std::string FixedRankFactored::name() const {
  return text("FixedRankFactored(", left_.rows(), ", ", right_.rows(), ", ", rank(), ")");
}

Capabilities FixedRankFactored::capabilities() const {
  return kStandard | (second_order_ ? kSecondOrderRetraction : kInverseRetraction);
}

ManifoldPtr FixedRankFactored::with_retraction_at(Index index) const {
  return std::make_shared<FixedRankFactored>(left_.rows(), right_.rows(), rank(), index == 1);
}

bool FixedRankFactored::prepare(MutablePoint x) const {
  return left_.prepare(left().of(x)) && right_.prepare(right().of(x));
}

double FixedRankFactored::inner(Point x, ConstSpan u, ConstSpan v) const {
  double sum = 0;
  for_sides([&](const Side& own, const Side& other) {
    Scratch scratch;
    const auto root = other.gram_root(scratch, x);
    const auto weighted = [&](ConstSpan tangent) {
      const auto result = scratch.matrix(own.factor.rows(), rank());
      tall_product<double>(own.read(tangent), root, result);
      return flat(result);
    };
    const Span first = weighted(u);
    sum += dot(first, u.data() == v.data() ? first : weighted(v));
  });
  return sum;
}

// (A_L − LΛ, A_R + RΛᵀ) with Λ = (L⁺A_L − (R⁺A_R)ᵀ) / 2.
void FixedRankFactored::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  const auto for_left = left().coordinates(scratch, x, array);
  const auto for_right = right().coordinates(scratch, x, array);
  assign(for_left, for_left, -0.5);
  accumulate(adjoint(for_right), for_left, 0.5);
  assign(adjoint(for_left), for_right, -1);
  add_product<double>(left().read(array), left().read(x.values), for_left, left().write(v));
  add_product<double>(right().read(array), right().read(x.values), for_right, right().write(v));
}

// The quadratic one adds a geodesic's acceleration, which for L is (L V_RᵀV_R − 2 V_L sym(V_RᵀR)) (RᵀR)⁻¹.
bool FixedRankFactored::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  bool exists = true;
  for_sides([&](const Side& own, const Side& other) {
    Scratch scratch;
    ConstSpan velocity = flat(own.read(v));
    if (second_order_) {
      const auto bent = scratch.matrix(own.factor.rows(), rank());
      add_symmetric_product({}, t / 2, own.read(x.values), other.read(v), other.read(v), bent);
      add_symmetric_product(bent, -t, own.read(v), other.read(v), other.read(x.values), bent);
      other.divide_by_gram(x, bent, bent);
      accumulate(own.read(v), bent);
      velocity = flat(bent);
    }
    exists = exists && own.factor.retract(own.of(x), velocity, t, own.of(y));
  });
  return exists;
}

void FixedRankFactored::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  for_sides(
      [&](const Side& own, const Side& other) { other.divide_by_gram(x, own.read(euclidean), own.write(riemannian)); });
  project(x, riemannian, riemannian);  // It is a tangent already, but for the rounding in the Euclidean gradient.
}

// By Koszul's formula, with the Riemannian gradient g, the projection of
// (H_L − g_L sym(RᵀV_R) + V_L sym(Rᵀg_R) − L sym(V_Rᵀg_R)) (RᵀR)⁻¹.
void FixedRankFactored::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const Span g = scratch.vector(size());
  this->gradient(x, gradient, g);
  for_sides([&](const Side& own, const Side& other) {
    const auto sum = own.write(out);
    add_symmetric_product(own.read(product), -1, own.read(g), other.read(x.values), other.read(v), sum);
    add_symmetric_product(sum, 1, own.read(v), other.read(x.values), other.read(g), sum);
    add_symmetric_product(sum, -1, own.read(x.values), other.read(v), other.read(g), sum);
    other.divide_by_gram(x, sum, sum);
  });
  project(x, out, out);
}

bool FixedRankFactored::nearest(ConstSpan array, MutablePoint y) const {
  return left_.nearest(flat(left().read(array)), left().of(y)) &&
         right_.nearest(flat(right().read(array)), right().of(y));
}

double FixedRankFactored::infeasibility(ConstSpan array) const {
  return std::max(left_.infeasibility(flat(left().read(array))), right_.infeasibility(flat(right().read(array))));
}

// Gaussian factors that are nearly square are often nearly singular, so each is given orthogonal columns of about the
// same length as a Gaussian's.
void FixedRankFactored::random_point(Random& random, MutablePoint y) const {
  random.fill_normal(y.values);
  bool exists = true;
  for_sides([&](const Side& own, const Side& /*other*/) {
    const auto factor = own.write(y.values);
    exists = exists && orthonormalise(factor);
    for (Index j = 0; j < rank(); ++j) {
      scale(std::sqrt(static_cast<double>(factor.rows) * (0.5 + random.uniform())), factor.column(j), factor.column(j));
    }
  });
  if (!exists || !prepare(y)) fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

// ‖LRᵀ‖.
double FixedRankFactored::length_scale(Point x) const {
  Scratch scratch;
  const auto core = scratch.matrix(rank(), rank());
  const auto left_root = left().gram_root(scratch, x);
  multiply(adjoint(left_root), right().gram_root(scratch, x), core);
  return rmopt::norm(flat(core));
}

// The step to the factors (L₂M, R₂M⁻ᵀ) of y is a tangent if PM = M⁻¹Qᵀ, with P = L⁺L₂ and Q = R⁺R₂. So PM is the square
// root K of PQᵀ, and then M = QᵀK⁻¹ and M⁻¹ = K⁻¹P.
void FixedRankFactored::inverse_retract(Point x, Point y, Span v) const {
  if (second_order_) lacks(kInverseRetraction);
  Scratch scratch;
  const auto p = left().coordinates(scratch, x, y.values);
  const auto q = right().coordinates(scratch, x, y.values);
  const auto inverse_root = scratch.matrix(rank(), rank());
  const auto change = scratch.matrix(rank(), rank());
  multiply(p, adjoint(q), inverse_root);
  if (!inverse_square_root(inverse_root)) {
    fail(Status::kNumericalFailure, "found no step from x that reaches y on ", name(), ": they are too far apart");
  }
  multiply(adjoint(q), inverse_root, change);
  tall_product<double>(left().read(y.values), change, left().write(v));
  multiply(adjoint(p), adjoint(inverse_root), change);
  tall_product<double>(right().read(y.values), change, right().write(v));
  subtract(v, x.values, v);
  project(x, v, v);
}

}  // namespace rmopt

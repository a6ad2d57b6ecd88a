#include "manifolds/orthogonal/generalised/operator_frames.hpp"

#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// As for a dense B, this leaves room for single precision.
constexpr double kSymmetricEnough = 1e-6;

// A Cholesky factor whose inverse is no larger than this, beside it, leaves the columns orthonormal to rounding.
constexpr double kWellConditioned = 4;

// Each pass gains about half the digits of a double.
constexpr int kMaxPasses = 4;

const char* name_of(OperatorFrames::Kind kind) {
  return kind == OperatorFrames::Kind::kStiefel ? "GeneralisedStiefel" : "GeneralisedGrassmann";
}

}  // namespace

ManifoldPtr OperatorFrames::make(Kind kind, Product b, Index n, Index p) {
  const Shape shape = checked_shape(name_of(kind), n, p);
  require(p <= n, name_of(kind), " has n = ", n, " and p = ", p, "; p orthonormal columns need p <= n");
  require_memory("a check of b", 4 * static_cast<double>(n));
  Scratch scratch;
  const auto probes = scratch.matrix(n, 2);
  const auto images = scratch.matrix(n, 2);
  Random(0, kProbeStream).fill_normal(flat(probes));
  for (Index j = 0; j < 2; ++j) {
    b(probes.column(j), images.column(j));
    const double square = dot(probes.column(j), images.column(j));
    require(square > 0 && square < kInfinity, "b is not positive definite: x'Bx is ", square, " for a random x");
  }
  const double one_way = dot(probes.column(0), images.column(1));
  const double other_way = dot(probes.column(1), images.column(0));
  require(std::abs(one_way - other_way) <= kSymmetricEnough * rmopt::norm(flat(images)), "b is not symmetric: x'By is ",
          one_way, " and y'Bx is ", other_way, " for random x and y; pass both triangles");
  return std::make_shared<OperatorFrames>(kind, std::move(b), shape, false);
}

OperatorFrames::OperatorFrames(Kind kind, Product b, Shape shape, bool retract_by_polar)
    : Quadric(shape, Symmetry::kSymmetric, kind == Kind::kGrassmann ? shape.cols * (shape.cols + 1) : 0),
      kind_(kind),
      b_(std::move(b)),
      retract_by_polar_(retract_by_polar) {}

std::string OperatorFrames::name() const { return text(name_of(kind_), "(", rows(), ", ", cols(), ")"); }

// It does not claim kEuclideanMetric, which would tell a solver that `nearest` is nearest in that norm.
Capabilities OperatorFrames::capabilities() const {
  return kHessian | kNearestPoint | kCoordinates | kCompact | (kind_ == Kind::kStiefel ? kUniquePoints : 0U);
}

Index OperatorFrames::dimension() const {
  return size() - (kind_ == Kind::kStiefel ? cols() * (cols() + 1) / 2 : cols() * cols());
}

ManifoldPtr OperatorFrames::with_retraction_at(Index index) const {
  return std::make_shared<OperatorFrames>(kind_, b_, shape(), index == 1);
}

void OperatorFrames::apply_form(MatrixView<const double> a, MatrixView<double> out) const {
  for (Index j = 0; j < a.cols; ++j) b_(a.column(j), out.column(j));
}

bool OperatorFrames::factor_normals(MutablePoint x) const {
  if (!Quadric::factor_normals(x)) return false;
  if (kind_ == Kind::kStiefel) return true;
  const Index p = cols();
  return right_singular_pairs(read(x.values), as_matrix(x.cache.part(fibre_offset(), p * p), p, p),
                              x.cache.part(fibre_offset() + p * p, p));
}

// The fibre of a subspace is that of the XΩ with Ω skew, which are tangents and so orthogonal to the normals.
void OperatorFrames::project(Point x, ConstSpan array, Span v) const {
  Quadric::project(x, array, v);
  if (kind_ == Kind::kStiefel) return;
  const Index p = cols();
  const SpanningMatrix<double> basis{read(x.values), as_const_matrix(x.cache.part(fibre_offset(), p * p), p, p),
                                     x.cache.part(fibre_offset() + p * p, p)};
  remove_multiple(basis, Symmetry::kSkew, read(v), write(v));
}

// Cholesky QR in the inner product of B, repeated until a pass was well conditioned. The polar factor is then that of
// the triangle R = QᵀBA.
bool OperatorFrames::orthonormalise_in_form(MutablePoint y, bool by_polar) const {
  const auto q = write(y.values);
  const auto image = write(y.cache);
  Scratch scratch;
  const auto given = scratch.matrix(rows(), cols());
  const auto small = scratch.matrix(cols(), cols());
  const auto turn = scratch.matrix(cols(), cols());
  assign(q, given);
  if (!orthonormalise(q)) return false;
  for (int pass = 0;; ++pass) {
    apply_form(q, image);
    cross<double>(q, image, small);
    if (pass == kMaxPasses || !cholesky(small)) return false;
    const double size = frobenius_norm(small);
    invert_upper(small);
    multiply_by_upper<double>(q, small);
    multiply_by_upper<double>(image, small);
    if (size * frobenius_norm(small) <= kWellConditioned * static_cast<double>(cols())) break;
  }
  if (by_polar) {
    cross<double>(image, given, small);
    if (!polar_factor<double>(small, turn)) return false;
    for (const auto& matrix : {q, image}) {
      assign(matrix, given);
      tall_product<double>(given, turn, matrix);
    }
  }
  return factor_normals(y);
}

bool OperatorFrames::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return orthonormalise_in_form(y, retract_by_polar_);
}

bool OperatorFrames::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  return orthonormalise_in_form(y, true);
}

double OperatorFrames::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const auto image = scratch.matrix(rows(), cols());
  const auto form = scratch.matrix(cols(), cols());
  apply_form(read(array), image);
  cross<double>(read(array), image, form);
  return frobenius_norm(form, 1);
}

}  // namespace rmopt

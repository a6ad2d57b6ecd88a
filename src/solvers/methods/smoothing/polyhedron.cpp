#include "solvers/methods/smoothing/polyhedron.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// A unit normal with less than this outside the span of the active ones depends on them.
constexpr double kDependentNormal = 1e-12;
// A product of a normal and a point is off by up to this part of their norms.
constexpr double kProductRounding = 16 * kEpsilon;
// Only rounding makes the method cycle, and no sound solve takes up rows so many times over.
constexpr Index kPassesOverRows = 5;

// A rotation of two numbers that makes the second 0.
struct PlaneRotation {
  PlaneRotation(double a, double b) : size(std::hypot(a, b)), cosine(a / size), sine(b / size) {}

  void turn(double& a, double& b) const {
    const double first = cosine * a + sine * b;
    b = cosine * b - sine * a;
    a = first;
  }
  void turn_columns(MatrixView<double> q, Index first) const {
    for (Index i = 0; i < q.rows; ++i) turn(q(i, first), q(i, first + 1));
  }

  double size;
  double cosine;
  double sine;
};

// The dual method of Goldfarb and Idnani (1983). The point is always the projection onto the active rows, whose unit
// outward normals are the columns of QR. It takes up the most violated row, and drops those that would begin to pull.
class DualActiveSet {
 public:
  DualActiveSet(const Polyhedron& set, ConstSpan target, Span point, Scratch& scratch)
      : set_(set),
        target_(target),
        point_(point),
        q_(scratch.matrix(point.size(), point.size())),
        r_(scratch.matrix(point.size(), point.size())),
        active_(scratch.array<Face>(point.size())),
        sizes_(scratch.vector(set.lower.size())),
        is_settled_(scratch.array<char>(set.lower.size())) {
    set_identity(q_);
    copy(target, point);
    for (Index i = 0; i < sizes_.size(); ++i) sizes_[i] = norm(set.normals.column(i));
    std::ranges::fill(is_settled_, 0);
  }

  bool solve() {
    for (Index pass = 0; pass <= kPassesOverRows * sizes_.size(); ++pass) {
      const Face face = most_violated();
      if (face.row < 0) return true;
      if (!take_up(face)) return false;
    }
    return false;
  }

  void write_multipliers(Span multipliers) const {
    fill(multipliers, 0);
    for (const Face& face : active_.part(0, count_)) multipliers[face.row] = face.sign * face.force / sizes_[face.row];
  }

 private:
  struct Face {
    Index row = -1;
    double sign = 0;   // 1 for the upper bound, and −1 for the lower.
    double force = 0;  // The multiplier of the unit normal.
  };

  bool is_equation(const Face& face) const { return set_.lower[face.row] == set_.upper[face.row]; }
  double offset(const Face& face) const {
    return (face.sign > 0 ? set_.upper[face.row] : -set_.lower[face.row]) / sizes_[face.row];
  }

  Face most_violated() const {
    Face worst;
    double largest = 0;
    const double length = norm(point_);
    for (Index i = 0; i < sizes_.size(); ++i) {
      if (is_settled_[i] != 0) continue;
      const double value = dot(set_.normals.column(i), point_);
      const double excess = std::max(value - set_.upper[i], set_.lower[i] - value);
      if (excess <= (sizes_[i] > 0 ? kProductRounding * sizes_[i] * length : set_.rounding[i])) continue;
      if (excess / sizes_[i] <= largest) continue;
      largest = excess / sizes_[i];
      worst = {i, value > set_.upper[i] ? 1.0 : -1.0};
    }
    return worst;
  }

  bool take_up(const Face& face) {
    if (!std::isnormal(sizes_[face.row])) return false;
    const Index n = point_.size();
    const double unit = face.sign / sizes_[face.row];
    double excess = unit * dot(set_.normals.column(face.row), point_) - offset(face);
    Scratch scratch;
    const auto normal = scratch.matrix(n, 1);
    const auto shares = scratch.matrix(n, 1);
    is_settled_[face.row] = 1;
    for (bool is_first = true;; is_first = false) {
      multiply<double>(adjoint(q_), set_.normals.columns(face.row, 1), normal, unit);
      copy(flat(normal), flat(shares));
      solve_with(triangle(), shares);
      const double outside = norm(flat(normal).part(count_, n - count_));
      const bool is_dependent = outside <= kDependentNormal;
      if (is_dependent && is_first && excess <= rounding_of(face, flat(shares))) return true;

      double force = is_dependent ? kInfinity : excess / (outside * outside);
      Index leaving = -1;
      for (Index k = 0; k < count_; ++k) {
        if (is_equation(active_[k]) || shares(k, 0) <= kDependentNormal) continue;
        if (const double limit = active_[k].force / shares(k, 0); limit < force) force = limit, leaving = k;
      }
      if (!std::isfinite(force)) return false;
      if (leaving < 0) return append(face, flat(normal)), true;
      for (Index k = 0; k < count_; ++k) active_[k].force -= force * shares(k, 0);
      if (!is_dependent) excess -= force * outside * outside;
      drop(leaving);
    }
  }

  // Of a row that is the sum of these shares of the active ones.
  double rounding_of(const Face& face, ConstSpan shares) const {
    const auto own = [&](Index row) { return set_.rounding[row] / sizes_[row] + kDependentNormal * norm(point_); };
    double sum = own(face.row);
    for (Index k = 0; k < count_; ++k) sum += std::abs(shares[k]) * own(active_[k].row);
    return sum;
  }

  MatrixView<double> triangle() const { return r_.block(0, 0, count_, count_); }
  void solve_with(Factor<double> r, MatrixView<double> b) const {
    if (count_ > 0) solve_upper<double>(Side::kLeft, r, b.block(0, 0, count_, 1));
  }

  void append(const Face& face, Span normal) {
    for (Index i = normal.size() - 1; i > count_; --i) {
      if (normal[i] == 0) continue;
      const PlaneRotation rotation(normal[i - 1], normal[i]);
      rotation.turn_columns(q_, i - 1);
      normal[i - 1] = rotation.size;
      normal[i] = 0;
    }
    copy(normal, r_.column(count_));
    active_[count_++] = face;
    project_onto_active();
  }

  void drop(Index k) {
    is_settled_[active_[k].row] = 0;
    for (--count_; k < count_; ++k) {
      active_[k] = active_[k + 1];
      const PlaneRotation rotation(r_(k, k + 1), r_(k + 1, k + 1));
      for (Index j = k + 1; j <= count_; ++j) rotation.turn(r_(k, j), r_(k + 1, j));
      rotation.turn_columns(q_, k);
      copy(r_.column(k + 1), r_.column(k));
    }
  }

  // An update of the point would lose the digits of one that is far nearer to the origin than the target is.
  void project_onto_active() {
    Scratch scratch;
    const auto turned = scratch.matrix(point_.size(), 1);
    const auto forces = scratch.matrix(count_, 1);
    multiply<double>(adjoint(q_), as_const_matrix(target_, target_.size(), 1), turned);
    for (Index k = 0; k < count_; ++k) forces(k, 0) = std::exchange(turned(k, 0), offset(active_[k]));
    solve_with(adjoint(triangle()), turned);
    multiply<double>(q_, turned, as_matrix(point_, point_.size(), 1));
    subtract(flat(forces), flat(turned).part(0, count_), flat(forces));
    solve_with(triangle(), forces);
    for (Index k = 0; k < count_; ++k) {
      active_[k].force = is_equation(active_[k]) ? forces(k, 0) : std::max(forces(k, 0), 0.0);
    }
  }

  const Polyhedron& set_;
  ConstSpan target_;
  Span point_;
  MatrixView<double> q_;
  MatrixView<double> r_;
  BasicSpan<Face> active_;
  Index count_ = 0;
  Span sizes_;
  BasicSpan<char> is_settled_;  // Active, or implied by the active rows.
};

}  // namespace

bool Polyhedron::project(ConstSpan target, Span point, Span multipliers) const {
  Scratch scratch;
  DualActiveSet method(*this, target, point, scratch);
  if (!method.solve()) return false;
  method.write_multipliers(multipliers);
  return all_finite(point) && all_finite(multipliers);
}

}  // namespace rmopt

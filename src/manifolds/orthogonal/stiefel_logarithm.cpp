#include "manifolds/orthogonal/stiefel_logarithm.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/unitary.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"
#include "support/constants.hpp"
#include "support/random.hpp"

namespace rmopt {
namespace {

using Matrix = MatrixView<Complex>;

constexpr int kMaxAttempts = 6;
constexpr int kMaxNewtonSteps = 60;
constexpr int kMaxInnerSteps = 40;

// A skew-Hermitian W as U diag(iθ) Uᴴ, which gives its exponential and the derivative of that.
class Generator {
 public:
  Generator(Scratch& scratch, Index n) : vectors_(scratch.matrix<Complex>(n, n)), angles_(scratch.vector(n)) {}

  bool set(Matrix w) {
    for (Index j = 0; j < w.cols; ++j) {
      for (Index i = 0; i <= j; ++i) vectors_(i, j) = {w(i, j).imag(), -w(i, j).real()};
    }
    return eigendecompose(vectors_, angles_);
  }

  // a = exp(−W) a.
  void undo(Matrix a) const {
    Scratch scratch;
    const auto b = scratch.matrix<Complex>(a.rows, a.cols);
    multiply(adjoint(vectors_), a, b);
    for (Index i = 0; i < a.rows; ++i) {
      const Complex change = std::polar(1.0, -angles_[i]) - 1.0;
      for (Index j = 0; j < a.cols; ++j) b(i, j) *= change;
    }
    multiply(vectors_, b, a, 1, 1);
  }

  // a = the mean of exp(−sW) a exp(sW) over s from 0 to `end`. With end = 1 it is exp(−W) times the derivative of exp
  // along a, and end = −1 gives the adjoint of that map.
  void average(Matrix a, double end) const {
    Scratch scratch;
    const auto half = scratch.matrix<Complex>(a.rows, a.cols);
    multiply(a, vectors_, half);
    multiply(adjoint(vectors_), half, a);
    for (Index j = 0; j < a.cols; ++j) {
      for (Index i = 0; i < a.rows; ++i) {
        const double angle = end * (angles_[j] - angles_[i]) / 2;
        if (angle != 0) a(i, j) *= std::polar(1.0, angle) * (std::sin(angle) / angle);
      }
    }
    multiply(vectors_, a, half);
    multiply(half, adjoint(vectors_), a);
  }

 private:
  Matrix vectors_;
  Span angles_;
};

// From [I; 0], the geodesic with the velocity [A; B] ends at exp([2A −Bᴴ; B 0]) [I; 0] exp(−A). This aims it at a
// target by the Gauss–Newton method in a trust region, with conjugate gradients for the steps.
class Shooting {
 public:
  Shooting(Scratch& scratch, Matrix target, bool is_real)
      : m_(target.rows),
        p_(target.cols),
        is_real_(is_real),
        target_(target),
        whole_(scratch, m_),
        turn_(scratch, p_),
        square_(scratch.matrix<Complex>(m_, m_)),
        small_(scratch.matrix<Complex>(p_, p_)),
        miss_(scratch.matrix<Complex>(m_, p_)) {}

  // Improves `velocity`, and says whether it now hits the target to rounding.
  bool aim(Matrix velocity) {
    Scratch scratch;
    const auto step = scratch.matrix<Complex>(m_, p_);
    const auto trial = scratch.matrix<Complex>(m_, p_);
    const double rounding = 4 * kEpsilon * std::sqrt(static_cast<double>(p_));
    double radius = 1;
    double error = shoot(velocity);
    for (int iteration = 0; iteration < kMaxNewtonSteps && error > rounding && radius > 1e-6; ++iteration) {
      if (!std::isfinite(error)) return false;
      newton_step(radius, std::min(0.1, error), step);
      assign(velocity, trial);
      accumulate<Complex>(step, trial);
      for (Index j = 0; is_real_ && j < p_; ++j) {
        for (Complex& entry : trial.column(j)) entry.imag(0);
      }
      const double trial_error = shoot(trial);
      const bool is_at_floor = trial_error > error / 2 && error < 64 * rounding;
      if (is_at_floor) break;
      if (trial_error < error) {
        assign(trial, velocity);
        error = trial_error;
        radius = std::max(radius, 1.5 * frobenius_norm(step));
      } else {
        radius = frobenius_norm(step) / 4;
        shoot(velocity);
      }
    }
    return error < 64 * rounding;
  }

  // Turns the velocity of a geodesic into that at its end, exp([2A −Bᴴ; B 0]) [A; B] exp(−A).
  bool carry_to_end(Matrix velocity) {
    embed(velocity);
    assign(square_, square_, -1);
    assign(top(velocity), small_, -1);
    if (!whole_.set(square_) || !turn_.set(small_)) return false;
    whole_.undo(velocity);
    const Matrix transposed = square_.block(0, 0, p_, m_);
    assign(adjoint(velocity), transposed);
    turn_.undo(transposed);
    assign(adjoint(transposed), velocity);
    return true;
  }

 private:
  Matrix top(Matrix a) const { return a.block(0, 0, p_, p_); }
  Matrix bottom(Matrix a) const { return a.block(p_, 0, m_ - p_, p_); }

  void embed(Matrix velocity) const {
    set_identity(square_, 0);
    assign(top(velocity), top(square_), 2);
    assign(bottom(velocity), bottom(square_));
    assign(adjoint(bottom(velocity)), square_.block(0, p_, p_, m_ - p_), -1);
  }

  // Sets miss_ to the target less the end, seen from a frame in which the end is [I; 0], and returns its norm.
  double shoot(Matrix velocity) {
    embed(velocity);
    if (!whole_.set(square_) || !turn_.set(top(velocity))) return kInfinity;
    const Matrix transposed = square_.block(0, 0, p_, m_);
    assign(adjoint(target_), transposed);
    turn_.undo(transposed);
    assign(adjoint(transposed), miss_);
    whole_.undo(miss_);
    add_to_diagonal(miss_, -1);
    return frobenius_norm(miss_);
  }

  // How the end moves, in that frame, with the velocity.
  void jacobian(Matrix change, Matrix out) const {
    embed(change);
    whole_.average(square_, 1);
    assign(top(change), small_);
    turn_.average(small_, 1);
    assign(square_.columns(0, p_), out);
    accumulate<Complex>(small_, top(out), -1);
  }

  void jacobian_adjoint(Matrix move, Matrix out) const {
    set_identity(square_, 0);
    assign(move, square_.columns(0, p_));
    whole_.average(square_, -1);
    assign(top(move), top(out), -1);
    turn_.average(top(out), -1);
    accumulate<Complex>(top(square_), top(out), 2);
    skew_symmetrise(top(out));
    assign(bottom(square_), bottom(out));
    accumulate<Complex>(adjoint(square_.block(0, p_, p_, m_ - p_)), bottom(out), -1);
  }

  // Least squares for jacobian(step) = miss_, which it consumes.
  void newton_step(double radius, double accuracy, Matrix step) const {
    Scratch scratch;
    const auto direction = scratch.matrix<Complex>(m_, p_);
    const auto image = scratch.matrix<Complex>(m_, p_);
    set_identity(step, 0);
    jacobian_adjoint(miss_, direction);
    double slope = frobenius_norm(direction);
    const double enough = std::max(accuracy, 1e-8) * slope;
    for (int k = 0; k < kMaxInnerSteps && slope > enough; ++k) {
      jacobian(direction, image);
      const double length = std::pow(slope / frobenius_norm(image), 2);
      accumulate<Complex>(direction, step, length);
      if (const double size = frobenius_norm(step); size > radius) return assign(step, step, radius / size);
      accumulate<Complex>(image, miss_, -length);
      jacobian_adjoint(miss_, image);
      const double previous = std::exchange(slope, frobenius_norm(image));
      assign(direction, direction, std::pow(slope / previous, 2));
      accumulate<Complex>(image, direction);
    }
  }

  Index m_;
  Index p_;
  bool is_real_;
  Matrix target_;
  Generator whole_;
  Generator turn_;
  Matrix square_;
  Matrix small_;
  Matrix miss_;
};

// A geodesic solves Y″ = −YΛ, where Λ = Y′ᴴY′ keeps its eigenvalues. If none exceeds π², Wirtinger's inequality makes
// ∫ ‖Z′‖² − tr Λ(ZᴴZ − I) convex over all curves Z with the same ends, so that no curve on the manifold is shorter.
bool is_shortest(Matrix velocity) {
  Scratch scratch;
  const auto margin = scratch.matrix<Complex>(velocity.cols, velocity.cols);
  multiply(adjoint(velocity), velocity, margin, -1);
  add_to_diagonal(margin, kPi * kPi * (1 + 1e-12));
  return cholesky(margin);
}

// The first guess is the tangent part of the chord. Later ones turn it at random, to escape a symmetric dead end.
void guess(Matrix target, int attempt, bool is_real, Matrix velocity) {
  const Index p = target.cols;
  assign(target, velocity);
  Random random(attempt, kProbeStream);
  const double size = 1 / std::sqrt(static_cast<double>(p));
  for (Index j = 0; attempt > 0 && j < p; ++j) {
    for (Index i = 0; i < target.rows; ++i)
      velocity(i, j) += size * Complex{random.normal(), is_real ? 0 : random.normal()};
  }
  skew_symmetrise(velocity.block(0, 0, p, p));
}

template <class To, class From>
void convert(MatrixView<From> from, MatrixView<To> to) {
  for (Index j = 0; j < to.cols; ++j) {
    for (Index i = 0; i < to.rows; ++i) {
      if constexpr (kIsComplex<To>) {
        to(i, j) = from(i, j);
      } else {
        to(i, j) = std::real(from(i, j));
      }
    }
  }
}

// Where the velocity of a geodesic between x and y is wanted.
enum class End { kStart, kFinish };

struct Geodesic {
  double length = kInfinity;
  bool is_shortest = false;
};

// Columns orthogonal to X, as many as there is room for up to p, whose span holds the rest of `chord`. Where that lacks
// rank the others are still needed: a reversed column has to turn through one of them.
template <class T>
bool find_complement(ConstMatrix<T> x, ConstMatrix<T> chord, MatrixView<T> basis) {
  const Index p = x.cols;
  assign(x, basis.columns(0, p));
  assign(chord.columns(0, basis.cols - p), basis.columns(p, basis.cols - p));
  return householder_qr(basis);
}

// With Y = XM + QN and Q orthogonal to X, the geodesic stays in the span of [X Q]. Writes `v` only for a geodesic that
// is shorter than `bound`.
template <class T>
Geodesic find_geodesic(ConstMatrix<T> x, ConstMatrix<T> y, End end, double bound, MatrixView<T> v) {
  const Index p = x.cols;
  const Index m = std::min(2 * p, x.rows);
  Scratch scratch;
  const auto chord = scratch.matrix<T>(x.rows, p);
  const auto basis = scratch.matrix<T>(x.rows, m);
  const auto small = scratch.matrix<T>(m, p);
  const auto target = scratch.matrix<Complex>(m, p);
  const auto velocity = scratch.matrix<Complex>(m, p);
  assign(y, chord);
  accumulate<T>(x, chord, -1);
  if (!find_complement<T>(x, chord, basis)) return {};
  cross<T>(basis, chord, small);
  convert(small, target);
  add_to_diagonal(target, 1);

  Shooting shooting(scratch, target, !kIsComplex<T>);
  Geodesic best{bound};
  for (int attempt = 0; attempt < kMaxAttempts && !best.is_shortest; ++attempt) {
    guess(target, attempt, !kIsComplex<T>, velocity);
    if (!shooting.aim(velocity)) continue;
    const Geodesic found{frobenius_norm(velocity), is_shortest(velocity)};
    if (found.length >= best.length || (end == End::kFinish && !shooting.carry_to_end(velocity))) continue;
    best = found;
    convert(velocity, small);
    tall_product<T>(basis, small, v);
    if (end == End::kFinish) assign(v, v, -1);
  }
  return best;
}

}  // namespace

template <class T>
bool group_logarithm(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v) {
  Scratch scratch;
  const auto a = scratch.matrix<T>(x.cols, x.cols);
  assign(y, v);
  accumulate<T>(x, v, -1);
  cross(x, v, a);
  if (!unitary_logarithm(a)) return false;
  tall_product(x, a, v);
  return true;
}

// Searching from both ends makes the distance symmetric even where no geodesic is known to be the shortest.
template <class T>
bool stiefel_logarithm(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v) {
  const Geodesic forward = find_geodesic<T>(x, y, End::kStart, kInfinity, v);
  return forward.is_shortest || find_geodesic<T>(y, x, End::kFinish, forward.length, v).length < kInfinity;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                       \
  template bool group_logarithm<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>); \
  template bool stiefel_logarithm<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt

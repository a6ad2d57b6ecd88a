#include "solvers/steps/quasi_newton/column_scaling.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Steps that each review rests on.
constexpr Index kWindow = 2;
// A change of M costs the solver its memory, and so must lower the misfit by this factor.
constexpr double kWorthwhile = 1.2;
// Reviews that change nothing come ever more rarely, until they cost next to nothing.
constexpr Index kLongestPause = 64;

// tr(Aᴴ B) for small matrices, which every rank holds whole.
template <class T>
double trace_product(MatrixView<T> a, MatrixView<T> b) {
  double sum = 0;
  for (Index i = 0; i < flat(a).size(); ++i) sum += flat(a)[i] * flat(b)[i];
  return sum;
}

// The shift at which Σ weights / (shift + gaps) = 1, or the least that is allowed.
double secant_shift(ConstSpan weights, ConstSpan gaps) {
  double high = 0;
  for (const double weight : weights) high += weight;
  double low = 1e-6 * high;
  while (high > 1.01 * low) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    double sum = 0;
    for (Index i = 0; i < gaps.size(); ++i) sum += weights[i] / (middle + gaps[i]);
    (sum > 1 ? low : high) = middle;
  }
  return high;
}

template <class T>
class Scaling final : public ColumnScaling {
 public:
  explicit Scaling(const Manifold& manifold)
      : manifold_(manifold), p_(manifold.shape().cols), storage_(4 * p_ * p_ * kDoublesIn<T>) {}

  void reset() override {
    is_active_ = false;
    pause_ = 0;
    seen_ = -1;  // The first step says more about the start than about the cost.
  }

  bool is_active() const override { return is_active_; }

  bool observe(const Iterate& x, const Iterate& next) override {
    if (++seen_ <= 0) return false;
    if (seen_ == 1) std::fill_n(storage_.data(), storage_.size() / 2, 0.0);
    if (!add_pair(x, next)) --seen_;
    if (seen_ < kWindow) return false;
    const bool has_changed = review(next);
    pause_ = has_changed ? 0 : std::min(2 * pause_ + 2, kLongestPause);
    seen_ = -pause_;
    return has_changed;
  }

  void apply(Point x, ConstSpan coordinates, Span out) const override {
    tall_product<T>(read(coordinates), small(kScaling), write(out));
    if (!leaves_tangents_) return;
    if (!manifold_.has(kWhitenedColumns)) return manifold_.project(x, out, out);
    Scratch scratch;
    const Span tangent = scratch.vector(manifold_.size());
    manifold_.from_coordinates(x, out, tangent);
    manifold_.to_coordinates(x, tangent, out);
  }

 private:
  // The means of SᴴS and YᴴY over the window, each divided by its S·Y; then M and its inverse.
  enum Slot { kSteps, kChanges, kScaling, kStiffness };

  MatrixView<T> small(Slot slot) const { return matrices_.columns(slot * p_, p_); }
  MatrixView<const T> read(ConstSpan array) const { return as_const_matrix<T>(array, manifold_.shape().rows, p_); }
  MatrixView<T> write(Span array) const { return as_matrix<T>(array, manifold_.shape().rows, p_); }

  bool add_pair(const Iterate& x, const Iterate& next) {
    Scratch scratch;
    const Span spare = scratch.vector(manifold_.size());
    const auto steps = scratch.matrix<T>(p_, p_);
    const auto changes = scratch.matrix<T>(p_, p_);
    const ConstSpan before = x.gradient_coordinates();
    const ConstSpan after = next.gradient_coordinates();
    step_and_gram<T>(read(after), -1, read(before), write(spare), changes);
    if (manifold_.has(kWhitenedColumns)) {
      const Span step = scratch.vector(manifold_.size());
      subtract(next.values(), x.values(), step);
      manifold_.to_coordinates(x, step, spare);
      gram<T>(read(spare), steps);
    } else {
      step_and_gram<T>(read(next.values()), -1, read(x.values()), write(spare), steps);
    }
    const double weight = 1 / (kWindow * (dot(spare, after) - dot(spare, before)));
    if (!(weight > 0 && std::isfinite(weight))) return false;
    accumulate<T>(steps, small(kSteps), weight);
    accumulate<T>(changes, small(kChanges), weight);
    return true;
  }

  // The diagonal of Qᴴ A Q.
  void diagonal_in_basis(MatrixView<T> a, MatrixView<T> q, Span out) const {
    Scratch scratch;
    const auto product = scratch.matrix<T>(p_, p_);
    multiply<T>(a, q, product);
    for (Index i = 0; i < p_; ++i) out[i] = std::max(trace_product(q.columns(i, 1), product.columns(i, 1)), 0.0);
  }

  // The misfit of an M is (S · SM⁻¹)(Y · YM) / (S · Y)², which is at least 1, and 1 if YM is a multiple of S.
  bool review(const Iterate& x) {
    Scratch scratch;
    const auto basis = scratch.matrix<T>(p_, p_);
    const auto skew = scratch.matrix<T>(p_, p_);
    const Span stiffness = scratch.vector(p_);
    const Span steps = scratch.vector(p_);
    const Span changes = scratch.vector(p_);
    cross<T>(read(x.values()), read(x.euclidean_gradient), basis);
    assign<T>(basis, skew);
    skew_symmetrise(skew);
    symmetrise(basis, -1);
    if (!eigendecompose(basis, stiffness)) return false;
    diagonal_in_basis(small(kSteps), basis, steps);
    diagonal_in_basis(small(kChanges), basis, changes);
    for (Index i = p_ - 1; i >= 0; --i) stiffness[i] -= stiffness[0];
    const double shift = secant_shift(changes, stiffness);
    for (double& value : stiffness) value = 1 + value / shift;

    const auto misfit = [&](auto stiffness_at) {
      double of_steps = 0;
      double of_changes = 0;
      for (Index i = 0; i < p_; ++i) {
        of_steps += steps[i] * stiffness_at(i);
        of_changes += changes[i] / stiffness_at(i);
      }
      return of_steps * of_changes;
    };
    const double plain = misfit([](Index) { return 1.0; });
    const double scaled = misfit([&](Index i) { return stiffness[i]; });
    const bool helps = kWorthwhile * scaled < plain;
    if (!is_active_ && !helps) return false;
    if (is_active_) {
      const double present =
          trace_product(small(kSteps), small(kStiffness)) * trace_product(small(kChanges), small(kScaling));
      if (!(kWorthwhile * (helps ? scaled : plain) < present)) return false;
    }
    is_active_ = helps;
    // Only a gradient that turns the basis within its span stops being a tangent under M.
    leaves_tangents_ = frobenius_norm(skew) * stiffness[p_ - 1] > 0.01 * x.gradient_norm;
    compose(basis, stiffness, small(kStiffness));
    for (double& value : stiffness) value = 1 / value;
    compose(basis, stiffness, small(kScaling));
    return true;
  }

  // out = Q diag(values) Qᴴ.
  void compose(MatrixView<T> q, ConstSpan values, MatrixView<T> out) const {
    Scratch scratch;
    const auto weighted = scratch.matrix<T>(p_, p_);
    assign<T>(q, weighted);
    scale_columns(weighted, values);
    multiply<T>(weighted, adjoint(q), out);
  }

  const Manifold& manifold_;
  Index p_;
  Buffer storage_;
  MatrixView<T> matrices_ = as_matrix<T>(storage_, p_, 4 * p_);
  bool is_active_ = false;
  bool leaves_tangents_ = false;
  Index pause_ = 0;
  Index seen_ = -1;  // Steps of the window so far; negative during a pause.
};

}  // namespace

std::unique_ptr<ColumnScaling> make_column_scaling(const Manifold& manifold) {
  const Shape& shape = manifold.shape();
  const bool is_orthonormal =
      (manifold.capabilities() & (kOrthonormalColumns | kOrthonormalBasis | kWhitenedColumns)) != 0;
  // The tangents of a nearly square matrix mostly turn its columns into each other, which M does not model.
  const bool is_tall = manifold.dimension() >= shape.cols * shape.cols * (shape.is_complex ? 2 : 1);
  if (!is_orthonormal || !is_tall || shape.cols == 1) return nullptr;
  if (shape.is_complex) return std::make_unique<Scaling<Complex>>(manifold);
  return std::make_unique<Scaling<double>>(manifold);
}

}  // namespace rmopt

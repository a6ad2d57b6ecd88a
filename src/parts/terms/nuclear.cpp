#include <algorithm>
#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

template <class T>
class NuclearNorm final : public Term {
 public:
  NuclearNorm(double weight, Index rows, Index cols, bool ignores_basis = false)
      : weight_(weight), rows_(rows), cols_(cols), least_(std::min(rows, cols)), ignores_basis_(ignores_basis) {}

  std::string name() const override { return "nuclear"; }

  TermPtr on(const Shape& shape) const override {
    if (reshaped(name(), shape, rows_, cols_).is_complex) {
      return std::make_shared<NuclearNorm<Complex>>(weight_, rows_, cols_, rows_ == shape.rows);
    }
    return std::make_shared<NuclearNorm<double>>(weight_, rows_, cols_, rows_ == shape.rows);
  }

  double value(ConstSpan y) const override {
    Scratch scratch;
    const Factors factors{{}, scratch.vector(least_), {}};
    return decompose(y, factors) ? weight_ * absolute_sum(factors.values) : kNaN;
  }

  void prox(ConstSpan y, double step, Span out) const override {
    Scratch scratch;
    const Factors factors = room(scratch);
    if (!decompose(y, factors)) return fill(out, kNaN);
    Index rank = 0;
    for (; rank < least_ && factors.values[rank] > step * weight_; ++rank) factors.values[rank] -= step * weight_;
    if (rank == 0) return fill(out, 0);
    const MatrixView<T> left = factors.u.columns(0, rank);
    scale_columns(left, factors.values.part(0, rank));
    multiply<T>(left, factors.vh.block(0, 0, rank, cols_), as_matrix<T>(out, rows_, cols_));
  }

  // With Y = UΣVᴴ, A = UᴴHV and D = diag(shrunk σ / σ), the derivative along H is U(B − AD − DA)Vᴴ + HVDVᴴ + UDUᴴH.
  // B is A with its Hermitian and skew parts weighted by the divided differences of the shrinkage at (σᵢ, ±σⱼ).
  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    const double threshold = step * weight_;
    if (threshold == 0) return copy(u, out);
    Scratch scratch;
    const Factors factors = room(scratch);
    if (!decompose(y, factors)) return fill(out, kNaN);
    const auto direction = as_const_matrix<T>(u, rows_, cols_);
    const MatrixView<T> left = scratch.matrix<T>(rows_, least_);
    const MatrixView<T> right = scratch.matrix<T>(least_, cols_);
    const MatrixView<T> a = scratch.matrix<T>(least_, least_);
    const MatrixView<T> b = scratch.matrix<T>(least_, least_);
    multiply<T>(direction, adjoint(factors.vh), left);
    multiply<T>(adjoint(factors.u), direction, right);
    multiply<T>(adjoint(factors.u), left, a);

    const ConstSpan sigma = factors.values;
    const auto difference = [threshold](double s, double t) {
      if (std::min(s, t) > threshold || std::max(s, t) < -threshold) return 1.0;
      const double change = (s - std::clamp(s, -threshold, threshold)) - (t - std::clamp(t, -threshold, threshold));
      return change == 0 ? 0 : change / (s - t);
    };
    const Span kept = scratch.vector(least_);
    for (Index i = 0; i < least_; ++i) kept[i] = difference(sigma[i], 0);
    for (Index j = 0; j < least_; ++j) {
      for (Index i = 0; i < least_; ++i) {
        const T mirror = conjugate(a(j, i));
        b(i, j) = 0.5 * difference(sigma[i], sigma[j]) * (a(i, j) + mirror) +
                  0.5 * difference(sigma[i], -sigma[j]) * (a(i, j) - mirror) - (kept[i] + kept[j]) * a(i, j);
      }
    }
    scale_columns(left, kept);
    multiply<T>(factors.u, b, left, 1, 1);
    scale_columns(factors.u, kept);
    multiply<T>(left, factors.vh, as_matrix<T>(out, rows_, cols_));
    multiply<T>(factors.u, right, as_matrix<T>(out, rows_, cols_), 1, 1);
  }

  double lipschitz() const override { return weight_ * std::sqrt(static_cast<double>(least_)); }
  bool ignores_basis() const override { return ignores_basis_; }

  // The factors, the products above, and LAPACK's work arrays.
  Index scratch_size() const override {
    return kDoublesIn<T> * (4 * rows_ * cols_ + 12 * least_ * least_ + 128 * (rows_ + cols_)) + 8192;
  }

 private:
  struct Factors {
    MatrixView<T> u;
    Span values;
    MatrixView<T> vh;
  };

  Factors room(Scratch& scratch) const {
    return {scratch.matrix<T>(rows_, least_), scratch.vector(least_), scratch.matrix<T>(least_, cols_)};
  }

  bool decompose(ConstSpan y, const Factors& factors) const {
    Scratch scratch;
    const MatrixView<T> a = scratch.matrix<T>(rows_, cols_);
    copy(y, flat(a));
    return svd(a, factors.u, factors.values, factors.vh);
  }

  double weight_;
  Index rows_;
  Index cols_;
  Index least_;
  bool ignores_basis_;
};

}  // namespace

TermPtr nuclear_term(double weight, Index rows, Index cols) {
  checked_product("the matrix of a nuclear term", rows, cols);
  return std::make_shared<NuclearNorm<double>>(nonnegative_number("weight", weight), rows, cols);
}

}  // namespace rmopt

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/householder.hpp"
#include "linalg/vector.hpp"
#include "solvers/methods/least_squares/linear_model.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// J = QR, once for each point. A Gauss–Newton step that is well determined and inside the radius comes from R alone.
// Any other comes from the singular values of R D⁻¹, which give the step for every damping at little cost.
class DenseModel final : public LinearModel {
 public:
  DenseModel(Objective& objective, TangentBasis basis)
      : LinearModel(objective, std::move(basis)),
        rows_(losses_.residual_count()),
        cols_(manifold_.coordinate_size()),
        order_(std::min(rows_, cols_)) {
    checked_product("the dense Jacobian", rows_, manifold_.size());
    require_memory("the dense Jacobian", 8 * static_cast<double>(rows_) * static_cast<double>(manifold_.size()));
    basis_.allocate();
    jacobian_ = Buffer::uninitialised(rows_ * cols_);
    reflections_ = Buffer::uninitialised(rows_ * cols_);
    reflection_factors_ = Buffer(order_);
    left_ = Buffer::uninitialised(order_ * order_);
    values_ = Buffer(order_);
    right_ = Buffer::uninitialised(order_ * cols_);
    decomposed_scales_ = Buffer(cols_);
  }

  void reset() override { factorisations_ = 0; }
  void apply(ConstSpan step, Span out) override { times(jacobian(), step, out); }
  void apply_adjoint(ConstSpan w, Span out) override { times(adjoint(jacobian()), w, out); }

  Solution solve(ConstSpan target, ConstSpan scales, double radius, Effort /*effort*/, Span step) override {
    Scratch scratch;
    const Span rotated = rotate(scratch, target);
    lambda_ = 0;
    if (!is_decomposed_for(scales) && solve_triangle(rotated, scales, step) && scaled_norm(scales, step) <= radius) {
      return {false, true};
    }
    const Span components = along_singular_vectors(scratch, rotated, scales);
    lambda_ = damping_for(components, radius);
    write_step(components, scales, step);
    return {lambda_ > 0, true};
  }

  bool solve_again(ConstSpan target, ConstSpan scales, Span step) override {
    Scratch scratch;
    const Span rotated = rotate(scratch, target);
    if (lambda_ == 0 && !is_decomposed_for(scales) && solve_triangle(rotated, scales, step)) return true;
    write_step(along_singular_vectors(scratch, rotated, scales), scales, step);
    return true;
  }

  bool solve_normal(ConstSpan b, Span z) override {
    // The singular vectors of a matrix whose condition is 1e10 are still good to this.
    constexpr double kOutsideShare = 1e-6;
    Scratch scratch;
    const Span scales = scratch.vector(cols_);
    const Span scaled = scratch.vector(cols_);
    const Span components = scratch.vector(order_);
    for (Index j = 0; j < cols_; ++j) scales[j] = column_norms()[j] > 0 ? column_norms()[j] : 1;
    for (Index j = 0; j < cols_; ++j) scaled[j] = b[j] / scales[j];
    decompose(scales);
    times(right(), scaled, components);
    fill(components.part(rank_, order_ - rank_), 0);
    times(adjoint(right()), components, z);
    if (distance(z, scaled) > kOutsideShare * norm(scaled)) return false;
    for (Index i = 0; i < rank_; ++i) components[i] /= values_[i] * values_[i];
    times(adjoint(right()), components, z);
    for (Index j = 0; j < cols_; ++j) z[j] /= scales[j];
    return true;
  }

  Index factorisations() const override { return factorisations_; }

  Index scratch_size() const override {
    const Index euclidean = basis_.largest_curved_part() > 0 ? rows_ * manifold_.size() : 0;
    const Index decomposition = 2 * order_ * cols_ + 6 * order_ * order_ + 256 * cols_;
    return LinearModel::scratch_size() + std::max(euclidean, decomposition) + 1024;
  }

 private:
  static void times(Factor<double> a, ConstSpan v, Span out) {
    if (v.empty() || out.empty()) return fill(out, 0);
    multiply<double>(a, as_const_matrix(v, v.size(), 1), as_matrix(out, out.size(), 1));
  }

  MatrixView<double> jacobian() { return as_matrix(jacobian_, rows_, cols_); }
  MatrixView<double> reflections() { return as_matrix(reflections_, rows_, cols_); }
  MatrixView<double> right() { return as_matrix(right_, order_, cols_); }

  void load(Point x, Span squared_norms) override {
    if (cols_ == 0) return;
    Scratch scratch;
    const bool is_plain = basis_.largest_curved_part() == 0;
    const MatrixView<double> euclidean = is_plain ? jacobian() : scratch.matrix(rows_, manifold_.size());
    write_euclidean(euclidean);
    if (!is_plain) pull_back_columns(x, euclidean);
    for (Index j = 0; j < cols_; ++j) {
      const Span column = jacobian().column(j);
      for (Index i = 0; i < rows_; ++i) column[i] *= row_weights_[i];
      squared_norms[j] = squared_norm(column);
    }
    if (!all_finite(squared_norms)) return;
    copy(jacobian_, reflections_);
    factor_by_reflections(reflections(), reflection_factors_);
    is_decomposed_ = false;
    ++factorisations_;
  }

  void write_euclidean(MatrixView<double> euclidean) {
    fill(flat(euclidean), 0);
    Index first = 0;
    for (Index k = 0; const ResidualEntry& entry : losses_.entries()) {
      const MatrixView<double> part = euclidean.block(first, entry.block.offset, entry.map->rows(), entry.map->cols());
      const Linearisation& linearisation = losses_.linearisation(k++);
      const auto write = [&] { return linearisation.write_dense(part), true; };
      entry.map->form() == Map::Form::kProducts ? objective_.meter().call(Meter::Call::kOther, write) : write();
      first += entry.map->rows();
    }
  }

  void pull_back_columns(Point x, MatrixView<double> euclidean) {
    basis_.move_to(x);
    for (const TangentBasis::Part& part : basis_.parts()) {
      const Manifold& factor = *part.block.manifold;
      if (factor.coordinate_size() == 0) continue;
      const MatrixView<double> from = euclidean.columns(part.block.offset, factor.size());
      const MatrixView<double> to = jacobian().columns(part.block.coordinate_offset, factor.coordinate_size());
      part.is_plain ? assign<double>(from, to) : multiply<double>(from, adjoint(basis_.of(part)), to);
    }
  }

  // The part of Qᵀ target that a step can change.
  Span rotate(Scratch& scratch, ConstSpan target) {
    const Span rotated = scratch.vector(rows_);
    copy(target, rotated);
    if (order_ > 0) reflect(reflections(), reflection_factors_, rotated);
    return rotated.part(0, order_);
  }

  // R D⁻¹, in which a held column is 0.
  MatrixView<double> scaled_triangle(Scratch& scratch, ConstSpan scales) {
    const MatrixView<double> triangle = scratch.matrix(order_, cols_);
    for (Index j = 0; j < cols_; ++j) {
      for (Index i = 0; i < order_; ++i) triangle(i, j) = i <= j ? reflections()(i, j) / scales[j] : 0;
    }
    return triangle;
  }

  bool solve_triangle(ConstSpan rotated, ConstSpan scales, Span step) {
    if (order_ < cols_ || cols_ == 0 || cols_ > manifold_.dimension()) return false;
    Scratch scratch;
    const MatrixView<double> triangle = scaled_triangle(scratch, scales);
    const MatrixView<double> inverse = scaled_triangle(scratch, scales);
    for (Index j = 0; j < cols_; ++j) {
      if (!std::isnormal(triangle(j, j))) return false;
    }
    invert_upper(inverse);
    // The product of the two norms is at least the condition number.
    if (!(accuracy_ * norm(flat(triangle)) * norm(flat(inverse)) < 1)) return false;
    copy(rotated, step);
    solve_upper<double>(Side::kLeft, triangle, as_matrix(step, cols_, 1));
    for (Index j = 0; j < cols_; ++j) step[j] /= -scales[j];
    return true;
  }

  bool is_decomposed_for(ConstSpan scales) const {
    return is_decomposed_ && std::ranges::equal(scales, decomposed_scales_);
  }

  void decompose(ConstSpan scales) {
    if (is_decomposed_for(scales) || order_ == 0) return;
    Scratch scratch;
    is_decomposed_ = svd<double>(scaled_triangle(scratch, scales), as_matrix(left_, order_, order_), values_, right());
    if (!is_decomposed_) fail(Status::kNumericalFailure, "the singular values of the Jacobian could not be found");
    copy(scales, decomposed_scales_);
    const Index most = std::min(order_, manifold_.dimension());
    for (rank_ = 0; rank_ < most && values_[rank_] > accuracy_ * values_[0];) ++rank_;
  }

  Span along_singular_vectors(Scratch& scratch, ConstSpan rotated, ConstSpan scales) {
    decompose(scales);
    const Span components = scratch.vector(order_);
    times(adjoint(as_matrix(left_, order_, order_)), rotated, components);
    return components;
  }

  // Newton's method on 1 / length(λ), which is concave and almost linear, so it rises to the root (Moré, 1978).
  double damping_for(ConstSpan components, double radius) const {
    constexpr int kMostSteps = 50;
    constexpr double kSlack = 1.01;
    double lambda = 0;
    for (int k = 0; k < kMostSteps && radius < kInfinity; ++k) {
      double square = 0;
      double slope = 0;
      for (Index i = 0; i < rank_; ++i) {
        const double curvature = values_[i] * values_[i] + lambda;
        const double part = values_[i] * (components[i] / radius) / curvature;
        square += part * part;
        slope += part * part / curvature;
      }
      if (!(square > kSlack * kSlack)) break;
      lambda += (std::sqrt(square) - 1) * (square / slope);
    }
    return lambda;
  }

  void write_step(Span components, ConstSpan scales, Span step) {
    for (Index i = 0; i < order_; ++i) components[i] *= i < rank_ ? -1 / (values_[i] + lambda_ / values_[i]) : 0;
    times(adjoint(right()), components, step);
    for (Index j = 0; j < cols_; ++j) step[j] /= scales[j];
  }

  Index rows_;
  Index cols_;
  Index order_;
  Buffer jacobian_;
  Buffer reflections_;
  Buffer reflection_factors_;
  // R D⁻¹ = left diag(values) right.
  Buffer left_;
  Buffer values_;
  Buffer right_;
  Buffer decomposed_scales_;
  bool is_decomposed_ = false;
  Index rank_ = 0;
  double lambda_ = 0;
  Index factorisations_ = 0;
};

}  // namespace

std::unique_ptr<LinearModel> make_dense_model(Objective& objective, TangentBasis basis) {
  return std::make_unique<DenseModel>(objective, std::move(basis));
}

}  // namespace rmopt

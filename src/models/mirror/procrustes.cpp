#include "models/mirror/procrustes.hpp"

#include <algorithm>
#include <memory>

#include "linalg/dense.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The rows of a batch that are gathered for one product.
constexpr Index kGatheredRows = 64;

// With a thin X the time goes to reading A, and BLAS would also pack it for each product. A panel of this many rows
// goes to the library's kernels, and is still in the cache for its second product.
constexpr Index kPanelRows = 15;

Index rows_at_a_time(Index m, Index n, Index p) {
  const bool is_thin = p > 1 && kernels_win(Tall::kProduct, n, kPanelRows, 2 * p);
  return is_thin ? std::min(m, kPanelRows) : m;
}

// Returns ‖AX − B‖², and adds `weight` times its gradient unless that has no data. B is 0 if it has no data. Expanding
// the square would save a product with A, but lose a small cost to cancellation.
double add_residuals(ConstMatrix<double> at, ConstMatrix<double> bt, ConstMatrix<double> x, double weight,
                     MatrixView<double> gradient) {
  const Index stride = rows_at_a_time(at.cols, x.rows, x.cols);
  double sum = 0;
  for (Index first = 0; first < at.cols; first += stride) {
    const auto panel = at.columns(first, std::min(stride, at.cols - first));
    Scratch scratch;
    const auto residual = scratch.matrix(panel.cols, x.cols);
    cross(panel, x, residual);
    if (bt.data != nullptr) accumulate(adjoint(bt.columns(first, panel.cols)), residual, -1);
    sum += squared_norm(flat(residual));
    if (gradient.data == nullptr) continue;
    scale(2 * weight, flat(residual), flat(residual));
    add_product(gradient, panel, residual, gradient);
  }
  return sum;
}

// A and B are kept transposed, so that a sample's entries lie together.
class Procrustes {
 public:
  Procrustes(ConstSpan a, ConstSpan b, Index m, Index n, Index p) : m_(m), n_(n), p_(p), at_(m * n), bt_(m * p) {
    assign(adjoint(as_const_matrix(a, m, n)), as_matrix(at_, n, m));
    assign(adjoint(as_const_matrix(b, m, p)), as_matrix(bt_, p, m));
  }

  double whole(ConstSpan x, Span gradient) const {
    fill(gradient, 0);
    return add_residuals(at(), bt(), as_const_matrix(x, n_, p_), 1, as_matrix(gradient, n_, p_));
  }

  double batch(ConstSpan x, BasicSpan<const Index> samples, Span gradient) const {
    const double weight = static_cast<double>(m_) / static_cast<double>(samples.size());
    Scratch scratch;
    const auto a_rows = scratch.matrix(n_, kGatheredRows);
    const auto b_rows = scratch.matrix(p_, kGatheredRows);
    fill(gradient, 0);
    double sum = 0;
    for (Index first = 0; first < samples.size(); first += kGatheredRows) {
      const Index count = std::min(kGatheredRows, samples.size() - first);
      for (Index k = 0; k < count; ++k) {
        copy(at().column(samples[first + k]), a_rows.column(k));
        copy(bt().column(samples[first + k]), b_rows.column(k));
      }
      sum += add_residuals(a_rows.columns(0, count), b_rows.columns(0, count), as_const_matrix(x, n_, p_), weight,
                           as_matrix(gradient, n_, p_));
    }
    return weight * sum;
  }

  void hessian(ConstSpan direction, Span product) const {
    fill(product, 0);
    add_residuals(at(), {}, as_const_matrix(direction, n_, p_), 1, as_matrix(product, n_, p_));
  }

  // For p = n, ‖AX‖ is constant and this is the minimum; a random start would be in the wrong component half the time.
  bool start(const Manifold& stiefel, MutablePoint x) const {
    Scratch scratch;
    const auto correlation = scratch.matrix(n_, p_);
    multiply(at(), adjoint(bt()), correlation);
    return norm(flat(correlation)) > 0 && stiefel.nearest(flat(correlation), x);
  }

 private:
  MatrixView<const double> at() const { return as_const_matrix(at_, n_, m_); }
  MatrixView<const double> bt() const { return as_const_matrix(bt_, p_, m_); }

  Index m_;
  Index n_;
  Index p_;
  Buffer at_;
  Buffer bt_;
};

}  // namespace

Problem procrustes(ConstSpan a, ConstSpan b, Index m, Index n, Index p) {
  Problem problem(std::make_shared<Stiefel<double>>(n, p));
  require_finite("a", a);
  require_finite("b", b);
  const auto model = std::make_shared<const Procrustes>(a, b, m, n, p);
  problem.is_model = true;
  problem.sample_count = m;
  // The residual, the threads' shares of that of a panel, and the gathered rows.
  problem.scratch_size = padded(m * p) + padded(n * p) + kGatheredRows * (n + 2 * p);

  problem.objective = [model](Point x, double& cost, Span gradient) {
    cost = model->whole(x.values, gradient);
    return true;
  };
  problem.batch_objective = [model](Point x, BasicSpan<const Index> samples, double& cost, Span gradient) {
    cost = model->batch(x.values, samples, gradient);
    return true;
  };
  problem.hessian = [model](Point /*x*/, ConstSpan direction, Span product) {
    model->hessian(direction, product);
    return true;
  };
  problem.start = [model, stiefel = problem.manifold](Random& random, MutablePoint x) {
    if (!model->start(*stiefel, x)) stiefel->random_point(random, x);
  };
  return problem;
}

}  // namespace rmopt

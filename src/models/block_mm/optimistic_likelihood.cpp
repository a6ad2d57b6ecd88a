// Li et al., section 5.3, with both balls of (37). In the right basis each block's problem splits into scalar ones,
// which only the multiplier of the ball ties together.
#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/symmetric_input.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/positive/spd.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/data_check.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

constexpr Index kMean = 0;
constexpr Index kCovariance = 1;

struct Sample {
  Index n() const { return mean.size(); }

  /// The mean of (x − m)(x − m)ᵀ.
  void scatter_about(ConstSpan m, MatrixView<double> out) const {
    copy(covariance, flat(out));
    for (Index j = 0; j < n(); ++j) {
      for (Index i = 0; i < n(); ++i) out(i, j) += (m[i] - mean[i]) * (m[j] - mean[j]);
    }
  }

  Buffer mean;
  Buffer covariance;
};

struct Nominal {
  Buffer mean;
  Buffer root;  // The Cholesky factor of the covariance.
  double mean_radius;
  double covariance_radius;  // In the distance of SPD(n).
};

Sample summarise(MatrixView<const double> samples) {
  const Index n = samples.rows;
  const double share = 1 / static_cast<double>(samples.cols);
  Sample sample{Buffer(n), Buffer(n * n)};
  for (Index j = 0; j < samples.cols; ++j) add_scaled(share, samples.column(j), sample.mean);
  Buffer storage = Buffer::uninitialised(n * samples.cols);
  const auto centred = as_matrix(storage, n, samples.cols);
  for (Index j = 0; j < samples.cols; ++j) subtract(samples.column(j), sample.mean, centred.column(j));
  multiply(centred, adjoint(centred), as_matrix(sample.covariance, n, n), share);
  return sample;
}

// a = R⁻ᵀ a R⁻¹.
void whiten(MatrixView<const double> r, MatrixView<double> a) {
  solve_upper(Side::kLeft, adjoint(r), a);
  solve_upper(Side::kRight, r, a);
}

bool evaluate_likelihood(const Sample& sample, ConstSpan x, double& cost, Span gradient) {
  const Index n = sample.n();
  Scratch scratch;
  const auto r = scratch.matrix(n, n);
  const auto scatter = scratch.matrix(n, n);
  copy(x.part(n, n * n), flat(r));
  if (!cholesky(r)) return false;
  sample.scatter_about(x, scatter);
  whiten(r, scatter);
  cost = 0;
  for (Index i = 0; i < n; ++i) cost += scatter(i, i) + 2 * std::log(r(i, i));
  if (gradient.empty()) return true;

  const auto by_mean = as_matrix(gradient, n, 1);
  combine(2, x.part(0, n), -2, sample.mean, flat(by_mean));
  solve_upper(Side::kLeft, adjoint(r), by_mean);
  solve_upper(Side::kLeft, r, by_mean);
  const auto by_covariance = as_matrix(gradient.part(n, n * n), n, n);
  assign(scatter, by_covariance, -1);
  add_to_diagonal(by_covariance, 1);
  solve_upper(Side::kLeft, r, by_covariance);
  solve_upper(Side::kRight, adjoint(r), by_covariance);
  symmetrise(by_covariance);
  return true;
}

// Sets y[i] = entry(i, ν) for the least multiplier ν ≥ 0 that brings y into the ball. Entries shrink as ν grows.
void shrink_into_ball(double radius, Span y, FunctionRef<double(Index, double)> entry) {
  const auto fits = [&](double multiplier) {
    for (Index i = 0; i < y.size(); ++i) y[i] = entry(i, multiplier);
    return norm(y) <= radius;
  };
  if (fits(0)) return;
  double low = 1e-300;
  double high = 1e300;
  for (int halving = 0; halving < 64; ++halving) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (fits(middle) ? high : low) = middle;
  }
  if (!fits(high)) fill(y, 0);
}

// The y that minimises s exp(−y) + y + ν y² / 2. The slope is concave, so Newton's method climbs to its root.
double best_logarithm(double s, double multiplier) {
  if (multiplier == 0) return std::log(s);
  if (s == 0) return -1 / multiplier;
  double y = std::max(std::min(std::log(s), 0.0), -1 / multiplier);
  for (int k = 0; k < 1000; ++k) {
    const double pull = s * std::exp(-y);
    const double step = (pull - 1 - multiplier * y) / (pull + multiplier);
    y += step;
    if (!(step > 1e-9)) break;
  }
  return y;
}

class LikelihoodModel final : public BlockModel {
 public:
  LikelihoodModel(std::shared_ptr<const Sample> sample, std::shared_ptr<const Nominal> nominal,
                  std::vector<ConstraintEntry> balls)
      : sample_(std::move(sample)), nominal_(std::move(nominal)), balls_(std::move(balls)), n_(sample_->n()) {}

  // A proximal term on the covariance has another centre than the ball, and no basis suits both.
  bool solves(Index block, Surrogate surrogate, bool has_weight) const override {
    if (surrogate == Surrogate::kExact || (surrogate == Surrogate::kAuto && !has_weight)) return true;
    return block == kMean && (surrogate == Surrogate::kAuto || is_proximal(surrogate));
  }

  bool update(Index block, Surrogate /*surrogate*/, double lambda, Point x, MutablePoint out) override {
    const bool found =
        block == kMean ? update_mean(lambda, x.values, out.values) : update_covariance(x.values, out.values);
    const ConstraintEntry& ball = balls_[block];
    return found && ball.block.manifold->prepare(out) &&
           (ball.set->violation(out) <= kMembershipTolerance || ball.set->project(out));
  }

 private:
  bool update_mean(double lambda, ConstSpan x, Span out) const {
    Scratch scratch;
    const auto basis = scratch.matrix(n_, n_);
    const auto targets = scratch.matrix(n_, 2);
    const auto rotated = scratch.matrix(n_, 2);
    const Span variances = scratch.vector(n_);
    const Span offset = scratch.vector(n_);
    copy(x.part(n_, n_ * n_), flat(basis));
    if (!eigendecompose(basis, variances) || !(variances[0] > 0)) return false;
    subtract(sample_->mean, nominal_->mean, targets.column(0));
    subtract(x.part(0, n_), nominal_->mean, targets.column(1));
    multiply(adjoint(basis), targets, rotated);
    shrink_into_ball(nominal_->mean_radius, offset, [&](Index i, double multiplier) {
      const double curvature = 2 / variances[i];
      return (curvature * rotated(i, 0) + lambda * rotated(i, 1)) / (curvature + lambda + multiplier);
    });
    copy(nominal_->mean, out);
    multiply(basis, as_matrix(offset, n_, 1), as_matrix(out, n_, 1), 1, 1);
    return true;
  }

  // Where the nominal covariance is I, the best one has the eigenvectors of the scatter.
  bool update_covariance(ConstSpan x, Span out) const {
    Scratch scratch;
    const auto root = as_const_matrix(nominal_->root, n_, n_);
    const auto basis = scratch.matrix(n_, n_);
    const auto half = scratch.matrix(n_, n_);
    const Span spreads = scratch.vector(n_);
    const Span logarithms = scratch.vector(n_);
    sample_->scatter_about(x, basis);
    whiten(root, basis);
    if (!eigendecompose(basis, spreads)) return false;
    shrink_into_ball(nominal_->covariance_radius, logarithms,
                     [&](Index i, double multiplier) { return best_logarithm(std::max(spreads[i], 0.0), multiplier); });
    for (Index i = 0; i < n_; ++i) spreads[i] = std::exp(0.5 * logarithms[i]);
    multiply(adjoint(root), basis, half);
    scale_columns(half, spreads);
    multiply(half, adjoint(half), as_matrix(out, n_, n_));
    symmetrise(as_matrix(out, n_, n_));
    return true;
  }

  std::shared_ptr<const Sample> sample_;
  std::shared_ptr<const Nominal> nominal_;
  std::vector<ConstraintEntry> balls_;
  Index n_;
};

}  // namespace

Problem optimistic_likelihood(MatrixView<const double> samples, ConstSpan mean, ConstSpan covariance,
                              double mean_radius, double covariance_radius) {
  const Index n = samples.rows;
  checked_square_sum("samples", flat(samples), std::array{n, samples.cols});
  require_finite("mean", mean);
  const auto centre = std::make_shared<const Buffer>(symmetric_copy("covariance", covariance, n));
  Buffer root{ConstSpan(*centre)};
  require(cholesky(as_matrix(root, n, n)), "covariance is not positive definite; add a multiple of the identity");
  const auto nominal = std::make_shared<const Nominal>(
      Nominal{Buffer(mean), std::move(root), nonnegative_number("mean_radius", mean_radius),
              std::sqrt(2.0) * nonnegative_number("covariance_radius", covariance_radius)});
  const auto sample = std::make_shared<const Sample>(summarise(samples));

  Problem problem(std::make_shared<Product>(
      std::vector<ManifoldPtr>{std::make_shared<Euclidean<double>>(n, 1), std::make_shared<Spd>(n)}));
  problem.set_constraint(kMean, ball_constraint(mean, nominal->mean_radius));
  problem.set_constraint(kCovariance, ball_constraint(*centre, nominal->covariance_radius));
  problem.scratch_size = 6 * padded(n * n) + 64 * padded(n);
  problem.objective = [sample](Point x, double& cost, Span gradient) {
    return evaluate_likelihood(*sample, x.values, cost, gradient);
  };
  problem.start = [=, manifold = problem.manifold](Random& /*random*/, MutablePoint x) {
    copy(nominal->mean, x.values.part(0, n));
    copy(*centre, x.values.part(n, n * n));
    if (!manifold->prepare(x)) fail(Status::kNumericalFailure, "covariance is too near singular to start from");
  };
  make_block_model(
      problem, [=, balls = problem.constraints] { return std::make_unique<LikelihoodModel>(sample, nominal, balls); });
  return problem;
}

}  // namespace rmopt

#include "solvers/steps/newton/least_curvature.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "problem/differences.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The basis grows to this many vectors, and then keeps those of the least Ritz values.
constexpr Index kLargestBasis = 40;
constexpr Index kKeptVectors = 12;
constexpr Index kMaxEigenProducts = 100000;
// Of the largest eigenvalue. The error of the value is at most the residual, and usually its square.
constexpr double kEigenResidual = 1e-8;

// Lanczos's method with full orthogonalisation and thick restarts. It keeps the products, so that it can take errors in
// them.
class RitzBasis {
 public:
  RitzBasis(const Manifold& manifold, Point x)
      : manifold_(manifold),
        x_(x),
        most_(std::min(kLargestBasis, manifold.dimension())),
        vectors_(manifold.size() * most_),
        products_(manifold.size() * most_),
        projected_(most_ * most_) {}

  Index count() const { return count_; }

  /// Makes v orthonormal to the basis.
  void orthonormalise(Span v) {
    for (int pass = 0; pass < 2; ++pass) {
      manifold_.project(x_, v, v);
      for (Index j = 0; j < count_; ++j)
        add_scaled(-manifold_.inner(x_, column(vectors_, j), v), column(vectors_, j), v);
      scale(1 / manifold_.norm(x_, v), v, v);
    }
  }

  /// Returns the least Ritz value, with its vector and residual, and the largest in size.
  double add(ConstSpan v, ConstSpan product, Span vector, Span residual, double& largest) {
    const auto projected = as_matrix(projected_, most_, most_);
    copy(v, column(vectors_, count_));
    copy(product, column(products_, count_));
    for (Index j = 0; j <= count_; ++j) projected(j, count_) = manifold_.inner(x_, column(vectors_, j), product);
    ++count_;
    Scratch scratch;
    const auto ritz = scratch.matrix(count_, count_);
    const Span values = scratch.vector(count_);
    assign<double>(projected.block(0, 0, count_, count_), ritz);
    if (!eigendecompose(ritz, values)) fail(Status::kNumericalFailure, "the Hessian has no finite value at x");
    multiply<double>(used(vectors_), ritz.columns(0, 1), as_matrix(vector, vector.size(), 1));
    multiply<double>(used(products_), ritz.columns(0, 1), as_matrix(residual, vector.size(), 1));
    add_scaled(-values[0], vector, residual);
    largest = std::max({largest, std::abs(values[0]), std::abs(values[count_ - 1])});
    if (count_ == most_ && most_ < manifold_.dimension()) restart(ritz, values);
    return values[0];
  }

 private:
  Span column(Buffer& all, Index j) const { return all.part(j * manifold_.size(), manifold_.size()); }
  MatrixView<double> used(Buffer& all) const { return as_matrix(all, manifold_.size(), count_); }

  void restart(MatrixView<double> ritz, ConstSpan values) {
    Buffer kept(manifold_.size() * kKeptVectors);
    for (Buffer* all : {&vectors_, &products_}) {
      multiply<double>(used(*all), ritz.columns(0, kKeptVectors), as_matrix(kept, manifold_.size(), kKeptVectors));
      copy(kept, all->part(0, kept.size()));
    }
    count_ = kKeptVectors;
    fill(projected_, 0);
    for (Index j = 0; j < count_; ++j) projected_[j * (most_ + 1)] = values[j];
  }

  const Manifold& manifold_;
  Point x_;
  Index most_;
  Index count_ = 0;
  Buffer vectors_;
  Buffer products_;
  Buffer projected_;  // Its upper triangle.
};

}  // namespace

double least_hessian_eigenvalue(const Problem& problem, ConstSpan x, std::uint64_t seed, Span direction) {
  const Manifold& manifold = *problem.manifold;
  if (!problem.has_smooth_part() || !problem.has_exact_objective()) {
    fail(Status::kInvalidState, "the problem has no objective; set one, or a batch objective with a finite sum");
  }
  if (manifold.ranks() != nullptr) fail(Status::kUnsupported, "eigenvalues need the whole point on one rank");
  require(manifold.dimension() > 0, manifold.name(), " has dimension 0, and so its Hessian has no eigenvalues");
  Objective objective(problem);
  Differences differences(objective);
  Iterate point(manifold);
  import_point(manifold, "x", x, point.rewrite());
  objective.set_start(point);
  require(objective.evaluate(point), "the objective has no value, or no finite gradient, at x");

  RitzBasis basis(manifold, point);
  Buffer v(manifold.size());
  Buffer product(manifold.size());
  Buffer vector(manifold.size());
  Random random(seed, kProbeStream);
  random.fill_normal(v);
  const double accuracy = objective.has_hessian() ? kEigenResidual : 100 * std::sqrt(objective.precision());
  double largest = 0;
  for (Index products = 0; products < kMaxEigenProducts; ++products) {
    basis.orthonormalise(v);
    if (!(objective.has_hessian() ? objective.hessian(point, v, product) : differences.hessian(point, v, product))) {
      fail(Status::kNumericalFailure, "the Hessian has no value at x");
    }
    const double least = basis.add(v, product, vector, v, largest);
    if (basis.count() < manifold.dimension() && manifold.norm(point, v) > accuracy * largest) continue;
    copy(vector.part(0, direction.size()), direction);
    return least;
  }
  fail(Status::kNumericalFailure, "the least eigenvalue did not settle; check that the Hessian is right and symmetric");
}

}  // namespace rmopt

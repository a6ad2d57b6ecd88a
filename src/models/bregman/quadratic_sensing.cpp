#include <cmath>
#include <memory>

#include "linalg/dense.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/low_rank/full_rank.hpp"
#include "models/bregman/recovery.hpp"
#include "models/sample_columns.hpp"
#include "parts/references/standard_references.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The cost of the measurements whose vectors are `columns`. Adds `weight` times their gradient, unless that is empty.
double add_misfit(MatrixView<const double> columns, ConstSpan measurements, MatrixView<const double> x, double weight,
                  Span gradient) {
  Scratch scratch;
  const auto images = scratch.matrix(columns.cols, x.cols);
  const Span misfits = scratch.vector(columns.cols);
  multiply(adjoint(columns), x, images);
  row_products(images, images, misfits);
  subtract(misfits, measurements, misfits);
  if (!gradient.empty()) {
    for (Index k = 0; k < x.cols; ++k) {
      for (Index j = 0; j < columns.cols; ++j) images(j, k) *= misfits[j];
    }
    multiply(columns, images, as_matrix(gradient, x.rows, x.cols), 2 * weight, 1);
  }
  return 0.5 * squared_norm(misfits);
}

}  // namespace

Problem quadratic_sensing(ConstSpan vectors, Index m, ConstSpan measurements, Index r) {
  const Index count = measurements.size();
  Problem problem(std::make_shared<FullRank>(m, r));
  require_finite("vectors", vectors);
  require_finite("measurements", measurements);
  const auto y = std::make_shared<const Buffer>(vectors);
  const auto c = std::make_shared<const Buffer>(measurements);
  problem.is_model = true;
  problem.scratch_size = 2 * padded(count * r) + 2 * padded(count) + padded(kGatheredSamples * (m + r + 4));
  problem.sample_count = count;
  problem.set_reference(power_reference(2));

  problem.objective = [=](Point x, double& cost, Span gradient) {
    fill(gradient, 0);
    cost = add_misfit(as_const_matrix(*y, m, count), *c, as_const_matrix(x.values, m, r), 1, gradient);
    return true;
  };

  problem.batch_objective = [=](Point x, BasicSpan<const Index> batch, double& cost, Span gradient) {
    const double share = static_cast<double>(count) / static_cast<double>(batch.size());
    cost = 0;
    fill(gradient, 0);
    for_sample_columns(as_const_matrix(*y, m, count), batch, [&](auto some, MatrixView<const double> columns) {
      Scratch scratch;
      const Span values = scratch.vector(some.size());
      for (Index k = 0; k < some.size(); ++k) values[k] = (*c)[some[k]];
      cost += share * add_misfit(columns, values, as_const_matrix(x.values, m, r), share, gradient);
    });
    return true;
  };

  problem.hessian = [=](Point x, ConstSpan direction, Span product) {
    Scratch scratch;
    const auto columns = as_const_matrix(*y, m, count);
    const auto images = scratch.matrix(count, r);
    const auto changes = scratch.matrix(count, r);
    const Span squares = scratch.vector(count);
    const Span overlaps = scratch.vector(count);
    multiply(adjoint(columns), as_const_matrix(x.values, m, r), images);
    multiply(adjoint(columns), as_const_matrix(direction, m, r), changes);
    row_products(images, images, squares);
    row_products(images, changes, overlaps);
    for (Index k = 0; k < r; ++k) {
      for (Index j = 0; j < count; ++j) {
        changes(j, k) = (squares[j] - (*c)[j]) * changes(j, k) + 2 * overlaps[j] * images(j, k);
      }
    }
    multiply(columns, changes, as_matrix(product, m, r), 2);
    return true;
  };

  // With entries of variance σ², the expected sum of the ‖Xᵀy‖² is σ² r Σ‖y‖².
  problem.start = [=, manifold = problem.manifold](Random& random, MutablePoint x) {
    const double deviation = std::sqrt(absolute_sum(*c) / static_cast<double>(r)) / norm(*y);
    Scratch scratch;
    const Span array = scratch.vector(m * r);
    random.fill_normal(array);
    scale(deviation, array, array);
    if (!std::isnormal(deviation) || !manifold->nearest(array, x)) manifold->random_point(random, x);
  };
  return problem;
}

}  // namespace rmopt

#include <algorithm>
#include <memory>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/symmetric_input.hpp"
#include "linalg/tall.hpp"
#include "linalg/thin_product.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "models/bregman/recovery.hpp"
#include "models/sample_columns.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// C = AᵀA, held as itself, as Aᵀ with a sample in each column, or as both.
struct Covariance {
  Index n;
  Index samples;
  Buffer whole;
  Buffer factor;

  MatrixView<const double> columns() const { return as_const_matrix(factor, n, samples); }

  // out = −2 C x.
  void apply(MatrixView<const double> x, MatrixView<double> out) const {
    if (!whole.empty()) {
      multiply_by_thin(adjoint(as_const_matrix(whole, n, n)), x, out);
      return scale(-2, flat(out), flat(out));
    }
    Scratch scratch;
    const auto scores = scratch.matrix(samples, x.cols);
    cross(columns(), x, scores);
    scale(-2, flat(scores), flat(scores));
    tall_product(columns(), scores, out);
  }

  // Writes the leading eigenvectors, up to their lengths, from the smaller of AᵀA and AAᵀ. Columns beyond the number of
  // samples are left as they are.
  bool write_components(MatrixView<double> x) const {
    const Index size = whole.empty() ? samples : n;
    Buffer storage = whole.empty() ? Buffer(size * size) : Buffer(ConstSpan(whole));
    Buffer values(size);
    const auto vectors = as_matrix(storage, size, size);
    if (whole.empty()) gram(columns(), vectors);
    if (!eigendecompose(vectors, values)) return false;
    for (Index j = 0; j < std::min(size, x.cols); ++j) {
      const auto vector = vectors.columns(size - 1 - j, 1);
      whole.empty() ? multiply(columns(), vector, x.columns(j, 1)) : assign(vector, x.columns(j, 1));
    }
    return true;
  }
};

Problem empty_model(Index n, Index p, double weight) {
  Problem problem(std::make_shared<Stiefel<double>>(n, p));
  problem.is_model = true;
  if (nonnegative_number("weight", weight) > 0) problem.add_term(kWholePoint, l1_term(weight));
  return problem;
}

void set_variance(Problem& problem, const std::shared_ptr<const Covariance>& covariance, Index p) {
  const Index n = covariance->n;
  problem.objective = [=](Point x, double& cost, Span gradient) {
    Scratch scratch;
    if (gradient.empty()) gradient = scratch.vector(n * p);
    covariance->apply(as_const_matrix(x.values, n, p), as_matrix(gradient, n, p));
    cost = 0.5 * dot(x.values, gradient);
    return true;
  };
  problem.hessian = [=](Point /*x*/, ConstSpan direction, Span product) {
    covariance->apply(as_const_matrix(direction, n, p), as_matrix(product, n, p));
    return true;
  };
  problem.start = [=, manifold = problem.manifold](Random& random, MutablePoint x) {
    random.fill_normal(x.values);
    const auto components = as_matrix(x.values, n, p);
    if (!covariance->write_components(components) || !householder_qr(components)) manifold->random_point(random, x);
  };
}

}  // namespace

Problem sparse_pca(ConstSpan data, Index samples, Index n, Index p, double weight) {
  Problem problem = empty_model(n, p, weight);
  require_finite("data", data);
  const auto covariance = std::make_shared<Covariance>(Covariance{n, samples, Buffer(), Buffer(data.size())});
  const auto a = as_const_matrix(data, samples, n);
  assign(adjoint(a), as_matrix(covariance->factor, n, samples));
  if (n <= samples) {
    covariance->whole = Buffer(n * n);
    gram(a, as_matrix(covariance->whole, n, n));
  }
  set_variance(problem, covariance, p);

  problem.sample_count = samples;
  problem.scratch_size =
      padded(kGatheredSamples * n) + padded(kGatheredSamples * p) + 64 * padded(std::min(samples, n) * p);
  problem.batch_objective = [=](Point x, BasicSpan<const Index> batch, double& cost, Span gradient) {
    const double share = static_cast<double>(samples) / static_cast<double>(batch.size());
    cost = 0;
    fill(gradient, 0);
    for_sample_columns(covariance->columns(), batch, [&](auto /*some*/, MatrixView<const double> columns) {
      Scratch scratch;
      const auto scores = scratch.matrix(columns.cols, p);
      multiply(adjoint(columns), as_const_matrix(x.values, n, p), scores);
      cost -= share * squared_norm(flat(scores));
      if (!gradient.empty()) multiply(columns, scores, as_matrix(gradient, n, p), -2 * share, 1);
    });
    return true;
  };
  return problem;
}

Problem sparse_pca_of_covariance(ConstSpan covariance, Index n, Index p, double weight) {
  Problem problem = empty_model(n, p, weight);
  set_variance(problem, std::make_shared<Covariance>(Covariance{n, 0, symmetric_copy("covariance", covariance, n), {}}),
               p);
  return problem;
}

}  // namespace rmopt

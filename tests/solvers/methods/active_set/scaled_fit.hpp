#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/matrices.hpp"

namespace fixtures {

/// |Ax − b|² / 2 for 40 equations whose columns span so many decades, in no order.
struct ScaledFit {
  ScaledFit(int64_t count, double decades, uint64_t seed)
      : n(count), a(gaussian(40, n, seed)), b(gaussian(40, 1, seed + 100)), scales(n) {
    for (int64_t j = 0; j < n; ++j) {
      scales[j] = std::pow(10, decades * (static_cast<double>(7 * j % n) / static_cast<double>(n - 1) - 0.5));
      for (int64_t i = 0; i < a.rows; ++i) a(i, j) *= scales[j];
    }
  }

  Vector gradient(const Vector& x) const { return (transposed(a) * (a * Matrix(n, 1, x) - b)).values; }

  Cost cost() const {
    return [fit = *this](const double* x, double* out) {
      const Matrix residual = fit.a * Matrix(fit.n, 1, Vector(x, x + fit.n)) - fit.b;
      const Vector slope = (transposed(fit.a) * residual).values;
      std::copy(slope.begin(), slope.end(), out);
      return dot(residual.values, residual.values) / 2;
    };
  }

  Problem problem() const { return {Manifold(rmopt_manifold_euclidean, n, 1), cost()}; }

  /// Runs from the origin for as long as there is any progress, so that no stopping test has a say.
  Vector solve(const Solver& solver) const {
    solver.set("tolerance", 0.0).set("max_evaluations", 3000).start(Vector(n)).run();
    return solver.point();
  }

  int64_t n;
  Matrix a;
  Matrix b;
  Vector scales;
};

inline std::string pick_of_auto(const Problem& problem) {
  const char* name = nullptr;
  ok(rmopt_solver_get_algorithm(Solver(problem, "auto"), &name));
  return name;
}

/// What is left of a gradient entry after the best subgradient of weight · |x|.
inline double l1_residual(double x, double gradient, double weight) {
  return x != 0 ? std::abs(gradient + std::copysign(weight, x)) : std::max(std::abs(gradient) - weight, 0.0);
}

}  // namespace fixtures

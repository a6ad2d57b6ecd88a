// The experiments of He et al., and sparse PCA. Each solve runs once; the counters are the results.
#include <benchmark/benchmark.h>

#include <cmath>
#include <functional>
#include <string>

#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

struct Method {
  const char* name;
  const char* algorithm;
  int normal_correction = -1;
};

constexpr Method kMethods[] = {
    {"R-RBGD", "bregman"}, {"P-RBGD", "bregman_projection", 0}, {"P-RBGD-C", "bregman_projection", 1}};

// A `first_step` of 0 leaves the defaults; any other is that of the paper's search.
Solver solver_for(const Problem& problem, const Method& method, double first_step) {
  Solver solver(problem, method.algorithm);
  solver.set("tolerance", 1e-4).set("max_iterations", 20000);
  if (method.normal_correction >= 0) solver.set("normal_correction", method.normal_correction);
  if (first_step == 0) return solver;
  solver.set("gamma", 1.0).set("strong_convexity", 1.0).set("step_fraction", first_step);
  solver.set("line_search", "backtracking").set("contraction", 0.5);
  return solver;
}

// `make` gives a started solver, and writes the minimum if that is known.
void add_solve(const std::string& name, const std::function<Solver(double& minimum)>& make) {
  const auto solve = [=](benchmark::State& state) {
    double minimum = NAN;
    const Solver solver = make(minimum);
    for ([[maybe_unused]] const auto round : state) {
      if (solver.run() != RMOPT_CONVERGED) state.SkipWithError(solver.message().c_str());
    }
    state.counters["steps"] = solver["iterations"];
    state.counters["calls"] = solver["evaluations"];
    if (std::isnan(minimum)) state.counters["cost"] = solver["cost"];
    if (!std::isnan(minimum)) state.counters["error"] = std::abs(solver["cost"] - minimum);
    state.SetLabel(std::to_string(std::lround(solver["iterations"])) + " iterations");
  };
  benchmark::RegisterBenchmark(name.c_str(), solve)->Unit(benchmark::kMillisecond)->Iterations(1);
}

std::string sizes(int64_t rows, int64_t cols) { return std::to_string(rows) + "x" + std::to_string(cols); }

void add_kohn_sham(int64_t m, int64_t p, bool as_in_paper) {
  constexpr double kMinima[] = {284, 1944, 6229, 14389, 27674, 47334};
  for (const Method& method : kMethods) {
    const std::string name = std::string("kohn_sham/") + (as_in_paper ? "paper/" : "default/") + sizes(m, p);
    add_solve(name + "/" + method.name, [=, known = kMinima[p / 10 - 1] + 0.2937734667](double& minimum) {
      const Problem problem = Problem::model(rmopt_model_kohn_sham, m, p, 10.0);
      ok(rmopt_problem_set_reference(problem, Handle(rmopt_reference_destroy, rmopt_reference_quartic)));
      minimum = known;
      return solver_for(problem, method, as_in_paper ? 0.5 : 0).start(problem.manifold().random_point(1));
    });
  }
}

// With fewer measurements than rows, each positive one can be met and each negative one only approached by 0.
void add_sensing(int64_t m, int64_t r, const Method& method, double first_step) {
  add_solve("sensing/" + sizes(m, r) + "/" + method.name, [=](double& minimum) {
    constexpr int64_t kCount = 100;
    const Vector c = gaussian(kCount, 1, 2).values;
    const Problem problem =
        Problem::model(rmopt_model_quadratic_sensing, gaussian(m, kCount, 1).values.data(), m, kCount, c.data(), r);
    minimum = 0;
    for (const double value : c) minimum += value < 0 ? value * value / 2 : 0;
    Solver solver = solver_for(problem, method, first_step);
    if (method.name == std::string("steepest_descent")) {
      solver.set("step_rule", "adaptive").set("line_search", "backtracking").set("contraction", 0.5);
    }
    ok(rmopt_solver_start(solver.set("seed", 3), nullptr, 0));
    return solver;
  });
}

// Gaussian data whose columns have mean 0 and norm 1.
void add_sparse_pca(const char* algorithm, uint64_t seed) {
  add_solve(std::string("sparse_pca/") + algorithm + "/" + std::to_string(seed), [=](double& /*minimum*/) {
    Matrix a = gaussian(50, 1000, seed);
    for (int64_t j = 0; j < a.cols; ++j) {
      double sum = 0;
      double square = 0;
      for (int64_t i = 0; i < a.rows; ++i) sum += a(i, j);
      for (int64_t i = 0; i < a.rows; ++i) square += std::pow(a(i, j) -= sum / 50, 2);
      for (int64_t i = 0; i < a.rows; ++i) a(i, j) /= std::sqrt(square);
    }
    const Solver solver(Problem::model(rmopt_model_sparse_pca, a.values.data(), 50, 1000, 10, 0.5), algorithm);
    ok(rmopt_solver_start(solver.set("tolerance", 1e-2), nullptr, 0));
    return solver;
  });
}

}  // namespace

int main(int argc, char** argv) {
  for (const int64_t m : {500, 1000, 1500, 2000, 2500, 3000}) add_kohn_sham(m, 50, false);
  for (const int64_t p : {10, 20, 30, 40, 50, 60}) add_kohn_sham(5000, p, false);
  add_kohn_sham(500, 50, true);
  for (const int64_t p : {10, 20, 30}) add_kohn_sham(5000, p, true);
  for (const int64_t m : {500, 1000, 2000, 4000}) {
    for (const int64_t r : {10, 20, 40}) {
      add_sensing(m, r, kMethods[1], 0.1);
      add_sensing(m, r, {"steepest_descent", "gradient_descent"}, 0);
      add_sensing(m, r, {"bregman", "bregman"}, 0);
      add_sensing(m, r, {"gradient_descent", "gradient_descent"}, 0);
    }
  }
  for (const char* algorithm : {"proximal_gradient", "bregman"}) {
    for (const uint64_t seed : {1, 2, 3, 4, 5}) add_sparse_pca(algorithm, seed);
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}

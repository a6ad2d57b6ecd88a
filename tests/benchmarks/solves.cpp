// Whole solves through the C API, with the share of the time that goes to the callbacks.
#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

void add_solve(const std::string& name, const std::function<Problem()>& make, const char* algorithm, double tolerance,
               int threads = 1) {
  const auto solve = [=](benchmark::State& state) {
    const Problem problem = make();
    const Vector start = problem.manifold().random_point(1);
    const Solver solver(problem, algorithm);
    solver.set("tolerance", tolerance).set("threads", threads);
    for ([[maybe_unused]] const auto round : state) {
      if (solver.start(start).run() != RMOPT_CONVERGED) state.SkipWithError(solver.message().c_str());
    }
    state.counters["steps"] = solver["iterations"];
    state.counters["calls"] = solver["evaluations"] + solver["hessian_products"];
    state.counters["callback_share"] = solver["callback_seconds"] / solver["seconds"];
  };
  benchmark::RegisterBenchmark((name + "/" + algorithm).c_str(), solve)->Unit(benchmark::kMillisecond)->UseRealTime();
}

std::function<Problem()> kohn_sham(int64_t m, int64_t p) {
  return [=] { return Problem::model(rmopt_model_kohn_sham, m, p, 10.0); };
}

Problem eigenspace() {
  const Matrix a = gaussian(1000, 1000, 1);
  return Problem::model(rmopt_model_eigenspace, (0.5 * (a + transposed(a))).values.data(), 1000, 10);
}

Problem rayleigh_quotient() {
  const Matrix a = gaussian(10, 10, 1);
  return {Manifold(rmopt_manifold_sphere, 10), trace_cost(a + transposed(a), 1)};
}

}  // namespace

int main(int argc, char** argv) {
  for (const char* algorithm : {"lbfgs", "trust_region", "conjugate_gradient", "gradient_descent"}) {
    add_solve("kohn_sham_500x50", kohn_sham(500, 50), algorithm, 1e-4);
    add_solve("kohn_sham_5000x20", kohn_sham(5000, 20), algorithm, 1e-4);
    add_solve("kohn_sham_5000x10", kohn_sham(5000, 10), algorithm, 1e-8);
    add_solve("eigenspace_1000x10", eigenspace, algorithm, 1e-5);
    add_solve("sphere_10", rayleigh_quotient, algorithm, 1e-6);
  }
  for (const int threads : {1, 2}) {
    for (const int64_t rows : {1000, 2000, 5000, 20000, 100000}) {
      add_solve("threads_" + std::to_string(threads) + "/kohn_sham_" + std::to_string(rows) + "x20",
                kohn_sham(rows, 20), "lbfgs", 1e-4, threads);
    }
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}

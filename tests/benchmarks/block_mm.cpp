// The experiments of Li, Balzano, Needell and Lyu, as the tables of docs/papers/block_mm.md. It counts sweeps, and so
// gives the same figures on a busy machine.
#include <algorithm>
#include <cstdio>

#include "papers/block_mm/instances.hpp"

namespace {

using namespace instances;

double median(Vector values) {
  std::sort(values.begin(), values.end());
  return values.empty() ? NAN : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

void tracking_row(const char* title, const char* algorithm, double lambda) {
  Vector errors;
  Vector iterations;
  int converged = 0;
  for (int64_t seed = 0; seed < 50; ++seed) {
    const Tracking instance(seed);
    const Solver solver(instance.problem(), algorithm);
    if (lambda > 0) solver.set("lambda", lambda);
    converged += solver.run() == RMOPT_CONVERGED ? 1 : 0;
    errors.push_back(instance.error(solver.point()));
    iterations.push_back(solver["iterations"]);
  }
  std::printf("| %s | %.3f | %.3f | %d | %.0f |\n", title, median(errors),
              *std::max_element(errors.begin(), errors.end()), converged, median(iterations));
}

void subspace_tracking() {
  std::puts("| method | median error | largest error | converged | median iterations |\n|---|---|---|---|---|");
  tracking_row("`block_mm`", "block_mm", 0);
  tracking_row("`block_mm`, `lambda` 10", "block_mm", 10);
  tracking_row("`lbfgs`", "lbfgs", 0);
}

// The weight of the paper's (42) is half the library's.
void cp_row(const char* title, int64_t rank, int64_t kind, bool has_own_start) {
  constexpr int kRuns = 100;
  std::printf("| %s | %s |", title, has_own_start ? "the model's" : "random point");
  for (const auto& [lambda, decay] : {std::pair{0.0, 1.0}, {0.2, 1.0}, {0.2, 0.5}}) {
    Vector sweeps;
    for (int run = 0; run < kRuns; ++run) {
      const Cp instance({30, 20, 10}, rank, kind, run / 10);
      const Solver solver(instance.problem(), "block_mm");
      solver.set("lambda", lambda).set("lambda_decay", decay).set("seed", run);
      solver.set("tolerance", 0.0).set("max_iterations", 1000);
      if (!has_own_start) solver.start(instance.problem().manifold().random_point(run));
      const double target = std::pow(1e-12 * norm(instance.tensor), 2);
      while (solver.step() == RMOPT_RUNNING && solver["cost"] > target) {
      }
      if (instance.error(solver.point()) <= 1.001e-12) sweeps.push_back(solver["iterations"]);
    }
    std::printf(" %zu (%.0f) |", sweeps.size(), median(sweeps));
  }
  std::puts("");
}

void cp_decomposition() {
  std::puts("\n| first factor | start | ALS | constant | halving |\n|---|---|---|---|---|");
  for (const bool has_own_start : {false, true}) {
    cp_row("Euclidean, R = 3", 3, RMOPT_FACTOR_EUCLIDEAN, has_own_start);
    cp_row("Stiefel, R = 3", 3, RMOPT_FACTOR_STIEFEL, has_own_start);
    cp_row("rank 5, R = 10", 10, 5, has_own_start);
  }
}

void robust_pca_row(int64_t size, int64_t rank, double share, double outlier) {
  const RobustPca instance(size, size, rank, share, outlier, 0);
  const Solver solver(instance.problem(), "block_mm");
  const int32_t reason = solver.set("max_iterations", 1000).run();
  std::printf("| %.0f | %.0f | %g%% | %g | %.1e | %.0f%s |\n", static_cast<double>(size), static_cast<double>(rank),
              100 * share, outlier, instance.error(solver.point()), solver["iterations"],
              reason == RMOPT_CONVERGED ? "" : ", not converged");
}

void robust_pca() {
  std::puts("\n| size | rank | outliers | up to | relative error of L | sweeps |\n|---|---|---|---|---|---|");
  for (const double outlier : {2.0, 20.0, 1000.0}) robust_pca_row(200, 5, 0.05, outlier);
  robust_pca_row(200, 5, 0.3, 20);
  robust_pca_row(200, 20, 0.1, 20);
  robust_pca_row(1000, 10, 0.05, 20);
}

}  // namespace

int main() {
  subspace_tracking();
  cp_decomposition();
  robust_pca();
}

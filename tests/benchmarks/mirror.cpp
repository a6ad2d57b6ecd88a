// Tables 1 and 2 of Jiang, Shi and Tan, and the wide problem that their block method is meant for.
//
//   benchmark_mirror eigenvalues|eigenvalues_script|procrustes|procrustes_script [n [runs [methods]]]
//   benchmark_mirror wide [threads [iterations]]
//
// "_script" follows the authors' published scripts where they differ from the text. `methods` is how many of the four
// to run, counted from the first.
#include <cblas.h>
#include <lapacke.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <numeric>
#include <random>
#include <stdexcept>

#include "fixtures/matrices.hpp"
#include "linalg/thin_product.hpp"

namespace {

using namespace fixtures;

constexpr int kColumns = 10;

struct Instance {
  Problem problem;
  std::function<double(const Solver&)> error;
  double step_tolerance = 1e-5;
  double cost_tolerance = 1e-8;
};

struct Method {
  const char* algorithm;
  /// The first step of every search, as in the paper; 0 for the library's default steps.
  double step;
};

constexpr Method kMethods[] = {
    {"curvilinear", 0}, {"curvilinear", 1e-3}, {"stochastic_curvilinear", 1e-2}, {"stochastic_curvilinear", 0}};

// −tr(XᵀNᵀNX) for a Gaussian N, on the Stiefel manifold as in the paper. The authors' script halves the cost, and
// stops on changes relative to √n and to the cost.
Instance eigenvalues(int n, int p, bool follows_script, int seed) {
  const auto a = std::make_shared<Matrix>(n, n);  // The Hessian.
  cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, n, n, follows_script ? -1 : -2, gaussian(n, n, seed).values.data(),
              n, 0, a->values.data(), n);
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < j; ++i) (*a)(j, i) = (*a)(i, j);
  }
  Vector values(n);
  if (LAPACKE_dsyev_2stage(LAPACK_COL_MAJOR, 'N', 'U', n, Vector(a->values).data(), n, values.data()) != 0) {
    throw std::runtime_error("LAPACK found no eigenvalues");
  }
  const Cost cost = [a, n, p](const double* x, double* gradient) {
    const rmopt::MatrixView<const double> hessian{a->values.data(), n, n, n};
    rmopt::multiply_by_thin(rmopt::adjoint(hessian), {x, n, p, n}, {gradient, n, p, n});
    return cblas_ddot(n * p, x, 1, gradient, 1) / 2;
  };
  const double least = std::accumulate(values.begin(), values.begin() + p, 0.0) / 2;
  Instance instance{Problem(Manifold(rmopt_manifold_stiefel, n, p), cost),
                    [least](const Solver& solver) { return 1 - solver["cost"] / least; }};
  if (follows_script) {
    instance.step_tolerance *= std::sqrt(n);
    instance.cost_tolerance *= 1 - least;
  }
  return instance;
}

// ‖AX − AX*‖², for an A with entries uniform on (0, 1). The authors' published script divides A by √n, and takes the
// square of the residual's spectral norm for the error.
Instance procrustes(int n, bool follows_script, int seed) {
  const double largest = follows_script ? 1 / std::sqrt(n) : 1;
  Matrix a(n, n);
  std::mt19937_64 random(seed);
  for (double& entry : a.values) entry = largest * std::ldexp(static_cast<double>(random() >> 11U), -53);
  const Matrix b = a * Matrix(n, kColumns, Manifold(rmopt_manifold_stiefel, n, kColumns).random_point(100 + seed));
  const Problem problem = Problem::model(rmopt_model_procrustes, a.values.data(), b.values.data(), n, n, kColumns);
  if (!follows_script) return {problem, [](const Solver& solver) { return solver["cost"]; }};
  return {problem, [a = std::move(a), b, n](const Solver& solver) {
            const Matrix residual = a * Matrix(n, kColumns, solver.point()) - b;
            return eigen(transposed(residual) * residual).values[0];
          }};
}

// The means of some runs.
struct Row {
  void add_run(const Instance& instance, const Solver& solver, int seed, int runs) {
    solver.set("seed", seed).start(instance.problem.manifold().random_point(seed));
    const std::clock_t cpu_start = std::clock();
    const auto start = std::chrono::steady_clock::now();
    at_limit += solver.run() == RMOPT_MAX_ITERATIONS ? 1 : 0;
    seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / runs;
    cpu_seconds += static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC / runs;
    iterations += solver["iterations"] / runs;
    evaluations += solver["evaluations"] / runs;
    error += instance.error(solver) / runs;
    drift = std::max(drift, solver["feasibility"]);
  }

  static void print_heading() {
    std::printf("%-23s %-8s %10s %11s %8s %9s %9s %8s %8s\n", "algorithm", "steps", "iterations", "evaluations",
                "at limit", "error", "|X'X-I|", "seconds", "CPU");
  }

  void print(const Method& method) const {
    std::printf("%-23s %-8s %10.0f %11.0f %8d %9.2e %9.1e %8.2f %8.2f\n", method.algorithm,
                method.step > 0 ? "paper" : "default", iterations, evaluations, at_limit, error, drift, seconds,
                cpu_seconds);
    std::fflush(stdout);
  }

  double iterations = 0;
  double evaluations = 0;
  int at_limit = 0;
  double error = 0;
  double drift = 0;
  double seconds = 0;
  double cpu_seconds = 0;
};

Solver with_stopping_rules_of_paper(const Instance& instance, const Method& method) {
  const Solver solver(instance.problem, method.algorithm);
  solver.set("threads", 1).set("max_iterations", 2000).set("tolerance", 1e-5);
  solver.set("step_tolerance", instance.step_tolerance).set("cost_tolerance", instance.cost_tolerance);
  if (method.step == 0) return solver;
  solver.set("step_rule", "fixed").set("step_size", method.step).set("contraction", 0.1);
  if (std::string(method.algorithm) == "stochastic_curvilinear") solver.set("unbiased", 0);
  return solver;
}

void table(const std::function<Instance(int seed)>& make, int runs, int methods) {
  std::vector<Row> rows(methods);
  for (int seed = 1; seed <= runs; ++seed) {
    const Instance instance = make(seed);
    for (size_t k = 0; k < rows.size(); ++k) {
      rows[k].add_run(instance, with_stopping_rules_of_paper(instance, kMethods[k]), seed, runs);
    }
  }
  for (size_t k = 0; k < rows.size(); ++k) rows[k].print(kMethods[k]);
}

void wide(int threads, int iterations) {
  const Instance instance = eigenvalues(1200, 600, false, 1);
  for (const Method& method : kMethods) {
    if (method.step > 0) continue;
    const Solver solver(instance.problem, method.algorithm);
    Row row;
    row.add_run(instance, solver.set("threads", threads).set("max_iterations", iterations).set("tolerance", 0.0), 1, 1);
    row.print(method);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string name = argc > 1 ? argv[1] : "";
  const auto argument = [&](int k, int otherwise) {
    return argc > k ? static_cast<int>(std::strtol(argv[k], nullptr, 10)) : otherwise;
  };
  const int size = argument(2, name == "wide" ? 1 : 1000);
  const int count = argument(3, name == "wide" ? 20 : 1);
  const int methods = argument(4, std::size(kMethods));
  const bool is_eigenvalues = name == "eigenvalues" || name == "eigenvalues_script";
  const bool is_procrustes = name == "procrustes" || name == "procrustes_script";
  const bool follows_script = name.ends_with("_script");
  if (!(is_eigenvalues || is_procrustes || name == "wide") || size < (name == "wide" ? 1 : kColumns) || count < 1 ||
      methods < 1 || methods > std::ssize(kMethods)) {
    std::fprintf(stderr,
                 "usage: %s eigenvalues|eigenvalues_script|procrustes|procrustes_script [n [runs [methods]]]\n"
                 "       %s wide [threads [iterations]]\n",
                 argv[0], argv[0]);
    return 2;
  }
  Row::print_heading();
  if (name == "wide") wide(size, count);
  if (is_eigenvalues)
    table([&](int seed) { return eigenvalues(size, kColumns, follows_script, seed); }, count, methods);
  if (is_procrustes) table([&](int seed) { return procrustes(size, follows_script, seed); }, count, methods);
}

// Tables 1 to 5 of Chen and Fukuda: benchmark_conditional_gradient [table [n [starts]]], where 0 is all.
// Each cell is the mean over the starts, ten by default, of the iterations and of the final cost less the lowest that
// any run of its row reached.
#include <cblas.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

struct Row {
  int table;
  int n;
  int p;
  double weight;
  bool is_accelerated = false;
};

// A problem that the paper has in two tables stands here in the first.
constexpr Row kRows[] = {
    {1, 10, 1, 0.1},        {1, 100, 1, 0.1},       {1, 1000, 1, 0.1},       {2, 500, 1, 0.1},
    {2, 500, 1, 0.3},       {2, 500, 1, 0.5},       {2, 500, 1, 1},          {3, 10, 1, 0.1, true},
    {3, 100, 1, 0.1, true}, {3, 500, 1, 0.1, true}, {3, 1000, 1, 0.1, true}, {3, 2000, 1, 0.1, true},
    {3, 2000, 1, 0.1},      {4, 100, 10, 0.1},      {4, 200, 10, 0.1},       {4, 500, 10, 0.1},
    {4, 1000, 10, 0.1},     {5, 200, 10, 0.3},      {5, 200, 10, 0.5},       {5, 200, 10, 1},
};

// AᵀA, where A has columns of variance 1. The paper draws a symmetric matrix for Stiefel.
Matrix covariance_of(const Row& row) {
  const int n = row.n;
  const Matrix drawn = gaussian(n, n, 1);
  const Matrix a = standardised(row.p > 1 ? drawn + transposed(drawn) : drawn, std::sqrt(n));
  Matrix covariance(n, n);
  cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, n, n, n, 1, a.values.data(), n, a.values.data(), n, 0,
              covariance.values.data(), n);
  return covariance;
}

Problem sparse_pca(const Row& row, const Matrix& covariance) {
  const Cost cost = [n = row.n, p = row.p, c = covariance.values.data()](const double* x, double* gradient) {
    if (p == 1) {
      cblas_dsymv(CblasColMajor, CblasUpper, n, -2, c, n, x, 1, 0, gradient, 1);
    } else {
      cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, p, n, -2, c, n, x, n, 0, gradient, n);
    }
    return cblas_ddot(n * p, x, 1, gradient, 1) / 2;
  };
  const Manifold manifold =
      row.p == 1 ? Manifold(rmopt_manifold_sphere, row.n) : Manifold(rmopt_manifold_stiefel, row.n, row.p);
  return with_l1(row.weight,
                 Problem(Manifold(rmopt_manifold_with_retraction, manifold, row.p == 1 ? "exp" : "polar"), cost));
}

// The paper also stops when the cost has changed by less than 1e-4: over five iterations on the sphere, and one on
// Stiefel.
void run_as_printed(const Solver& solver, int64_t window) {
  Vector costs{solver["cost"]};
  while (solver.step() == RMOPT_RUNNING) {
    costs.push_back(solver["cost"]);
    if (size_of(costs) > window && std::abs(costs.back() - costs.end()[-1 - window]) < 1e-4) return;
  }
}

struct Cell {
  double iterations = 0;
  double cost = 0;
  double lowest = HUGE_VAL;
};

// Without a rule, the default options.
Cell measure(const Row& row, const Problem& problem, const char* rule, double lipschitz, int starts) {
  const Solver solver(problem, row.is_accelerated ? "accelerated_conditional_gradient" : "conditional_gradient");
  solver.set("threads", 1).set("max_iterations", 3000);
  if (rule != nullptr) {
    solver.set("step_rule", rule).set("safeguard", 0).set("gap_tolerance", 1e-4).set("tolerance", 0.0);
    solver.set("contraction", 0.5).set("lipschitz", lipschitz);
  }
  Cell cell;
  for (int seed = 1; seed <= starts; ++seed) {
    solver.set("seed", 100 + seed).start({});
    rule != nullptr ? run_as_printed(solver, row.p == 1 ? 5 : 1) : static_cast<void>(solver.run());
    cell.iterations += solver["iterations"] / starts;
    cell.cost += solver["cost"] / starts;
    cell.lowest = std::min(cell.lowest, solver["cost"]);
  }
  return cell;
}

void print(const Row& row, int starts) {
  const Matrix covariance = covariance_of(row);
  const Problem problem = sparse_pca(row, covariance);
  const double lipschitz = 2 * eigen(covariance).values[0];
  std::vector<Cell> cells;
  for (const char* rule : {"armijo", "adaptive", "diminishing"})
    cells.push_back(measure(row, problem, rule, lipschitz, starts));
  // On Stiefel the default tolerance is beyond the iteration limit.
  if (row.p == 1) cells.push_back(measure(row, problem, nullptr, lipschitz, starts));
  const double lowest = std::ranges::min(cells, {}, &Cell::lowest).lowest;
  std::printf("%5d %5d %3d %6.1f %8s %12.3f", row.table, row.n, row.p, row.weight, row.is_accelerated ? "yes" : "no",
              lowest);
  for (const Cell& cell : cells) std::printf(" %8.1f %8.1e", cell.iterations, cell.cost - lowest);
  std::printf("\n");
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const int table = argc > 1 ? std::atoi(argv[1]) : 0;
  const int n = argc > 2 ? std::atoi(argv[2]) : 0;
  const int starts = argc > 3 ? std::max(std::atoi(argv[3]), 1) : 10;
  std::printf("table     n   p weight momentum  lowest cost %17s %17s %17s %17s\n", "armijo", "adaptive", "diminishing",
              "defaults");
  for (const Row& row : kRows) {
    if ((table == 0 || row.table == table) && (n == 0 || row.n == n)) print(row, starts);
  }
}

// Each kernel beside the BLAS or LAPACK calls that it replaces. The two take turns, and the counter "speedup" is the
// ratio of their median times. "used" is 1 where the library picks its own kernel.
#include <benchmark/benchmark.h>
#include <cblas.h>

#include <algorithm>
#include <vector>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "linalg/pairs.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "problem/meter.hpp"
#include "support/random.hpp"

namespace {

using namespace rmopt;

struct Operands {
  explicit Operands(const benchmark::State& state)
      : n(static_cast<int>(state.range(0))),
        p(static_cast<int>(state.range(1))),
        values(3 * padded(n * p) + 2 * p * p) {
    Random(1).fill_normal(values);
    a = as_matrix(values, n, p);
    b = as_matrix(values.part(padded(n * p), n * p), n, p);
    c = as_matrix(values.part(2 * padded(n * p), n * p), n, p);
    small = as_matrix(values.part(3 * padded(n * p), p * p), p, p);
    identity = as_matrix(values.part(3 * padded(n * p) + p * p, p * p), p, p);
    set_identity(identity);
    Workspace::current().reserve(8 * n * p + 65536);
  }

  int n;
  int p;
  Buffer values;
  MatrixView<double> a, b, c, small, identity;
};

void race(benchmark::State& state, bool used, FunctionRef<void()> kernel, FunctionRef<void()> blas) {
  const Index repeats = 1 + 20000 / (state.range(0) * state.range(1));
  const auto seconds = [&](FunctionRef<void()> work) {
    const double start = now();
    for (Index k = 0; k < repeats; ++k) work();
    return (now() - start) / static_cast<double>(repeats);
  };
  std::vector<double> ours;
  std::vector<double> theirs;
  for ([[maybe_unused]] const auto round : state) {
    ours.push_back(seconds(kernel));
    theirs.push_back(seconds(blas));
  }
  std::sort(ours.begin(), ours.end());
  std::sort(theirs.begin(), theirs.end());
  state.counters["kernel_us"] = 1e6 * ours[ours.size() / 2];
  state.counters["speedup"] = theirs[theirs.size() / 2] / ours[ours.size() / 2];
  state.counters["used"] = used ? 1 : 0;
}

void cross_against_dgemm(benchmark::State& state) {
  const Operands x(state);
  const auto kernel = [&] {
    set_identity(x.small, 0);
    kernels().cross(x.a, x.b, false, x.small);
  };
  race(state, kernels_win(Tall::kCross, x.n, x.p, x.p), kernel, [&] { multiply(adjoint(x.a), x.b, x.small); });
}

void gram_against_dsyrk(benchmark::State& state) {
  const Operands x(state);
  const auto kernel = [&] {
    set_identity(x.small, 0);
    kernels().cross(x.a, x.a, true, x.small);
  };
  race(state, kernels_win(Tall::kGram, x.n, x.p, x.p), kernel,
       [&] { cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, x.p, x.n, 1, x.a.data, x.n, 0, x.small.data, x.p); });
}

void product_against_dgemm(benchmark::State& state) {
  const Operands x(state);
  const auto blas = [&] {
    cblas_dcopy(x.n * x.p, x.b.data, 1, x.c.data, 1);
    multiply(x.a, x.small, x.c, 1, 1);
  };
  const auto kernel = [&] { kernels().multiply_add(x.a, x.small, x.b, false, x.c); };
  race(state, kernels_win(Tall::kProduct, x.n, x.p, x.p), kernel, blas);
}

void triangle_against_dtrmm(benchmark::State& state) {
  const Operands x(state);
  const auto blas = [&] {
    cblas_dtrmm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, x.n, x.p, 1, x.identity.data, x.p,
                x.a.data, x.n);
  };
  const auto kernel = [&] { kernels().multiply_add(x.a, x.identity, {}, true, x.a); };
  race(state, kernels_win(Tall::kTriangle, x.n, x.p, x.p), kernel, blas);
}

void cholesky_qr_against_householder(benchmark::State& state) {
  const Operands x(state);
  benchmark::DoNotOptimize(orthonormalise(x.a));
  const auto lapack = [&] {
    combine(1, flat(x.a), 1e-3, flat(x.b), flat(x.c));
    benchmark::DoNotOptimize(householder_qr(x.c));
  };
  const auto kernel = [&] { benchmark::DoNotOptimize(orthonormal_step(x.a, 1e-3, x.b, x.c)); };
  race(state, true, kernel, lapack);
}

// The passes of one iteration with four pairs, against the two-loop recursion on level 1 BLAS.
void lbfgs_against_two_loops(benchmark::State& state) {
  constexpr Index kSlots = 4;
  const Operands x(state);
  const int size = x.n * x.p;
  Pairs pairs(size, kSlots);
  Buffer stored(2 * kSlots * size);
  Buffer products(4 * kSlots);
  const Buffer weights(2 * kSlots);
  const Pairs::Change change{flat(x.a), flat(x.b)};
  for (Index k = 0; k < kSlots; ++k) pairs.replace(k, change, change, change, products.part(0, 4 * k + 4));
  const auto kernel = [&] {
    pairs.replace(0, change, change, change, products);
    pairs.combine(-1, flat(x.a), flat(x.a), weights, flat(x.c));
  };
  const auto blas = [&] {
    for (double* column : {stored.data(), stored.data() + size}) {
      cblas_dcopy(size, x.a.data, 1, column, 1);
      cblas_daxpy(size, -1, x.b.data, 1, column, 1);
      benchmark::DoNotOptimize(cblas_ddot(size, column, 1, stored.data(), 1));
    }
    cblas_dcopy(size, x.a.data, 1, x.c.data, 1);
    for (Index k = 0; k < 2 * kSlots; ++k) {
      benchmark::DoNotOptimize(cblas_ddot(size, stored.data() + k * size, 1, x.c.data, 1));
      cblas_daxpy(size, 1e-9, stored.data() + (k ^ 1) * size, 1, x.c.data, 1);
    }
    benchmark::DoNotOptimize(cblas_ddot(size, x.a.data, 1, x.c.data, 1) + cblas_ddot(size, x.c.data, 1, x.c.data, 1));
  };
  race(state, true, kernel, blas);
}

void sizes(benchmark::internal::Benchmark* run) {
  run->MinTime(0.02);
  for (const int n : {8, 32, 128, 500, 5000, 50000}) {
    for (const int p : {2, 5, 10, 20, 32, 50, 64, 128}) {
      if (p <= n) run->Args({n, p});
    }
  }
}

BENCHMARK(cross_against_dgemm)->Apply(sizes);
BENCHMARK(gram_against_dsyrk)->Apply(sizes);
BENCHMARK(product_against_dgemm)->Apply(sizes);
BENCHMARK(triangle_against_dtrmm)->Apply(sizes);
BENCHMARK(cholesky_qr_against_householder)->Apply(sizes);
BENCHMARK(lbfgs_against_two_loops)->Apply(sizes);

}  // namespace

BENCHMARK_MAIN();

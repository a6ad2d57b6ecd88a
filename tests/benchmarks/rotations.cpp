// How time and memory grow with k on SO(3)ᵏ: rotation averaging, started about 12 degrees from the truth. Camera i is
// measured against i + 1, 2i + 1 and 3i + 1, which keeps the graph well connected at any size. Each solve has a process
// of its own, so that its peak memory is its own.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <ctime>

#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

struct Measurement {
  int64_t from;
  int64_t to;
  double rotation[9];
};

std::vector<Measurement> measure(const Vector& truth) {
  const int64_t count = size_of(truth) / 9;
  std::vector<Measurement> all(3 * count);
  for (int64_t e = 0; e < 3 * count; ++e) {
    Measurement& m = all[e];
    m.from = 9 * (e / 3);
    m.to = 9 * (((e % 3 + 1) * (e / 3) + 1) % count);
    for (int k = 0; k < 27; ++k) m.rotation[k / 3] += truth[m.from + k % 9] * truth[m.to + k % 3 + 3 * (k / 9)];
  }
  return all;
}

// The sum of ‖Rⱼ − Rᵢ M‖².
double misfit(const std::vector<Measurement>& all, const double* r, double* gradient) {
  double cost = 0;
  for (const Measurement& m : all) {
    for (int j = 0; j < 3; ++j) {
      for (int i = 0; i < 3; ++i) {
        double error = r[m.to + i + 3 * j];
        for (int k = 0; k < 3; ++k) error -= r[m.from + i + 3 * k] * m.rotation[k + 3 * j];
        cost += error * error;
        if (gradient == nullptr) continue;
        gradient[m.to + i + 3 * j] += 2 * error;
        for (int k = 0; k < 3; ++k) gradient[m.from + i + 3 * k] -= 2 * error * m.rotation[k + 3 * j];
      }
    }
  }
  return cost;
}

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

bool solve(int64_t count, const char* algorithm) {
  const double megabytes_before = peak_megabytes();
  const Manifold cameras(rmopt_manifold_power, Manifold(rmopt_manifold_rotations, 3), count);
  const Vector truth = cameras.random_point(1);
  const std::vector<Measurement> measurements = measure(truth);
  const double root = std::sqrt(static_cast<double>(count));
  const Vector start = cameras.apply(rmopt_manifold_exp, truth, scaled(0.3 * root, cameras.random_tangent(truth, 2)));

  double callback_seconds = 0;
  const Problem problem(cameras);
  problem.set_objective([&](const double* r, double* cost, double* gradient) {
    const double before = cpu_seconds();
    *cost = misfit(measurements, r, gradient);
    callback_seconds += cpu_seconds() - before;
    return RMOPT_CONTINUE;
  });
  const double before = cpu_seconds();
  const Solver solver(problem, algorithm);
  const int32_t stop = solver.set("tolerance", 1e-8 * root).set("threads", 1).start(start).run();
  const double seconds = cpu_seconds() - before;
  std::printf("%-20s %7lld %6.0f %6.0f %9.3f %9.3f %7.1f %9.1e\n", algorithm, static_cast<long long>(count),
              solver["iterations"], solver["evaluations"], seconds, seconds - callback_seconds,
              peak_megabytes() - megabytes_before, solver["cost"]);
  return stop == RMOPT_CONVERGED && solver["cost"] < 1e-14 * static_cast<double>(count);
}

}  // namespace

int main() {
  std::printf("%-20s %7s %6s %6s %9s %9s %7s %9s\n", "algorithm", "k", "steps", "calls", "CPU s", "in rmopt", "MB",
              "cost");
  for (const char* algorithm : {"lbfgs", "conjugate_gradient"}) {
    for (const int64_t count : {10000, 100000}) {
      std::fflush(stdout);
      const pid_t child = fork();
      if (child == 0) return solve(count, algorithm) ? 0 : 1;
      int status = 1;
      if (child < 0 || waitpid(child, &status, 0) != child || status != 0) return 1;
    }
  }
}

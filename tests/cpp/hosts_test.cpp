#include <pthread.h>

#include <thread>

#include "expectations.hpp"

namespace {

TEST(Hosts, AThreadMayEndInsideALambda) {
  int calls = 0;
  const auto cost = [&](rmopt::ConstSpan x, rmopt::Span gradient) {
    if (++calls == 3) pthread_exit(nullptr);
    return rayleigh(x, gradient);
  };
  rmopt::Solver solver(rmopt::Problem(rmopt::manifolds::sphere(3), cost), "lbfgs");
  std::thread([&] { solver.run(); }).join();
  EXPECT_EQ(calls, 3);
  EXPECT_EQ(solver.run(), rmopt::StopReason::kConverged);
}

}  // namespace

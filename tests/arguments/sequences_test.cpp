// Random sequences of calls keep the rules of the C API. With RMOPT_PRINT_CALLS set, each call is printed.
#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <random>

#include "arguments/driver.hpp"
#include "arguments/functions.hpp"

namespace {

using namespace arguments;

TEST(RandomCalls, BreakNoRuleAndReachEveryFunction) {
  constexpr int kSequences = 600;
  const bool prints = std::getenv("RMOPT_PRINT_CALLS") != nullptr;
  std::map<const Function*, int> successes;
  const Observer observe = [&](const Call& call, const Outcome* outcome) {
    if (prints) print_call(call, outcome);
    if (outcome != nullptr && outcome->status == RMOPT_OK) ++successes[&call.function];
  };
  for (int seed = 0; seed < kSequences; ++seed) {
    if (prints) std::fprintf(stderr, "seed %d\n", seed);
    std::mt19937 random(seed);
    std::vector<uint8_t> bytes(800);
    for (uint8_t& byte : bytes) byte = static_cast<uint8_t>(random());
    EXPECT_EQ(drive({bytes.data(), bytes.size()}, observe), "") << "seed " << seed;
  }
  for (const Function& function : functions()) EXPECT_GT(successes[&function], 0) << function.name;
  EXPECT_GT(successes[&function_named("rmopt_solver_run")], kSequences / 4);
}

}  // namespace

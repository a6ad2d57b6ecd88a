// The driver of sequences_test.cpp under libFuzzer. Configure with Clang and
// -DRMOPT_SANITIZE=address,undefined,fuzzer-no-link, and run
//
//   tests/fuzz_arguments -max_len=1000 -len_control=0 -entropic=0 -timeout=20 -max_total_time=300
//
// The entropic schedule would take most of the time. With RMOPT_PRINT_CALLS set, it prints each call of the input files
// that it is given.
#include <cstdio>
#include <cstdlib>

#include "arguments/driver.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, std::size_t size) {
  static const bool prints = std::getenv("RMOPT_PRINT_CALLS") != nullptr;
  const std::string broken_rule = arguments::drive({bytes, size}, [](const auto& call, const auto* outcome) {
    if (prints) arguments::print_call(call, outcome);
  });
  if (broken_rule.empty()) return 0;
  std::fprintf(stderr, "broken rule: %s\n", broken_rule.c_str());
  std::abort();
}

#include "linalg/kernels/kernel_set.hpp"

#include <cstdlib>
#include <string_view>

namespace rmopt {

extern const KernelSet kBaselineKernels;
extern const KernelSet kAvx2Kernels;
extern const KernelSet kAvx512Kernels;

namespace {

const KernelSet& choose_kernels() {
#ifdef RMOPT_X86_KERNELS
  const char* variable = std::getenv("RMOPT_KERNELS");
  const std::string_view forced = variable != nullptr ? variable : "";
  if (forced == "baseline" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return kBaselineKernels;
  }
  return forced == "avx2" || !__builtin_cpu_supports("avx512f") ? kAvx2Kernels : kAvx512Kernels;
#else
  return kBaselineKernels;
#endif
}

}  // namespace

const KernelSet& kernels() {
  static const KernelSet& chosen = choose_kernels();
  return chosen;
}

}  // namespace rmopt

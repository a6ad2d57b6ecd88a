#include "support/floating_point.hpp"

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "rmopt needs IEEE arithmetic, with NaN and infinity; compile it without -ffast-math, -Ofast or any part of them"
#endif

namespace rmopt {

#ifdef __x86_64__
namespace {

// OpenBLAS takes norms on the x87 unit, which has modes and flags of its own.
std::uint16_t x87_modes() {
  std::uint16_t word = 0;
  asm volatile("fnstcw %0" : "=m"(word));
  return word;
}

bool has_x87_flags() {
  std::uint16_t word = 0;
  asm volatile("fnstsw %0" : "=a"(word));
  return (word & FE_ALL_EXCEPT) != 0;
}

}  // namespace
#endif

// On x86-64 the functions of <cfenv> take longer than a small objective. Most hosts have the library's modes already,
// and then only the flags need keeping.
void HostArithmetic::suspend() {
#ifdef __x86_64__
  constexpr std::uint32_t kSseFlags = 0x3f;
  constexpr std::uint32_t kSseDefault = 0x1f80;
  constexpr std::uint16_t kX87Default = 0x37f;
  had_x87_flags_ = has_x87_flags();
  sse_state_ = __builtin_ia32_stmxcsr();
  is_saved_whole_ = (sse_state_ & ~kSseFlags) != kSseDefault || x87_modes() != kX87Default;
  if (!is_saved_whole_) return;
#endif
  std::fegetenv(&whole_);
  std::fesetenv(FE_DFL_ENV);
}

void HostArithmetic::resume() const {
#ifdef __x86_64__
  if (!is_saved_whole_) {
    if (__builtin_ia32_stmxcsr() != sse_state_) __builtin_ia32_ldmxcsr(sse_state_);
    if (!had_x87_flags_ && has_x87_flags()) asm volatile("fnclex");
    return;
  }
#endif
  std::fesetenv(&whole_);
}

}  // namespace rmopt

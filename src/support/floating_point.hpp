#pragma once

#include <cfenv>
#include <cstdint>

namespace rmopt {

/// The host's floating-point environment, put aside while the library computes. The library rounds to nearest, keeps
/// subnormal numbers and takes NaN and infinity as values, whatever traps and modes the host has set.
class HostArithmetic {
 public:
  /// Remembers the thread's environment, and changes to the library's.
  void suspend();
  /// Brings the remembered one back, without the exception flags that the library has raised since.
  void resume() const;

 private:
  bool is_saved_whole_;
  bool had_x87_flags_;
  std::uint32_t sse_state_;
  std::fenv_t whole_;
};

}  // namespace rmopt

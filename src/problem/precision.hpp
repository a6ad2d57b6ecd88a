#pragma once

#include <bit>
#include <cstdint>

#include "support/span.hpp"

namespace rmopt {

/// What the last bits of some numbers say of the precision that they were computed in.
enum class Digits {
  /// Small integers and halves are floats by chance.
  kFew,
  kSingle,
  kDouble,
};

inline Digits digits_of(ConstSpan values) {
  constexpr std::uint64_t kBeyondFloat = (std::uint64_t{1} << 29U) - 1;
  constexpr std::uint64_t kLastOfFloat = std::uint64_t{0xF} << 29U;
  std::uint64_t used = 0;
  for (const double value : values) {
    used |= std::bit_cast<std::uint64_t>(value);
    if ((used & kBeyondFloat) != 0) return Digits::kDouble;
  }
  return (used & kLastOfFloat) != 0 ? Digits::kSingle : Digits::kFew;
}

}  // namespace rmopt

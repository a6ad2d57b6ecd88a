#pragma once

#include <cstdint>

#include "support/span.hpp"

namespace rmopt {

/// A start is drawn from stream 0. A direction drawn from the same numbers would have no tangent part there.
enum Stream : std::uint64_t { kStartStream, kSamplingStream, kProbeStream, kAlgorithmStream };

/// A seeded generator (SplitMix64). The standard library's distributions differ between vendors; these do not.
class Random {
 public:
  /// Different streams of one seed are independent.
  explicit Random(std::uint64_t seed = 0, std::uint64_t stream = 0);

  std::uint64_t bits();
  /// Uniform on (0, 1).
  double uniform();
  /// Uniform on 0, …, count − 1.
  Index below(Index count);
  double normal();
  void fill_normal(Span values);
  void shuffle(BasicSpan<Index> values);

 private:
  std::uint64_t state_;
};

}  // namespace rmopt

#pragma once

#include <algorithm>

#include "linalg/runtime/workspace.hpp"

namespace rmopt {

/// How many samples a batch objective gathers at a time, so that its Scratch does not grow with the batch.
inline constexpr Index kGatheredSamples = 128;

/// Calls body(some, columns) on successive parts of `samples`, with a copy of their columns of `data`.
template <class Body>
void for_sample_columns(MatrixView<const double> data, BasicSpan<const Index> samples, const Body& body) {
  Scratch scratch;
  const auto gathered = scratch.matrix(data.rows, std::min(kGatheredSamples, samples.size()));
  for (Index first = 0; first < samples.size(); first += kGatheredSamples) {
    const auto some = samples.part(first, std::min(kGatheredSamples, samples.size() - first));
    for (Index k = 0; k < some.size(); ++k) {
      std::copy_n(data.column(some[k]).data(), data.rows, gathered.column(k).data());
    }
    body(some, MatrixView<const double>(gathered.columns(0, some.size())));
  }
}

}  // namespace rmopt

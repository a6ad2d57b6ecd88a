#pragma once

#include <cmath>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

/// A partition of an array: `sweeps` times over, each of `count` groups has a run of `run` doubles.
struct Grouping {
  Index run = 0;
  Index count = 0;
  Index sweeps = 0;

  /// Calls body(position, group) for every double.
  template <class Body>
  void visit(const Body& body) const {
    for (Index sweep = 0; sweep < sweeps; ++sweep) {
      const Index first = sweep * count * run;
      if (run == 1) {
        for (Index g = 0; g < count; ++g) body(first + g, g);
        continue;
      }
      for (Index g = 0; g < count; ++g) {
        for (Index i = 0; i < run; ++i) body(first + g * run + i, g);
      }
    }
  }

  /// Calls body(position) for the doubles of one group.
  template <class Body>
  void visit_group(Index group, const Body& body) const {
    for (Index sweep = 0; sweep < sweeps; ++sweep) {
      const Index first = (sweep * count + group) * run;
      for (Index i = first; i < first + run; ++i) body(i);
    }
  }

  /// The norm of each group. A change of scale keeps the squares in range.
  Span norms(Scratch& scratch, ConstSpan y) const {
    const Span out = scratch.vector(count);
    if (sweeps == 1 && run >= 32) {
      for (Index g = 0; g < count; ++g) out[g] = norm(y.part(g * run, run));
      return out;
    }
    const double whole = norm(y);
    const double factor = whole < 1e-120 ? 0x1p500 : whole > 1e120 ? 0x1p-500 : 1;
    fill(out, 0);
    visit([&](Index i, Index g) { out[g] += (factor * y[i]) * (factor * y[i]); });
    for (double& value : out) value = std::sqrt(value) / factor;
    return out;
  }

  /// The component of u along y in each group, given the norms of y.
  Span components(Scratch& scratch, ConstSpan y, ConstSpan lengths, ConstSpan u) const {
    const Span out = scratch.vector(count);
    fill(out, 0);
    visit([&](Index i, Index g) { out[g] += y[i] * u[i]; });
    for (Index g = 0; g < count; ++g) out[g] = lengths[g] > 0 ? out[g] / lengths[g] : 0;
    return out;
  }
};

}  // namespace rmopt

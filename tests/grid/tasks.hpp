#pragma once

#include <array>
#include <optional>

#include "fixtures/manifold_catalogue.hpp"

// A problem of each kind on any manifold, with an answer that is known without a solver.
namespace grid {

enum Kind { kSmooth, kSampled, kStream, kTerm, kOperator, kConstrained };

inline constexpr std::array kKindNames{"smooth", "finite sum", "stream", "term", "operator", "constraint"};

struct Task {
  fixtures::Problem problem;
  fixtures::Vector start;
  /// How far a point is from being the answer; about 1 at the start.
  std::function<double(const fixtures::Vector& x)> error;
};

/// Empty if the problem itself refuses a part as unsupported on this manifold.
std::optional<Task> make_task(const fixtures::ManifoldCase& entry, Kind kind);

}  // namespace grid

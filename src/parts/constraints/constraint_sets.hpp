#pragma once

#include <functional>

#include "parts/constraints/constraint.hpp"

// The sets that ship with the library. Each copies its arrays, and throws kInvalidArgument if it would be empty.
namespace rmopt {

/// The points within `radius` of `center`, on a manifold with an exponential map and a logarithm.
ConstraintPtr ball_constraint(ConstSpan center, double radius);

/// lower ≤ x ≤ upper, in a linear space. One pair of bounds holds for every entry.
ConstraintPtr box_constraint(ConstSpan lower, ConstSpan upper);

/// x ≥ 0 and Σ x = total, in a real linear space.
ConstraintPtr simplex_constraint(double total);

/// Σ |x| ≤ radius, in a real or complex linear space.
ConstraintPtr l1_ball_constraint(double radius);

/// A user's set, as functions of arrays. The last two may be empty, and return false where there is no answer.
struct ConstraintFunctions {
  std::function<double(ConstSpan x)> violation;
  std::function<bool(ConstSpan x, Span y)> project;
  std::function<bool(ConstSpan x, ConstSpan gradient, Span y)> linear_oracle;
};

ConstraintPtr custom_constraint(ConstraintFunctions functions);

/// Takes in the point that a user's `callback` wrote. Throws kCallbackFailed unless it is on the manifold and in `set`
/// (which may be null), give or take single precision.
void import_answer(const Manifold& manifold, const Constraint* set, std::string_view callback, ConstSpan array,
                   MutablePoint y);

}  // namespace rmopt

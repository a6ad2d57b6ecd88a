#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// How far the projection moves the point that the tangent v leads to, as a tangent at u. It is exactly 0 inside.
[[nodiscard]] bool displacement(const Manifold& manifold, const Constraint& set, Point u, ConstSpan v, Span out);

/// Adds the part of v that is normal to the face onto which `argument` is projected, with the displacement `pushed`.
/// The faces of a box, a simplex and a real l1 ball are flat, and are read off that point. False for any other set.
bool add_held_part_of_flat_face(const Manifold& manifold, const Constraint& set, Point u, ConstSpan argument,
                                ConstSpan pushed, ConstSpan v, Span out);

}  // namespace rmopt

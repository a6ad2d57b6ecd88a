"""Constraint sets. Every iterate lies in the set, and a start outside is projected onto it.

For linear constraints on a curved manifold, see `rmopt.terms.Box`.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import instance, require_callable
from rmopt._callback import Callback
from rmopt._layout import Layout, Point, bounds, snapshot, spread, write_scalar
from rmopt._library import Function, lib
from rmopt._part import Part, array_callback
from rmopt.manifolds.base import Manifold


class Constraint(Part):
    """A closed subset of a manifold, which should be geodesically convex."""

    _kind = "constraint"

    def _arguments(self, manifold: Manifold, **arrays: Point) -> tuple[object, ...]:
        layout = instance(manifold, Manifold, "manifold")._layout
        return self._build(layout), manifold._geometry, *manifold._flatten_all(arrays), layout.size

    def _point(self, function: Function, manifold: Manifold, **arrays: Point) -> Point:
        arguments = self._arguments(manifold, **arrays)
        result = np.empty(manifold.size)
        function(*arguments, result)
        return manifold.unflatten(result)

    def violation(self, manifold: Manifold, x: Point) -> float:
        """How far a point is outside the set, relative to the set's size: 0 or less inside."""
        return float(lib.constraint_violation(*self._arguments(manifold, x=x)))

    def project(self, manifold: Manifold, x: Point) -> Point:
        """The point of the set that is nearest to x."""
        return self._point(lib.constraint_project, manifold, x=x)

    def linear_oracle(self, manifold: Manifold, x: Point, gradient: Point) -> Point:
        """A point y of the set that minimises <gradient, log(x, y)>."""
        return self._point(lib.constraint_linear_oracle, manifold, x=x, gradient=gradient)


class Ball(Constraint):
    """The points within a geodesic distance `radius` of the point `center`, on a manifold with exp and log."""

    def __init__(self, center: Point, radius: float) -> None:
        kept = snapshot(center, "center")
        super().__init__(
            lambda layout: (lib.constraint_ball, spread(kept, layout, "center"), layout.size, radius), kept
        )


class Box(Constraint):
    """lower <= x <= upper, in a Euclidean space. A bound is a number or has the shape of x."""

    def __init__(self, lower: Point = -math.inf, upper: Point = math.inf) -> None:
        sides = snapshot(lower, "lower"), snapshot(upper, "upper")
        super().__init__(lambda layout: (lib.constraint_box, *bounds(*sides, layout)), *sides)


class Simplex(Constraint):
    """The arrays with no negative entry and the sum `total`, in a real Euclidean space."""

    def __init__(self, total: float = 1.0) -> None:
        super().__init__(lambda _: (lib.constraint_simplex, total))


class L1Ball(Constraint):
    """The arrays whose absolute values add up to at most `radius`, in a Euclidean space."""

    def __init__(self, radius: float = 1.0) -> None:
        super().__init__(lambda _: (lib.constraint_l1_ball, radius))


class Custom(Constraint):
    """A set of your own. An algorithm that needs a function that is left out says so.

    Args:
        violation: `violation(x)` returns how far x is outside, relative to the set's size: 0 or less inside.
        projection: `projection(x)` returns the nearest point of the set.
        oracle: `oracle(x, gradient)` returns a point y of the set that minimises <gradient, log(x, y)>.
    """

    def __init__(
        self,
        violation: Callable[[Point], ArrayLike],
        projection: Callable[[Point], Point] | None = None,
        oracle: Callable[[Point, Point], Point] | None = None,
    ) -> None:
        require_callable(violation=violation)

        def recipe(layout: Layout) -> tuple[Function, Callback, Callback | None, Callback | None]:
            def write_violation(x: int, result: int) -> None:
                write_scalar(result, violation(layout.read(x)), "the violation")

            return (
                lib.constraint_custom,
                Callback("violation_fn", write_violation),
                array_callback("projection_fn", "projection", projection, layout),
                array_callback("oracle_fn", "oracle", oracle, layout),
            )

        super().__init__(recipe)

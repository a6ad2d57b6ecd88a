"""Nonsmooth terms h, each with a cheap proximal map. A problem minimises f(x) + h(A x).

A term fits itself to its argument y. Where that is complex, |y_i| is the modulus of an entry.

`Distance`, `FactorDistance` and `PairDistance` are sums of weight * distance(a, b) ** power / power, for the power 1 or
2, which "cyclic_proximal_point" minimises. Their `weights` is one number, or one for each distance. Such a term goes on
the manifold that it was made for, with no operator and no shift.
"""

import math
from collections.abc import Callable, Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import indices, instance, numbers, reals, require_callable, scalar
from rmopt._callback import Callback
from rmopt._layout import ArrayLayout, Layout, Point, bounds, layout_of, snapshot, spread, write_scalar
from rmopt._library import Function, lib
from rmopt._part import Part
from rmopt._pickling import recorded
from rmopt.errors import InvalidArgumentError, UnsupportedError
from rmopt.manifolds.base import Manifold, listed_points


class Term(Part):
    """A nonsmooth function. `2 * term` scales it."""

    _kind = "term"
    # NumPy's numbers then leave `number * term` to the term.
    __array_ufunc__ = None

    def _fit(self, y: Point) -> tuple[Layout, tuple[object, ...]]:
        layout = layout_of(y, "y")
        if layout.is_complex and not isinstance(layout, ArrayLayout):
            raise UnsupportedError("y is a tuple with complex parts; give the term one part at a time")
        return layout, (self._build(layout), layout.flatten(y, "y"), layout.size, layout.is_complex)

    def value(self, y: Point) -> float:
        """The value h(y), which for an indicator is 0 or infinity."""
        return float(lib.term_value(*self._fit(y)[1]))

    def prox(self, y: Point, step: float) -> Point:
        """The z that minimises h(z) + |z - y|^2 / (2 step), for 0 < step < 1 / weak_convexity."""
        layout, arguments = self._fit(y)
        result = np.empty(layout.size)
        lib.term_prox(*arguments, step, result)
        return layout.unflatten(result)

    @property
    def weak_convexity(self) -> float:
        """The least rho for which h + rho |y|^2 / 2 is convex."""
        return float(lib.term_weak_convexity(self._build(self._trial_layout)))

    @recorded
    def shifted(self, shift: Point) -> "Term":
        """The term h(y - shift), for an array of the shape of y or one number."""
        kept = snapshot(shift, "shift")
        return Term(
            lambda layout: (lib.term_shifted, self._build(layout), spread(kept, layout, "shift"), layout.size),
            kept,
            self._trial_layout,
        )

    @recorded
    def scaled(self, factor: float) -> "Term":
        """The term factor * h(y), for factor > 0."""
        return Term(lambda layout: (lib.term_scaled, self._build(layout), factor), self._trial_layout)

    __mul__ = __rmul__ = scaled


class L1(Term):
    """weight * sum |y_i|, for zero entries or for a fit that ignores outliers."""

    def __init__(self, weight: float = 1.0) -> None:
        super().__init__(lambda _: (lib.term_l1, weight))


class WeightedL1(Term):
    """The sum of weights[i] |y_i|, where `weights` has the shape of y."""

    def __init__(self, weights: Point) -> None:
        kept = snapshot(weights, "weights")

        def recipe(layout: Layout) -> tuple[Function, object, int]:
            flat = spread(kept, layout.real() if isinstance(layout, ArrayLayout) else layout, "weights")
            return lib.term_weighted_l1, flat, flat.size

        super().__init__(recipe, kept)


class L2(Term):
    """weight * |y|: the Euclidean or Frobenius norm, not squared."""

    def __init__(self, weight: float = 1.0) -> None:
        super().__init__(lambda _: (lib.term_l2, weight))


class LInf(Term):
    """weight * max |y_i|."""

    def __init__(self, weight: float = 1.0) -> None:
        super().__init__(lambda _: (lib.term_linf, weight))


class _MatrixTerm(Term):
    def __init__(self, constructor: Function, transposed: Function, weight: float) -> None:
        def recipe(layout: Layout) -> tuple[Function, float, int, int]:
            if not isinstance(layout, ArrayLayout) or len(layout.shape) > 2:
                raise InvalidArgumentError(f"{type(self).__name__} acts on a matrix, not on the shape {layout.shape}")
            rows, cols = (*layout.shape, 1, 1)[:2]
            # The vectors of a power are rows here and columns in the library.
            return (transposed, weight, cols, rows) if layout.stacked else (constructor, weight, rows, cols)

        super().__init__(recipe)


class GroupRows(_MatrixTerm):
    """weight * the sum of the Euclidean norms of the rows of a matrix, for zero rows."""

    def __init__(self, weight: float = 1.0) -> None:
        super().__init__(lib.term_group_rows, lib.term_group_columns, weight)


class GroupColumns(_MatrixTerm):
    """weight * the sum of the Euclidean norms of the columns of a matrix, for zero columns."""

    def __init__(self, weight: float = 1.0) -> None:
        super().__init__(lib.term_group_columns, lib.term_group_rows, weight)


class Nuclear(_MatrixTerm):
    """weight * the sum of the singular values of a matrix, for low rank."""

    def __init__(self, weight: float = 1.0) -> None:
        super().__init__(lib.term_nuclear, lib.term_nuclear, weight)


class Huber(Term):
    """weight * sum H(|y_i|), where H(r) is r^2 / (2 width) up to `width`, and r - width / 2 beyond."""

    def __init__(self, weight: float, width: float) -> None:
        super().__init__(lambda _: (lib.term_huber, weight, width))


class ElasticNet(Term):
    """l1_weight * sum |y_i| + l2_weight * |y|^2 / 2."""

    def __init__(self, l1_weight: float, l2_weight: float) -> None:
        super().__init__(lambda _: (lib.term_elastic_net, l1_weight, l2_weight))


class MCP(Term):
    """The minimax concave penalty: the sum of weight * r - r^2 / (2 gamma) over r = min(|y_i|, gamma * weight)."""

    def __init__(self, weight: float, gamma: float) -> None:
        super().__init__(lambda _: (lib.term_mcp, weight, gamma))


class SCAD(Term):
    """The smoothly clipped absolute deviation, whose slope falls from `weight` at |y_i| = weight to 0 at a * weight."""

    def __init__(self, weight: float, a: float) -> None:
        super().__init__(lambda _: (lib.term_scad, weight, a))


class Box(Term):
    """The indicator of lower <= y <= upper: behind an operator, linear inequalities and equations on any manifold.

    A bound is a number or has the shape of y. It adds nothing to the cost, and is met only in the limit: see the
    statistic "constraint_violation". In a Euclidean space, `rmopt.constraints.Box` holds at every iterate.
    """

    def __init__(self, lower: Point = -math.inf, upper: Point = math.inf) -> None:
        sides = snapshot(lower, "lower"), snapshot(upper, "upper")
        super().__init__(lambda layout: (lib.term_box, *bounds(*sides, layout)), *sides)


class _DistanceSum(Term):
    def _describe(
        self,
        constructor: Function,
        manifold: Manifold,
        ends: tuple[object, ...],
        count: int,
        weights: ArrayLike,
        power: int,
    ) -> None:
        given = numbers(weights, "weights")
        self._weights = np.array(reals(np.full(count, given) if given.ndim == 0 else given, "weights", (count,)))
        self._description = constructor, manifold, ends, count, power
        arguments = (manifold._geometry, *ends, count, self._weights, power)
        Term.__init__(self, lambda _: (constructor, *arguments))

    def scaled(self, factor: float) -> Self:
        """The same distances, with their weights times a factor > 0."""
        if not scalar(factor, "factor") > 0:
            raise InvalidArgumentError(f"factor is {factor}; it must be above 0")
        constructor, manifold, ends, count, power = self._description
        twin = object.__new__(type(self))
        twin._describe(constructor, manifold, ends, count, factor * self._weights, power)
        twin._record((*self._recorded_calls(), ("scaled", (factor,), {})))
        return twin

    __mul__ = __rmul__ = scaled


class Distance(_DistanceSum):
    """The distances from x to each of a list of points."""

    def __init__(
        self, manifold: Manifold, points: Sequence[Point] | ArrayLike, weights: ArrayLike = 1.0, *, power: int = 1
    ) -> None:
        flat, size, count = listed_points(manifold, points)
        self._describe(lib.term_distance, manifold, (flat, size), count, weights, power)


class FactorDistance(_DistanceSum):
    """The distances from each factor of a product or a power to the same factor of a point."""

    def __init__(self, manifold: Manifold, point: Point, weights: ArrayLike = 1.0, *, power: int = 1) -> None:
        flat = instance(manifold, Manifold, "manifold")._layout.flatten(point, "point")
        self._describe(lib.term_factor_distance, manifold, (flat, flat.size), manifold.block_count, weights, power)


class PairDistance(_DistanceSum):
    """The distances between pairs of factors of a product or a power: the total variation on a graph.

    `pairs` is an m x 2 array of the factors' indices.
    """

    def __init__(self, manifold: Manifold, pairs: ArrayLike, weights: ArrayLike = 1.0, *, power: int = 1) -> None:
        table = numbers(pairs, "pairs")
        if table.ndim != 2 or table.shape[1] != 2:
            raise InvalidArgumentError(f"pairs has shape {table.shape}; expected (any, 2)")
        ends = tuple(indices(column, "pairs").copy() for column in table.T)
        self._describe(
            lib.term_pair_distance, instance(manifold, Manifold, "manifold"), ends, len(table), weights, power
        )


class Custom(Term):
    """A term of your own. On a quotient manifold it must not depend on the basis.

    Args:
        value: `value(y)` returns h(y).
        prox: `prox(y, step)` returns the z that minimises h(z) + |z - y|^2 / (2 step).
        weak_convexity: A rho for which h + rho |y|^2 / 2 is convex.
    """

    def __init__(
        self, value: Callable[[Point], ArrayLike], prox: Callable[[Point, float], Point], weak_convexity: float = 0.0
    ) -> None:
        require_callable(value=value, prox=prox)

        def recipe(layout: Layout) -> tuple[Function, Callback, Callback, float]:
            def write_value(y: int, _: int, result: int) -> None:
                write_scalar(result, value(layout.read(y)), "the value of the term")

            def write_prox(y: int, _: int, step: float, result: int) -> None:
                layout.write(result, prox(layout.read(y), step), "the result of prox")

            callbacks = Callback("term_value_fn", write_value), Callback("term_prox_fn", write_prox)
            return lib.term_custom, *callbacks, weak_convexity

        super().__init__(recipe)

"""Distances on a manifold as terms, which "cyclic_proximal_point" minimises.

Each is the sum of weight * distance(a, b) ** power / power, for the power 1 or 2. `weights` is one number, or one for
each distance. A term goes on the manifold that it was made for, with no operator and no shift.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import Reals, indices, instance, numbers, reals, scalar
from rmopt._layout import Point
from rmopt._library import Function, lib
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold
from rmopt.terms import Term


def _listed(manifold: Manifold, points: Sequence[Point] | ArrayLike) -> tuple[Reals, int, int]:
    """The flat doubles of a list of points, the size of each, and their number."""
    layout = instance(manifold, Manifold, "manifold")._layout
    each = points if isinstance(points, list | tuple) else np.atleast_1d(numbers(points, "points", allow_complex=True))
    flat = np.array([layout.flatten(point, f"point {index}") for index, point in enumerate(each)]).ravel()
    return flat, layout.size, len(each)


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
        arguments = (manifold._handle, *ends, count, self._weights, power)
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
        flat, size, count = _listed(manifold, points)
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

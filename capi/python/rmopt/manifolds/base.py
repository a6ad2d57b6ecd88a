"""The geometry that every manifold offers."""

import copy
import functools
from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import Reals, instance, numbers, reals
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point
from rmopt._library import Function, lib
from rmopt._pickling import Recorded, recorded
from rmopt.checks import Check
from rmopt.errors import Error


def matrix_layout(handle: Handle, *, is_vector: bool = False) -> ArrayLayout:
    """The layout in which the library reads a manifold's points."""
    rows, cols, is_complex = lib.manifold_shape(handle)
    return ArrayLayout((rows,) if is_vector else (rows, cols), bool(is_complex))


def _needing_no_metric() -> tuple[Function, ...]:
    return lib.manifold_retract, lib.manifold_nearest_point, lib.manifold_infeasibility, lib.manifold_random_point


def _with_retraction(name: str, handle: Handle) -> Handle:
    return Handle("manifold", lib.manifold_with_retraction, handle, name)


class Manifold(Recorded):
    """A Riemannian manifold. It is immutable, so threads can share it.

    A tangent is the velocity of a point's array, and has its shape. The points given to a method must be within about
    1e-3 of the manifold. An operation that the manifold lacks raises `UnsupportedError`; see `supports`.
    """

    _is_distributed = False
    #: Makes the manifold's geometry, where that is so costly that it waits for its first use. `_handle` is then the
    #: same set with the same retraction under another metric, which serves for all that does not depend on the metric.
    _deferred: Callable[[], Handle] | None = None

    def __init__(self, handle: Handle, layout: Layout) -> None:
        """For subclasses. To define a geometry of your own, see `CustomManifold`."""
        self._handle = handle
        self._layout = layout
        self._blocks: list[Manifold] = []

    def _create(self, constructor: Function, *arguments: object, is_vector: bool = False) -> None:
        handle = Handle("manifold", constructor, *arguments)
        Manifold.__init__(self, handle, matrix_layout(handle, is_vector=is_vector))

    @property
    def _geometry(self) -> Handle:
        """The library's manifold with the documented metric, and all its operations."""
        return self._handle if self._deferred is None else self._deferred()

    def _derive(self, make: Callable[..., Handle], *parents: "Manifold") -> Handle:
        """Gives `make` the handles of other manifolds, and later the geometries that they have deferred."""
        if any(parent._deferred for parent in parents):
            self._deferred = functools.cache(lambda: make(*(parent._geometry for parent in parents)))
        return make(*(parent._handle for parent in parents))

    def __repr__(self) -> str:
        return str(lib.manifold_name(self._handle))

    @property
    def shape(self) -> tuple[Any, ...]:
        """The shape of a point, or for a tuple the shapes of its parts."""
        return self._layout.shape

    @property
    def dimension(self) -> int:
        """The real dimension."""
        return int(lib.manifold_dimension(self._handle))

    @property
    def size(self) -> int:
        """The number of doubles in a point."""
        return int(lib.manifold_size(self._handle))

    @property
    def block_count(self) -> int:
        """The number of factors of a product or a power; 1 for any other manifold."""
        return int(lib.manifold_block_count(self._handle))

    @recorded
    def block(self, index: int) -> "Manifold":
        """A factor of a product or a power."""
        handle = Handle("manifold", lib.manifold_block, self._handle, index)
        factor = copy.copy(self._blocks[index % len(self._blocks)] if self._blocks else self)
        factor._handle = handle
        return factor

    def block_slice(self, index: int) -> slice:
        """Where a factor lies in the result of `flatten`."""
        offset, size = lib.manifold_block_range(self._handle, index)
        return slice(offset, offset + size)

    @recorded
    def with_retraction(self, name: str) -> Self:
        """The same geometry with another of its retractions."""
        other = copy.copy(self)
        make = functools.partial(_with_retraction, name)
        try:
            other._handle = other._derive(make, self)
        except Error:
            if self._deferred is None:
                raise
            other._handle, other._deferred = make(self._geometry), None
        return other

    def supports(self, operation: str) -> bool:
        """Whether it offers "exp", "log", "distance", "inverse_retract", "nearest_point" or "hessian"."""
        return bool(lib.manifold_supports(self._handle, operation) or lib.manifold_supports(self._geometry, operation))

    def flatten(self, x: Point) -> Reals:
        """The doubles of a point as the library stores them: column-major, with complex numbers interleaved."""
        return self._layout.flatten(x, "x")

    def unflatten(self, values: ArrayLike) -> Point:
        """The inverse of `flatten`."""
        return self._layout.unflatten(reals(values, "values", (self._layout.size,)))

    def _flatten_all(self, arrays: dict[str, Point]) -> list[Reals]:
        return [self._layout.flatten(value, name) for name, value in arrays.items()]

    def _serving(self, function: Function) -> Handle:
        return self._handle if self._deferred is None or function in _needing_no_metric() else self._deferred()

    def _number(self, function: Function, **arrays: Point) -> float:
        return float(function(self._serving(function), *self._flatten_all(arrays), self._layout.size))

    def _array(self, function: Function, *others: object, **arrays: Point) -> Point:
        result = np.empty(self._layout.size)
        function(self._serving(function), *self._flatten_all(arrays), *others, result.size, result)
        return self._layout.unflatten(result)

    def inner(self, x: Point, u: Point, v: Point) -> float:
        """The metric: the inner product of two tangents at x."""
        return self._number(lib.manifold_inner, x=x, u=u, v=v)

    def norm(self, x: Point, v: Point) -> float:
        """The norm of a tangent at x."""
        return self._number(lib.manifold_norm, x=x, v=v)

    def project(self, x: Point, array: Point) -> Point:
        """The tangent at x that is nearest to an array, in the metric."""
        return self._array(lib.manifold_project, x=x, array=array)

    def retract(self, x: Point, v: Point) -> Point:
        """The point that the retraction reaches from x along v."""
        return self._array(lib.manifold_retract, x=x, v=v)

    def inverse_retract(self, x: Point, y: Point) -> Point:
        """The tangent at x that the retraction takes to y."""
        return self._array(lib.manifold_inverse_retract, x=x, y=y)

    def exp(self, x: Point, v: Point) -> Point:
        """The end of the geodesic from x with velocity v."""
        return self._array(lib.manifold_exp, x=x, v=v)

    def log(self, x: Point, y: Point) -> Point:
        """The velocity at x of a shortest geodesic to y."""
        return self._array(lib.manifold_log, x=x, y=y)

    def distance(self, x: Point, y: Point) -> float:
        """The length of a shortest geodesic from x to y."""
        return self._number(lib.manifold_distance, x=x, y=y)

    def transport(self, x: Point, y: Point, u: Point) -> Point:
        """The tangent u at x, carried linearly to y."""
        return self._array(lib.manifold_transport, x=x, y=y, u=u)

    def gradient(self, x: Point, euclidean_gradient: Point) -> Point:
        """The Riemannian gradient at x, from the Euclidean one."""
        return self._array(lib.manifold_gradient, x=x, euclidean_gradient=euclidean_gradient)

    def hessian(self, x: Point, euclidean_gradient: Point, euclidean_product: Point, v: Point) -> Point:
        """The Riemannian Hessian along v, from the Euclidean gradient and the Euclidean Hessian along v."""
        return self._array(
            lib.manifold_hessian, x=x, euclidean_gradient=euclidean_gradient, euclidean_product=euclidean_product, v=v
        )

    def nearest_point(self, array: Point) -> Point:
        """The point nearest to any array, in the Euclidean norm."""
        return self._array(lib.manifold_nearest_point, array=array)

    def infeasibility(self, array: Point) -> float:
        """How far an array is from the manifold, relative to the size of a point: about 1e-16 for a point of it."""
        return self._number(lib.manifold_infeasibility, array=array)

    def random_point(self, seed: int | None = None) -> Point:
        """A new point at each call, or with a seed the one where a solver with that seed starts."""
        return self._array(lib.manifold_random_point, self._seed(seed))

    def random_tangent(self, x: Point, seed: int | None = None) -> Point:
        """A tangent at x of norm 1: a new one at each call, unless there is a seed."""
        return self._array(lib.manifold_random_tangent, self._seed(seed), x=x)

    def _seed(self, seed: int | None) -> int:
        return int(np.random.default_rng().integers(2**63)) if seed is None else seed

    def check(self, x: Point = None, seed: int = 0) -> Check:
        """Tests that the operations agree with each other, along random directions from x or from a random point."""
        flat = None if x is None else self.flatten(x)
        passed, verdict = lib.manifold_check(self._geometry, flat, self._layout.size, seed)
        return Check(bool(passed), verdict)


def listed_points(manifold: Manifold, points: Sequence[Point] | ArrayLike) -> tuple[Reals, int, int]:
    """The flat doubles of a list of points, the size of each, and their number."""
    layout = instance(manifold, Manifold, "manifold")._layout
    each = points if isinstance(points, list | tuple) else np.atleast_1d(numbers(points, "points", allow_complex=True))
    flat = np.array([layout.flatten(point, f"point {index}") for index, point in enumerate(each)]).ravel()
    return flat, layout.size, len(each)

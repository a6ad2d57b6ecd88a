"""Smooth maps, from a point to an array of real numbers."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from rmopt._arrays import instance, require_callable
from rmopt._automatic import is_framework, map_functions
from rmopt._handle import Handle
from rmopt._jacobians import BoundMap
from rmopt._layout import ArrayLayout, Layout, Point
from rmopt._library import lib
from rmopt._objective import is_by_differences
from rmopt._pickling import Recorded
from rmopt.checks import Check
from rmopt.errors import ArgumentTypeError
from rmopt.manifolds.base import Manifold

_Function = Callable[[Point], Any]


def _split_pair(both: _Function, layout: Layout) -> tuple[_Function, _Function]:
    """The map and its Jacobian from a function that returns both, which is called once at each point."""
    latest = threading.local()

    def fun(x: Point) -> Any:
        point = layout.flatten(x, "x")
        pair = both(x)
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise ArgumentTypeError(f"fun returned {pair!r:.80}; with jac=True, expected a pair (values, Jacobian)")
        latest.point, latest.jacobian = point, pair[1]
        return pair[0]

    def jac(x: Point) -> Any:
        if not np.array_equal(getattr(latest, "point", ()), layout.flatten(x, "x")):
            fun(x)
        return latest.jacobian

    return fun, jac


class Map(Recorded):
    """A smooth function `fun(x, *args)` from a point to a real array, with its Euclidean Jacobian.

    Args:
        fun: Where it has no value it returns NaN or infinity.
        jac: `jac(x, *args)` returns an array, a SciPy sparse matrix or a LinearOperator. That has a row for each entry
            of `np.ravel(fun(x))`, and a column for each entry of `np.ravel(x)`, factor after factor. An array may also
            have the shape `(m, *x.shape)`. A complex column is d/dRe + i d/dIm. With True, `fun` returns the pair of
            its values and the Jacobian. With None, "2-point" or "3-point", the library takes differences. With
            "autograd", "jax" or "torch", `fun` gets the arrays of that framework, which gives the Jacobian.
        sparsity: A matrix, dense or sparse, that has an entry wherever the Jacobian may. It makes differences cheap.
            A sparse `jac` needs it only if its first result leaves out entries that later ones have.
        args: Further arguments of `fun` and `jac`.
    """

    def __init__(
        self,
        fun: Callable[..., Any],
        jac: Callable[..., Any] | bool | str | None = None,
        *,
        sparsity: Any = None,
        args: object = (),
    ) -> None:
        require_callable(fun=fun)
        if is_by_differences(jac):
            jac = None
        if not (jac is None or isinstance(jac, bool) or callable(jac) or is_framework(jac)):
            raise ArgumentTypeError(
                f'jac is {jac!r:.80}; expected a function, True, "autograd", "jax", "torch", or None for differences'
            )
        self._fun, self._jac, self._sparsity = fun, jac, sparsity
        self._args = args if isinstance(args, tuple) else (args,)

    def _fit(self, manifold: Manifold, x: Point = None, *, is_start: bool = False) -> tuple[Handle, ArrayLayout]:
        """The library's map on a manifold, and the layout of its values. It is called at x, or at a random point."""
        bound = self._bind(manifold, x, is_start=is_start)
        return bound.handle(), bound.output

    def _bind(self, manifold: Manifold, x: Point, *, is_start: bool) -> BoundMap:
        def with_args(function: Callable[..., Any]) -> _Function:
            args = self._args
            return (lambda point: function(point, *args)) if args else function

        fun, jac = with_args(self._fun), with_args(self._jac) if callable(self._jac) else None
        if self._jac is True:
            fun, jac = _split_pair(fun, manifold._layout)
        elif isinstance(self._jac, str):
            fun, jac = map_functions(self._jac, self._fun, manifold._layout, self._args, self._sparsity)
        point = manifold.random_point(0) if x is None else x
        return BoundMap(fun, jac, self._sparsity, manifold._layout, point, is_start)

    def check_jacobian(self, manifold: Manifold, x: Point = None, seed: int = 0) -> Check:
        """Compares the map with its linear model along a random curve from x, or from a random point."""
        point = instance(manifold, Manifold, "manifold").random_point(seed) if x is None else x
        flat = manifold.flatten(point)
        handle = self._fit(manifold, point)[0]
        passed, slope, verdict = lib.map_check_jacobian(handle, manifold._handle, flat, flat.size, seed)
        return Check(bool(passed), verdict, slope)

"""The derivatives of a user's function, at points in their natural shapes."""

import importlib
import itertools
import operator
from collections.abc import Callable, Iterator
from typing import Any, TypeGuard

import numpy as np

from rmopt._arrays import Array, require_callable
from rmopt._automatic.traced import Leaves, Traced
from rmopt._layout import Layout, Point
from rmopt.errors import Error

#: The module that a function must use in place of NumPy, for each framework.
_NAMESPACES = {"autograd": "autograd.numpy", "jax": "jax.numpy", "torch": "torch"}

# It balances the truncation and the rounding of a central difference.
_RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)


def is_framework(jac: object) -> TypeGuard[str]:
    """Whether `jac` names a framework."""
    return isinstance(jac, str) and jac in _NAMESPACES


def _load(framework: str) -> type[Traced]:
    try:
        module = importlib.import_module(f"rmopt._automatic.with_{framework}")
    except ModuleNotFoundError as error:
        raise ImportError(f'jac="{framework}" needs {framework}: pip install {framework}') from error
    traced: type[Traced] = getattr(module, f"With{framework.title()}")
    return traced


def _leaves(x: Point) -> Leaves:
    if isinstance(x, tuple):
        return [leaf for part in x for leaf in _leaves(part)]
    return [x.real, x.imag] if x.dtype.kind == "c" else [x]


def _joiner(layout: Layout, places: Iterator[int]) -> Callable[[Leaves], Point]:
    """The inverse of `_leaves`. The layout is walked once, since a short cost takes hardly longer than that."""
    if layout.parts:
        joiners = [_joiner(part, places) for part in layout.parts]
        return lambda leaves: tuple([join(leaves) for join in joiners])
    real = next(places)
    if not layout.is_complex:
        return operator.itemgetter(real)
    imaginary = next(places)
    return lambda leaves: leaves[real] + 1j * leaves[imaginary]


class Derivatives:
    """Of `fun(x, *extra, *args)`, which gets the framework's arrays, for points of a layout.

    The methods take points as the layout reads them. A derivative in complex x is d/dRe + i d/dIm.
    """

    def __init__(self, framework: str, fun: Callable[..., Any], layout: Layout, args: tuple[object, ...] = ()) -> None:
        require_callable(fun=fun)
        self._point = point = _joiner(layout, itertools.count())

        def function(leaves: Leaves, *extra: Any) -> Any:
            try:
                return fun(point(leaves), *extra, *args)
            except (TypeError, ValueError, RuntimeError) as error:
                if not isinstance(error, Error):
                    error.add_note(
                        f'With jac="{framework}", fun gets the arrays of {_NAMESPACES[framework]}, in double '
                        "precision, and must use the functions of that module on them. They cannot be stored in a "
                        "NumPy array, or multiplied by a SciPy sparse matrix."
                    )
                raise

        self._traced = _load(framework)(function)
        self._layout = layout
        #: The latest point of each kind of product, and its linear map. Solvers take many products at one point.
        self._linear_maps: dict[Callable[[Leaves], Any], tuple[Leaves, Any]] = {}
        self._has_second_derivatives = True

    def _at(self, x: Point, linearise: Callable[[Leaves], Any]) -> Any:
        leaves = _leaves(x)
        latest = self._linear_maps.get(linearise)
        if latest is None or not all(map(np.array_equal, leaves, latest[0])):
            latest = self._linear_maps[linearise] = leaves, linearise(leaves)
        return latest[1]

    def _fresh(self, x: Point) -> Leaves:
        # Between runs, the data of the function may have changed.
        self._linear_maps.clear()
        return _leaves(x)

    def cost(self, x: Point, *extra: Any) -> Any:
        """The value of a function whose gradient is wanted at other points."""
        return self._traced.cost(self._fresh(x), *extra)

    def cost_and_gradient(self, x: Point, *extra: Any) -> tuple[Any, Point]:
        """As `fun` returns them with jac=True."""
        value, gradient = self._traced.value_and_gradient(self._fresh(x), *extra)
        return value, self._point(gradient)

    def hessian_product(self, x: Point, v: Point) -> Point:
        """The Hessian of a cost times v. Where the framework has no second derivative, a difference of gradients."""
        if self._has_second_derivatives:
            try:
                product = self._at(x, self._traced.hessian)(_leaves(v))
                if all(np.isfinite(leaf).all() for leaf in product):
                    return self._point(product)
            except (NotImplementedError, RuntimeError, TypeError):
                # Any such error of the function itself comes again below.
                self._has_second_derivatives = False
        return self._point(self._difference_of_gradients(_leaves(x), _leaves(v)))

    def _difference_of_gradients(self, x: Leaves, v: Leaves) -> Leaves:
        x_size, v_size = (max(float(np.max(np.abs(leaf))) for leaf in leaves) or 1.0 for leaves in (x, v))
        step = _RELATIVE_STEP * x_size / v_size
        ahead, behind = (
            self._traced.value_and_gradient([np.asarray(a + t * b) for a, b in zip(x, v, strict=True)])[1]
            for t in (step, -step)
        )
        return [(a - b) / (2 * step) for a, b in zip(ahead, behind, strict=True)]

    def values(self, x: Point) -> Any:
        """Those of a function with several real values."""
        return self._traced.value(self._fresh(x))

    def jacobian(self, x: Point) -> Array:
        """A row for each entry of `np.ravel(values)`, and a column for each of `np.ravel(x)`, factor after factor."""
        leaves = _leaves(x)
        matrix = self._traced.jacobian(leaves)
        if not self._layout.is_complex:
            return matrix
        columns = self._point(np.split(matrix, np.cumsum([leaf.size for leaf in leaves])[:-1], axis=1))
        return np.hstack(arrays_of(columns))

    def jacobian_product(self, x: Point, v: Point) -> Any:
        """J v, in the shape of the values."""
        return self._at(x, self._traced.pushforward)(_leaves(v))

    def adjoint_product(self, x: Point, w: Array) -> Point:
        """J' w, in the shape of x."""
        value, pull = self._at(x, self._traced.pullback)
        return self._point(pull(np.reshape(w, value.shape)))


def arrays_of(x: Point) -> list[Array]:
    """The arrays of a point, factor after factor."""
    return [array for part in x for array in arrays_of(part)] if isinstance(x, tuple) else [x]

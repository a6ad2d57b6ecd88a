"""Reference functions phi, whose Bregman distance measures the steps of the Bregman and mirror methods."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rmopt._arrays import require_callable
from rmopt._callback import Callback
from rmopt._layout import Layout, Point, layout_of, snapshot
from rmopt._library import Function, lib
from rmopt._objective import evaluation
from rmopt._part import Part
from rmopt.errors import InvalidArgumentError


class Reference(Part):
    """A strictly convex function of a point's entries. For every algorithm, f has no value outside its domain."""

    _kind = "reference"

    def evaluate(self, x: Point) -> tuple[float, Point]:
        """The value phi(x), and its gradient."""
        layout = layout_of(x, "x")
        gradient = np.empty(layout.size)
        value = lib.reference_evaluate(self._build(layout), layout.flatten(x, "x"), layout.size, gradient)
        return value, layout.unflatten(gradient)

    def distance(self, y: Point, x: Point) -> float:
        """The Bregman distance phi(y) - phi(x) - <grad phi(x), y - x>."""
        layout = layout_of(x, "x")
        points = layout.flatten(y, "y"), layout.flatten(x, "x")
        return float(lib.reference_distance(self._build(layout), *points, layout.size))


class Quadratic(Reference):
    """|x|^2 / 2, which is what a problem without a reference uses."""

    def __init__(self) -> None:
        super().__init__(lambda _: (lib.reference_quadratic,))


class Quartic(Reference):
    """|x|^4 / 4 + |x|^2 / 2, for costs that are polynomials of degree 4."""

    def __init__(self) -> None:
        super().__init__(lambda _: (lib.reference_quartic,))


class Power(Reference):
    """|x|^(r + 2) / (r + 2) + |x|^2 / 2, for costs whose Hessian grows like |x|^r."""

    def __init__(self, r: float) -> None:
        super().__init__(lambda _: (lib.reference_power, r))


class LogBarrier(Reference):
    """quadratic_weight * |x|^2 / 2 - sum log x_i, which keeps those entries positive.

    The sum is over all entries, or over those where the boolean array `where`, of the shape of x, is true.
    """

    def __init__(self, quadratic_weight: float = 1.0, where: Point = None) -> None:
        mask = None if where is None else snapshot(where, "where")

        def recipe(layout: Layout) -> tuple[Function, object, int, float]:
            if mask is None:
                return lib.reference_log_barrier, None, 0, quadratic_weight
            entries = np.flatnonzero(layout.flatten(mask, "where")).astype(np.int64)
            if entries.size == 0:
                raise InvalidArgumentError("where is false everywhere; without a barrier, use Quadratic")
            return lib.reference_log_barrier, entries, entries.size, quadratic_weight

        super().__init__(recipe, *([] if mask is None else [mask]))


class Entropy(Reference):
    """The sum of x_i log x_i. Every entry must stay positive."""

    def __init__(self) -> None:
        super().__init__(lambda _: (lib.reference_entropy,))


class Custom(Reference):
    """A reference of your own. Either function raises `Undefined` where it has no answer.

    Args:
        function: `function(x)` returns phi(x) and its gradient.
        inverse_gradient: `inverse_gradient(dual)` returns the x whose gradient is `dual`. It can save an inner solver.
    """

    def __init__(
        self, function: Callable[[Point], tuple[Any, Point]], inverse_gradient: Callable[[Point], Point] | None = None
    ) -> None:
        require_callable(function=function)
        if inverse_gradient is not None:
            require_callable(inverse_gradient=inverse_gradient)

        def recipe(layout: Layout) -> tuple[Function, Callback, Callback | None]:
            evaluate = evaluation(function, True, layout)
            forward = Callback("reference_fn", lambda x, _, value, gradient: evaluate(x, value, gradient))
            if inverse_gradient is None:
                return lib.reference_custom, forward, None

            def invert(dual: int, _: int, x: int) -> None:
                layout.write(x, inverse_gradient(layout.read(dual)), "the result of inverse_gradient")

            return lib.reference_custom, forward, Callback("reference_inverse_fn", invert)

        super().__init__(recipe)

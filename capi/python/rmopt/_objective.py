"""Costs and their gradients, in SciPy's conventions, as callbacks."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from rmopt._arrays import Reals, require_callable, scalar
from rmopt._callback import UNDEFINED, Callback
from rmopt._layout import Layout, Point, read_indices, write_scalar
from rmopt.errors import ArgumentTypeError

Cost: TypeAlias = Callable[..., Any]
#: A function for the gradient; True if the cost comes with it; None or False for differences.
Jacobian: TypeAlias = Callable[..., Point] | bool | None
#: Takes the addresses of x, the cost and the gradient, and what else the user's functions get.
Evaluation: TypeAlias = Callable[..., int | None]

# It balances the truncation and the rounding of a central difference.
_RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)


def as_tuple(args: object) -> tuple[object, ...]:
    """The extra arguments of a function. As in SciPy, one of them needs no tuple."""
    return args if isinstance(args, tuple) else (args,)


def _central_differences(cost: Callable[[Reals], float], x: Reals, entries: range) -> Reals:
    gradient = np.empty(len(entries))
    for place, entry in enumerate(entries):
        middle = x[entry]
        step = _RELATIVE_STEP * max(1.0, abs(middle))
        x[entry] = middle + step
        above = cost(x)
        x[entry] = middle - step
        gradient[place] = (above - cost(x)) / (2 * step)
        x[entry] = middle
    return gradient


def _differences(fun: Cost, layout: Layout, part: Layout, offset: int) -> Callable[..., Point]:
    def jac(x: Point, *args: object) -> Point:
        def cost(flat: Reals) -> float:
            return scalar(fun(layout.unflatten(flat), *args), "the cost")

        return part.unflatten(_central_differences(cost, layout.flatten(x, "x"), range(offset, offset + part.size)))

    return jac


def evaluation(fun: Cost, jac: Jacobian, layout: Layout, block: tuple[Layout, int] | None = None) -> Evaluation:
    """The body of a callback. With the layout and the offset of a block, the gradient is that block's alone."""
    require_callable(fun=fun)
    part, offset = block or (layout, 0)
    if not (jac is None or isinstance(jac, bool) or callable(jac)):
        raise ArgumentTypeError(f"jac is {jac!r:.80}, but a function, True, or None for differences is due")
    differentiate = None if jac is True else jac or _differences(fun, layout, part, offset)
    read, write = layout.read, part.write

    def evaluate(x: int, cost: int, gradient: int | None, *args: object) -> int | None:
        value = fun(read(x), *args)
        if differentiate is None:
            if not isinstance(value, tuple | list) or len(value) != 2:
                raise ArgumentTypeError(f"fun returned {value!r:.80}, but with jac=True a pair (cost, gradient) is due")
            value, derivative = value
        # Outside the domain there need be no gradient.
        if not write_scalar(cost, value, "the cost") < math.inf:
            return UNDEFINED
        if gradient:
            write(gradient, derivative if differentiate is None else differentiate(read(x), *args), "the gradient")
        return None

    return evaluate


def objective(evaluate: Evaluation, args: tuple[object, ...] = ()) -> Callback:
    """The callback of a plain objective."""
    return Callback("objective_fn", (lambda *addresses: evaluate(*addresses, *args)) if args else evaluate)


def batch_objective(evaluate: Evaluation, args: tuple[object, ...]) -> Callback:
    """The callback of a mean over samples, whose indices the user's functions get after x."""

    def body(x: int, samples: int, count: int, cost: int, gradient: int | None) -> int | None:
        return evaluate(x, cost, gradient, read_indices(samples, count), *args)

    return Callback("batch_fn", body)

"""Costs and their gradients, in SciPy's conventions, as callbacks."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from rmopt._arrays import Reals, require_callable, scalar
from rmopt._automatic import Derivatives, is_framework
from rmopt._callback import UNDEFINED, Callback
from rmopt._layout import Layout, Point, read_indices, write_scalar
from rmopt.errors import ArgumentTypeError

Cost: TypeAlias = Callable[..., Any]
#: A function for the gradient; True if the cost comes with it; a framework's name; None or False for differences.
Jacobian: TypeAlias = Callable[..., Point] | bool | str | None
#: Takes the addresses of x, the cost and the gradient, and what else the user's functions get.
Evaluation: TypeAlias = Callable[..., int | None]

# It balances the truncation and the rounding of a central difference.
_RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)


def as_tuple(args: object) -> tuple[object, ...]:
    """The extra arguments of a function. As in SciPy, one of them needs no tuple."""
    return args if isinstance(args, tuple) else (args,)


def is_by_differences(jac: object) -> bool:
    """Whether `jac` asks for differences. SciPy's names for its schemes all mean the package's own."""
    return jac is None or jac is False or (isinstance(jac, str) and jac in ("2-point", "3-point", "cs"))


def _costs_around(cost: Callable[[Reals], float], x: Reals, entries: range, steps: Reals) -> Reals:
    costs = np.empty((2, len(entries)))
    for place, entry in enumerate(entries):
        middle = x[entry]
        for side, moved in enumerate((middle + steps[place], middle - steps[place])):
            x[entry] = moved
            costs[side, place] = cost(x)
        x[entry] = middle
    return costs


def _central_differences(cost: Callable[[Reals], float], x: Reals, entries: range) -> Reals:
    steps = _RELATIVE_STEP * np.maximum(1.0, np.abs(x[entries.start : entries.stop]))
    costs = _costs_around(cost, x, entries, steps)
    # A cost with few digits looks flat over a short step.
    for _ in range(2):
        if np.any(costs[0] != costs[1]) or np.any(costs != cost(x)):
            break
        wider = _costs_around(cost, x, entries, 100 * steps)
        if np.isfinite(wider).all():
            costs, steps = wider, 100 * steps
    with np.errstate(invalid="ignore", over="ignore"):
        gradient: Reals = (costs[0] - costs[1]) / (2 * steps)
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
    if is_framework(jac):
        return automatic_evaluation(Derivatives(jac, fun, layout), layout, block)
    if not (is_by_differences(jac) or jac is True or callable(jac)):
        raise ArgumentTypeError(
            f'jac is {jac!r:.80}; expected a function, True, "autograd", "jax", "torch", or None for differences'
        )
    differentiate = None if jac is True else jac if callable(jac) else _differences(fun, layout, part, offset)
    read, write = layout.read, part.write

    def evaluate(x: int, cost: int, gradient: int | None, *args: object) -> int | None:
        value = fun(read(x), *args)
        if differentiate is None:
            if not isinstance(value, tuple | list) or len(value) != 2:
                raise ArgumentTypeError(f"fun returned {value!r:.80}; jac=True needs a pair (cost, gradient)")
            value, derivative = value
        # Outside the domain there need be no gradient.
        if not write_scalar(cost, value, "the cost") < math.inf:
            return UNDEFINED
        if gradient:
            write(gradient, derivative if differentiate is None else differentiate(read(x), *args), "the gradient")
        return None

    return evaluate


def automatic_evaluation(cost: Derivatives, layout: Layout, block: tuple[Layout, int] | None = None) -> Evaluation:
    """The same, with the gradient from a framework, which is asked for it only when the library wants it."""

    def for_block(x: Point, *extra: object) -> tuple[object, Point]:
        value, gradient = cost.cost_and_gradient(x, *extra)
        part, offset = block or (layout, 0)
        return value, part.unflatten(layout.flatten(gradient, "the gradient")[offset : offset + part.size])

    with_gradient = evaluation(for_block if block else cost.cost_and_gradient, True, layout, block)
    without = evaluation(lambda *arguments: (cost.cost(*arguments), None), True, layout, block)
    return lambda x, value, gradient, *extra: (with_gradient if gradient else without)(x, value, gradient, *extra)


def objective(evaluate: Evaluation, args: tuple[object, ...] = ()) -> Callback:
    """The callback of a plain objective."""
    return Callback("objective_fn", (lambda *addresses: evaluate(*addresses, *args)) if args else evaluate)


def batch_objective(evaluate: Evaluation, args: tuple[object, ...]) -> Callback:
    """The callback of a mean over samples, whose indices the user's functions get after x."""

    def body(x: int, samples: int, count: int, cost: int, gradient: int | None) -> int | None:
        return evaluate(x, cost, gradient, read_indices(samples, count), *args)

    return Callback("batch_fn", body)

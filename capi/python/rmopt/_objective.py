"""Costs and their gradients, in SciPy's conventions, as callbacks."""

import contextvars
import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from rmopt._arrays import Reals, require_callable
from rmopt._automatic import Derivatives, is_framework
from rmopt._callback import UNDEFINED, Callback
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point, read_indices, write_scalar
from rmopt._library import lib
from rmopt.errors import ArgumentTypeError, NumericalFailureError, Undefined

Cost: TypeAlias = Callable[..., Any]
#: A function for the gradient; True if the cost comes with it; a framework's name; None or False for differences.
Jacobian: TypeAlias = Callable[..., Point] | bool | str | None
#: Takes the addresses of x, the cost and the gradient, and what else the user's functions get.
Evaluation: TypeAlias = Callable[..., int | None]


def as_tuple(args: object) -> tuple[object, ...]:
    """The extra arguments of a function. As in SciPy, one of them needs no tuple."""
    return args if isinstance(args, tuple) else (args,)


def is_by_differences(jac: object) -> bool:
    """Whether `jac` asks for differences. SciPy's names for its schemes all mean the package's own."""
    return jac is None or jac is False or (isinstance(jac, str) and jac in ("2-point", "3-point", "cs"))


def _differences(fun: Cost, layout: Layout, part: Layout, offset: int) -> Callable[..., Point]:
    """The library's differences, where it cannot be asked to take them itself, as for one block or for a potential."""
    entries, space = slice(offset, offset + part.size), ArrayLayout((part.size,))
    # The whole point and the further arguments of each call that is under way, for each thread or greenlet.
    current: contextvars.ContextVar[tuple[Reals, tuple[object, ...]]] = contextvars.ContextVar("differences")

    def cost(moved: int, value: int, _: None) -> int | None:
        flat, args = current.get()
        flat[entries] = space.read(moved)
        return None if write_scalar(value, fun(layout.unflatten(flat), *args), "the cost") < math.inf else UNDEFINED

    problem = Handle("problem", lib.problem_create, Handle("manifold", lib.manifold_euclidean, part.size, 1))
    problem.set(lib.problem_set_objective, Callback("objective_fn", cost))
    problem.set(lib.problem_set_differences, True)

    def jac(x: Point, *args: object) -> Point:
        flat, gradient = layout.flatten(x, "x"), np.empty(part.size)
        token = current.set((flat, args))
        try:
            lib.problem_evaluate(problem, flat[entries].copy(), part.size, gradient)
        except NumericalFailureError:
            raise Undefined from None
        finally:
            current.reset(token)
        return part.unflatten(gradient)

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
    part, offset = block or (layout, 0)
    read, write = layout.read, part.write

    def evaluate(x: int, value: int, gradient: int | None, *extra: object) -> int | None:
        number, derivative = cost.cost_and_gradient(read(x), *extra) if gradient else (cost.cost(read(x), *extra), None)
        if not write_scalar(value, number, "the cost") < math.inf:
            return UNDEFINED
        if gradient:
            if block:
                derivative = part.unflatten(layout.flatten(derivative, "the gradient")[offset : offset + part.size])
            write(gradient, derivative, "the gradient")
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

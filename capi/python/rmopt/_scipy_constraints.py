"""Equations and inequalities in SciPy's forms, each as a box behind an operator or a map."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from rmopt._arrays import Reals, numbers
from rmopt._handle import Handle
from rmopt._layout import Layout, Point
from rmopt._library import Function, lib
from rmopt.constraints import Constraint
from rmopt.errors import ArgumentTypeError, InvalidArgumentError, UnsupportedError
from rmopt.manifolds.base import Manifold
from rmopt.maps import Map
from rmopt.operators import Flat

_KEYS = ("type", "fun", "jac", "args")
_UPPER_BOUNDS = {"eq": 0.0, "ineq": math.inf}


@dataclasses.dataclass(frozen=True)
class BoxedTerm:
    """The function that adds it to a problem, its box, its operator or map, and the layout of its multiplier."""

    add: Function
    box: Handle
    argument: Handle
    layout: Layout


def _side(side: object, name: str, layout: Layout) -> Reals:
    values = numbers(side, name)
    if values.size != 1 and values.shape not in ((layout.size,), layout.shape):
        raise InvalidArgumentError(f"{name} has shape {values.shape}, but the constraint has shape {layout.shape}")
    return np.broadcast_to(values.ravel(), layout.size).astype(np.float64)


def _box(lb: object, ub: object, layout: Layout, name: str) -> Handle:
    lower, upper = _side(lb, f"lb of {name}", layout), _side(ub, f"ub of {name}", layout)
    is_empty = ~(lower <= upper) | (lower == math.inf) | (upper == -math.inf)
    if is_empty.any():
        row = np.argmax(is_empty)
        raise InvalidArgumentError(
            f"row {row} of {name} has the bounds ({lower[row]}, {upper[row]}), and no number lies between them"
        )
    return Handle("term", lib.term_box, lower, upper, layout.size)


def _nonlinear(function: Map, lb: object, ub: object, manifold: Manifold, x: Point, name: str) -> BoxedTerm:
    handle, layout = function._fit(manifold, x)
    return BoxedTerm(lib.problem_add_mapped_term, _box(lb, ub, layout, name), handle, layout)


def _linear(constraint: Any, layout: Layout, name: str) -> BoxedTerm:
    if layout.is_complex:
        raise UnsupportedError(f"{name} is linear and x is complex; give a NonlinearConstraint with real values")
    a = constraint.A
    a = a.tocsr() if hasattr(a, "tocsr") else np.atleast_2d(numbers(a, f"A of {name}"))
    if a.shape[1:] != (layout.entries,):
        raise InvalidArgumentError(
            f"A of {name} has shape {a.shape}; expected a column for each of the {layout.entries} entries of x"
        )
    handle, image = Flat(a[:, layout.entry_of_each_double()])._fit(layout)
    return BoxedTerm(lib.problem_add_term, _box(constraint.lb, constraint.ub, image, name), handle, image)


def _from_dictionary(entries: Mapping[str, Any], manifold: Manifold, x: Point, name: str) -> BoxedTerm:
    for key in entries:
        if key not in _KEYS:
            raise InvalidArgumentError(f"{name} has the unknown key {key!r}; the keys are {', '.join(_KEYS)}")
    kind = entries.get("type")
    if not isinstance(kind, str) or kind.lower() not in _UPPER_BOUNDS:
        raise InvalidArgumentError(f'the type of {name} is {kind!r}; expected "eq" for fun(x) = 0 or "ineq" for >= 0')
    if "fun" not in entries:
        raise InvalidArgumentError(f'{name} has no "fun"')
    args = entries.get("args", ())
    function = Map(entries["fun"], entries.get("jac"), args=tuple(args) if isinstance(args, list) else args)
    return _nonlinear(function, 0.0, _UPPER_BOUNDS[kind.lower()], manifold, x, name)


def _parse_one(constraint: Any, manifold: Manifold, x: Point, name: str) -> BoxedTerm:
    if isinstance(constraint, Mapping):
        return _from_dictionary(constraint, manifold, x, name)
    has_sides = hasattr(constraint, "lb") and hasattr(constraint, "ub")
    if not has_sides or not (hasattr(constraint, "A") or hasattr(constraint, "fun")):
        hint = "constraint=" if isinstance(constraint, Constraint) else "bounds=" if has_sides else ""
        raise ArgumentTypeError(
            f"{name} is {constraint!r:.80}; expected SciPy's NonlinearConstraint or LinearConstraint, or a dictionary "
            f'with "type" and "fun"{hint and f". Pass this as {hint}"}'
        )
    if np.any(getattr(constraint, "keep_feasible", False)):
        raise UnsupportedError(f"{name} has keep_feasible, but constraints are met only in the limit")
    if hasattr(constraint, "A"):
        return _linear(constraint, manifold._layout, name)
    jac = getattr(constraint, "jac", None)
    function = Map(
        constraint.fun,
        None if isinstance(jac, str) and jac == "cs" else jac,
        sparsity=getattr(constraint, "finite_diff_jac_sparsity", None),
    )
    return _nonlinear(function, constraint.lb, constraint.ub, manifold, x, name)


def parse_constraints(constraints: Any, manifold: Manifold, x: Point) -> list[BoxedTerm]:
    """From one constraint or several. Each function is called at x, or at a random point, to learn its shape."""
    if isinstance(constraints, Mapping | str) or not np.iterable(constraints):
        return [_parse_one(constraints, manifold, x, "the constraint")]
    return [_parse_one(each, manifold, x, f"constraints[{k}]") for k, each in enumerate(constraints)]

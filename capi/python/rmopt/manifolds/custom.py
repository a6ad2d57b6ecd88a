"""Manifolds that a user defines."""

import ctypes
from collections.abc import Callable
from typing import Any

from rmopt._arrays import require_callable
from rmopt._callback import Callback
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point, write_scalar
from rmopt._library import integer, lib
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold

_INPUT_COUNTS = {
    "project": 2,
    "retract": 2,
    "nearest_point": 1,
    "random_point": 1,
    "inner": 3,
    "gradient": 2,
    "hessian": 4,
    "transport": 3,
    "exp": 2,
    "log": 2,
    "distance": 2,
    "inverse_retract": 2,
    "retraction_derivative": 3,
    "retraction_derivative_adjoint": 3,
}


def _geometry_callback(operation: str, function: Callable[..., Point], layout: Layout) -> Callback:
    require_callable(**{operation: function})
    # The library refuses an unknown operation, and suggests the nearest.
    addresses_at: Callable[[int], Any] = (ctypes.c_void_p * _INPUT_COUNTS.get(operation, 0)).from_address
    write = write_scalar if operation in ("inner", "distance") else layout.write
    label = f"the result of {operation}"

    def body(inputs: int, output: int) -> None:
        write(output, function(*map(layout.read, addresses_at(inputs)[:])), label)

    return Callback("geometry_fn", body)


class CustomManifold(Manifold):
    """A manifold of vectors or matrices, given by functions. `check` tests that they agree with each other.

    It needs `project`, and one of `retract`, `nearest_point` and `exp`. An operation takes the arguments of the method
    of `Manifold` with its name, and raises `Undefined` where it has no answer. Three are not such methods:
    `random_point(z)` makes a point of a Gaussian array, `retraction_derivative(x, v, u)` is d/dt retract(x, v + t u)
    at 0, and `retraction_derivative_adjoint(x, v, a)` is its adjoint in u. With `inner`, give `gradient` too.

    Args:
        name: What messages call it.
        shape: That of a point: (n,) or (rows, cols).
        dimension: Its real dimension.
        is_complex: The entries are complex.
        is_quotient: Many arrays stand for one point, and `project` gives horizontal tangents.
        is_compact: It is closed and bounded.
        is_second_order: `retract` agrees with the exponential to second order.
        has_orthonormal_columns: Its points are the matrices with X'X = I.
        **operations: The functions, by name.
    """

    def __init__(
        self,
        name: str,
        shape: tuple[int] | tuple[int, int],
        dimension: int,
        *,
        is_complex: bool = False,
        is_quotient: bool = False,
        is_compact: bool = False,
        is_second_order: bool = False,
        has_orthonormal_columns: bool = False,
        **operations: Callable[..., Point],
    ) -> None:
        if not isinstance(shape, tuple | list) or len(shape) not in (1, 2):
            raise InvalidArgumentError(f"shape is {shape!r}; expected (n,) or (rows, cols)")
        layout = ArrayLayout([integer(length, "a length of the shape") for length in shape], is_complex)
        rows, cols = (*layout.shape, 1)[:2]
        flags = (is_complex, is_quotient, is_compact, is_second_order, has_orthonormal_columns)
        properties = sum(1 << bit for bit, holds in enumerate(flags) if holds)
        callbacks = [_geometry_callback(operation, function, layout) for operation, function in operations.items()]
        arguments = (name, rows, cols, dimension, properties, list(operations), callbacks, len(callbacks))
        super().__init__(Handle("manifold", lib.manifold_custom, *arguments), layout)

"""Checks that turn what a user gives into arrays that the library can read."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from rmopt.errors import ArgumentTypeError, InvalidArgumentError

Array = NDArray[Any]
Reals = NDArray[np.float64]
#: A shape in which None stands for any length.
Pattern = tuple[int | None, ...]

T = TypeVar("T")


def numbers(value: object, name: str, *, allow_complex: bool = False) -> Array:
    """Any array of numbers, in its own type and order. A sparse matrix is made dense."""
    if type(value) is np.ndarray:
        array = value
    else:
        try:
            array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        except ValueError as error:
            raise InvalidArgumentError(f"{name} is not an array: {error}") from None
    kind = array.dtype.kind
    if kind == "c" and not allow_complex:
        raise ArgumentTypeError(f"{name} is complex ({array.dtype}), but real (float64) is due")
    if kind not in "fiubc":
        raise ArgumentTypeError(f"{name} is {value!r:.80}, but numbers are due")
    return array


def _require_shape(array: Array, name: str, shape: Pattern) -> None:
    if array.ndim != len(shape) or any(due not in (None, got) for due, got in zip(shape, array.shape, strict=True)):
        raise InvalidArgumentError(f"{name} has shape {array.shape}, but {str(shape).replace('None', 'any')} is due")


def reals(value: object, name: str, shape: Pattern) -> Reals:
    """A real, column-major array of this shape."""
    array = numbers(value, name)
    _require_shape(array, name, shape)
    return np.asfortranarray(array, np.float64)


def indices(value: object, name: str, count: int | None = None) -> NDArray[np.int64]:
    """A vector of integers."""
    array = numbers(value, name)
    _require_shape(array, name, (count,))
    if array.dtype.kind not in "iu" and array.size > 0:
        raise ArgumentTypeError(f"{name} is {array.dtype}, but integers are due")
    return np.ascontiguousarray(array, np.int64)


def square(value: object, name: str) -> Reals:
    """A real, column-major, square matrix."""
    array = reals(value, name, (None, None))
    _require_shape(array, name, (len(array), len(array)))
    return array


def scalar(value: object, name: str) -> float:
    """One real number, which may come as an array of one entry."""
    if isinstance(value, float):
        return value
    if isinstance(value, tuple):
        raise ArgumentTypeError(f"{name} is a tuple, but one number is due; to return a gradient too, pass jac=True")
    array = numbers(value, name)
    if array.size != 1:
        raise InvalidArgumentError(f"{name} has shape {array.shape}, but one number, of shape (), is due")
    return float(array.item())


def instance(value: object, kind: type[T], name: str) -> T:
    """The value itself, if it is of this class."""
    if not isinstance(value, kind):
        raise ArgumentTypeError(f"{name} is {value!r:.80}, but a {kind.__module__}.{kind.__name__} is due")
    return value


def require_callable(**functions: object) -> None:
    """Refuses now what would fail at its first call."""
    for name, function in functions.items():
        if not callable(function):
            raise ArgumentTypeError(f"{name} is {function!r:.80}, but a function is due")

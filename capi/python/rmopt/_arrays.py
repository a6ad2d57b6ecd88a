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


def _count_masked(value: object) -> int:
    if isinstance(value, list | tuple):
        # Looking at the types first is ten times as quick on a long list of numbers.
        return 0 if set(map(type, value)) <= {float, int} else sum(map(_count_masked, value))
    return int(np.count_nonzero(getattr(value, "mask", False))) if isinstance(value, np.ndarray) else 0


def refuse_mask(value: object, name: str) -> None:
    """NumPy drops a mask when it converts an array, and what lay under it would then be taken for data."""
    if count := _count_masked(value):
        raise InvalidArgumentError(
            f"{name} has a mask that hides {count} of its entries, and a mask cannot be honoured here; leave those "
            "entries out, or give them values with numpy.ma.filled"
        )


def numbers(value: object, name: str, *, allow_complex: bool = False) -> Array:
    """Any array of numbers, in its own type and order. A sparse matrix is made dense, and a mask is refused."""
    if type(value) is np.ndarray:
        array = value
    else:
        refuse_mask(value, name)
        try:
            array = np.asanyarray(value.toarray() if hasattr(value, "toarray") else value)
        except ValueError as error:
            raise InvalidArgumentError(f"{name} is not an array: {error}") from None
        # A variable of a netCDF file shows its mask only when it is read.
        refuse_mask(array, name)
        array = np.asarray(array)
    kind = array.dtype.kind
    if kind == "c" and not allow_complex:
        raise ArgumentTypeError(f"{name} is complex ({array.dtype}); expected real numbers (float64)")
    if kind not in "fiubc":
        raise ArgumentTypeError(f"{name} is {value!r:.80}; expected numbers")
    return array


def _require_shape(array: Array, name: str, shape: Pattern) -> None:
    if array.ndim != len(shape) or any(want not in (None, got) for want, got in zip(shape, array.shape, strict=True)):
        raise InvalidArgumentError(f"{name} has shape {array.shape}; expected {str(shape).replace('None', 'any')}")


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
        raise ArgumentTypeError(f"{name} is {array.dtype}; expected integers")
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
        raise ArgumentTypeError(f"{name} is a tuple; expected one number. To return a gradient too, pass jac=True")
    if isinstance(value, complex):
        raise ArgumentTypeError(f"{name} is complex ({value}); expected a real number, so take its real part")
    array = numbers(value, name)
    if array.size != 1:
        raise InvalidArgumentError(f"{name} has shape {array.shape}; expected one number")
    return float(array.item())


def instance(value: object, kind: type[T], name: str) -> T:
    """The value itself, if it is of this class."""
    if not isinstance(value, kind):
        raise ArgumentTypeError(f"{name} is {value!r:.80}; expected a {kind.__module__}.{kind.__name__}")
    return value


def require_callable(**functions: object) -> None:
    """Refuses now what would fail at its first call."""
    for name, function in functions.items():
        if not callable(function):
            raise ArgumentTypeError(f"{name} is {function!r:.80}; expected a function")

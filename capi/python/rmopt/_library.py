"""The shared library, as Python functions.

`lib.manifold_shape(handle)` checks and converts its arguments, calls `rmopt_manifold_shape` without the GIL, raises on
a failure, and returns the outputs. It takes no argument for `user`.
"""

import ctypes
import operator
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rmopt import errors
from rmopt._arrays import refuse_mask
from rmopt._callback import Callback, pending, raise_pending
from rmopt._messages import in_python_terms
from rmopt._signals import shielded
from rmopt._signatures import FUNCTIONS, c_type

Function = Callable[..., Any]

PATH = os.environ.get("RMOPT_LIBRARY") or str(Path(__file__).with_name("librmopt.so"))
try:
    _shared_library = ctypes.CDLL(PATH)
except OSError as error:
    raise ImportError(f"rmopt cannot load its library, which needs OpenBLAS and LAPACKE: {error}") from error


def integer(value: Any, name: str) -> int:
    """A value that fits in 64 bits; ctypes would wrap any other around in silence."""
    if type(value) is not int:
        refuse_mask(value, name)
    try:
        number = operator.index(value)
    except TypeError:
        raise errors.ArgumentTypeError(f"{name} is {value!r}; expected an integer") from None
    if not -(2**63) <= number < 2**63:
        raise errors.InvalidArgumentError(f"{name} is {number}, which does not fit in 64 bits")
    return number


def _real(value: Any, name: str) -> float:
    if isinstance(value, int | float):
        return float(value)
    refuse_mask(value, name)
    if np.ndim(value) == 0 and np.asarray(value).dtype.kind in "biuf":
        return float(value)
    raise errors.ArgumentTypeError(f"{name} is {value!r}; expected a real number")


def _text(value: Any, name: str) -> bytes:
    if not isinstance(value, str) or "\0" in value:
        raise errors.ArgumentTypeError(f"{name} is {value!r}; expected a string")
    return value.encode()


def _address(value: Any, name: str) -> Any:
    if value is None:
        return None
    if isinstance(value, np.ndarray):
        if not value.flags.f_contiguous:
            raise errors.InternalError(f"{name} is not column-major")
        return value.ctypes.data
    return value.pointer


def _addresses(values: Sequence[Any] | None, name: str) -> Any:
    if values is None:
        return None
    return (ctypes.c_void_p * len(values))(*(ctypes.cast(_address(value, name), ctypes.c_void_p) for value in values))


def _texts(values: Sequence[str], name: str) -> Any:
    return (ctypes.c_char_p * len(values))(*(_text(value, name) for value in values))


_CONVERTERS: dict[str, Callable[[Any, str], Any]] = {
    "int": integer,
    "code": integer,
    "real": _real,
    "text": _text,
    "text[]": _texts,
    "handle[]": _addresses,
    "callback[]": _addresses,
    "address[]": _addresses,
}

# These never call back, or else `Solver` shields them. A short solve has many, and a shield costs as much as one.
_QUIET = ("solver_set_", "solver_get_", "problem_set_objective", "problem_set_hessian", "problem_set_differences")


def callbacks_in(arguments: Sequence[object]) -> list[Callback]:
    """The callbacks among some arguments, and those of the handles among them."""
    found: list[Callback] = []
    for argument in arguments:
        if isinstance(argument, Callback):
            found.append(argument)
        elif isinstance(argument, list | tuple):
            found += callbacks_in(argument)
        else:
            found += getattr(argument, "callbacks", ())
    return found


def _decode(value: Any) -> Any:
    return in_python_terms(value.decode(errors="replace")) if isinstance(value, bytes) else value


def _check(status: int) -> None:
    if status != 0:
        message = lib.last_error()
        raise errors.BY_STATUS_NAME.get(lib.status_name(status), errors.Error)(message)


def _bind(name: str) -> Function:
    signature = FUNCTIONS[name]
    function = _shared_library[f"rmopt_{name}"]
    function.argtypes = signature.argument_types
    function.restype = c_type(signature.result)
    if name.endswith("_destroy"):
        return function
    if name.endswith("_keep_alive"):
        return lambda handle, key, release: _check(function(handle.pointer, key, release))

    places = list(enumerate(signature.parameters))
    inputs = [
        (place, _CONVERTERS.get(each.kind, _address), each.name)
        for place, each in places
        if not each.is_output and each.kind != "user"
    ]
    is_quiet = name.startswith(_QUIET)
    outputs = [(place, c_type(each.kind)) for place, each in places if each.is_output]
    returns_status = signature.result == "status"

    def call(*arguments: Any) -> Any:
        if len(arguments) != len(inputs):
            labels = ", ".join(label for _, _, label in inputs)
            raise errors.InternalError(f"rmopt_{name} takes ({labels}); see capi/bindings/generate.py for the rules")
        converted: list[Any] = [None] * len(places)
        for (place, convert, label), argument in zip(inputs, arguments, strict=True):
            converted[place] = convert(argument, label)
        if not returns_status:
            return _decode(function(*converted))
        cells = []
        for place, cell_type in outputs:
            cells.append(cell_type())
            converted[place] = ctypes.byref(cells[-1])
        try:
            status = function(*converted) if is_quiet or not callbacks_in(arguments) else shielded(function, *converted)
        finally:
            if pending:
                raise_pending()
        _check(status)
        return _decode(cells[0].value) if len(cells) == 1 else [_decode(cell.value) for cell in cells]

    return call


class _Library:
    def __getattr__(self, name: str) -> Function:
        if name not in FUNCTIONS:
            raise AttributeError(name)
        function = _bind(name)
        setattr(self, name, function)
        return function


lib = _Library()

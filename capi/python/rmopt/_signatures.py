"""The declarations of the C API, parsed, and the ctypes type of each kind of parameter."""

import ctypes
import re
from typing import Any, NamedTuple

from rmopt import _declarations

_SCALARS = {
    "int": ctypes.c_int64,
    "code": ctypes.c_int32,
    "status": ctypes.c_int32,
    "real": ctypes.c_double,
    "text": ctypes.c_char_p,
    "void": None,
}


def c_type(kind: str) -> Any:
    """The ctypes type of a kind. Arrays, handles and callbacks all travel as addresses."""
    return _SCALARS.get(kind, ctypes.c_void_p)


class Parameter(NamedTuple):
    """One parameter. An output is a pointer to one value of its kind."""

    kind: str
    name: str
    is_output: bool


class Signature(NamedTuple):
    """A function or a callback."""

    parameters: tuple[Parameter, ...]
    result: str

    @property
    def argument_types(self) -> list[Any]:
        """The ctypes types of the parameters."""
        return [ctypes.c_void_p if each.is_output else c_type(each.kind) for each in self.parameters]


def _parse_parameter(text: str) -> Parameter:
    words = text.split()
    is_output = words[0] == "out"
    return Parameter(words[is_output], words[-1], is_output)


def _parse(declarations: str) -> dict[str, Signature]:
    return {
        name: Signature(tuple(map(_parse_parameter, filter(None, parameters.split(",")))), result)
        for name, parameters, result in re.findall(r"(\w+)\(([^)]*)\)\s+->\s+(\w+);", declarations)
    }


CALLBACKS = _parse(_declarations.CALLBACKS)
FUNCTIONS = _parse(_declarations.FUNCTIONS)

"""Pickling and copying. An object remembers the public calls that made it, and a copy makes them again.

Stored pickles name `restore` and these calls, so all of them must stay as they are.
"""

import copy
import functools
import importlib
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any, Self, TypeAlias, TypeVar, cast

import numpy as np

from rmopt._handle import Handle
from rmopt.errors import UnsupportedError

_FORMAT = 1

#: What was called, its arguments and its keywords. The first call is to a class or a model. Each later one names a
#: method of what came before, or with no arguments at all an attribute.
Call: TypeAlias = tuple[Any, tuple[Any, ...] | None, dict[str, Any]]

F = TypeVar("F", bound=Callable[..., Any])


def _frozen(value: Any) -> Any:
    """An argument as it is now, since the user may change an array after the library has copied it."""
    if value is None or isinstance(value, int | float | str) or callable(value):
        return value
    if type(value) in (tuple, list):
        return type(value)(map(_frozen, value))
    if type(value) is dict:
        # The user's functions get `args` themselves, and do see later changes.
        return {name: each if name == "args" else _frozen(each) for name, each in value.items()}
    if isinstance(value, np.ndarray):
        return copy.copy(value)
    if hasattr(value, "tocsr"):
        return value.copy()
    if {"lb", "ub"} <= getattr(value, "__dict__", {}).keys():
        # SciPy's bounds and constraints are plain holders of arrays.
        holder = copy.copy(value)
        vars(holder).update(_frozen(vars(value)))
        return holder
    if hasattr(value, "__array__") and not np.isscalar(value):
        return np.asanyarray(value).copy("K")
    return value


def _public_name(maker: Any) -> Any:
    """The path of a class or a model from the top of the package, which outlives a move to another file."""
    if maker.__module__.startswith("rmopt."):
        package, module, name = sys.modules["rmopt"], maker.__module__.split(".")[1], maker.__name__
        if getattr(package, name, None) is maker:
            return name
        if getattr(getattr(package, module), name, None) is maker:
            return f"{module}.{name}"
    return maker


def restore(version: int, calls: list[Call]) -> Any:
    """Makes an object again."""
    if version > _FORMAT:
        raise UnsupportedError(f"this pickle has format {version}, from a later version of rmopt; upgrade to open it")
    (maker, arguments, keywords), *later = calls
    if isinstance(maker, str):
        module, _, name = f"rmopt.{maker}".rpartition(".")
        maker = getattr(importlib.import_module(module), name)
    made = maker(*arguments or (), **keywords)
    for name, arguments, keywords in later:
        result = getattr(made, name) if arguments is None else getattr(made, name)(*arguments, **keywords)
        made = made if result is None else result
    return made


def _recording_constructor(initialise: Callable[..., None]) -> Callable[..., None]:
    # A class of the user's own may keep its arguments, as any Python object does.
    keep = _frozen if initialise.__module__.startswith("rmopt.") else lambda value: value

    @functools.wraps(initialise)
    def recording(self: "Recorded", /, *arguments: Any, **keywords: Any) -> None:
        initialise(self, *arguments, **keywords)
        # The constructor of a base class is not the user's call, and nor is one that is given a handle.
        if type(self).__init__ is recording and not any(isinstance(each, Handle) for each in arguments):
            self._record(((type(self), keep(arguments), keep(keywords)),))

    return recording


class Recorded:
    """A base for the classes that can be pickled. It records the constructor of every subclass."""

    _calls: tuple[Call, ...] = ()

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if "__init__" in vars(cls):
            cls.__init__ = _recording_constructor(cls.__init__)  # type: ignore[method-assign]

    def _record(self, calls: tuple[Call, ...]) -> None:
        self._calls = calls

    def _recorded_calls(self) -> tuple[Call, ...]:
        """The calls that make the object as it is now, or none if they are not all known."""
        return self._calls

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def _rebuilt(self) -> Self:
        """A copy with an object of its own in the library, and the same functions and parts."""
        if not (calls := self._recorded_calls()):
            raise TypeError(f"{self!r} cannot be copied; construct it again instead")
        twin: Self = restore(_FORMAT, list(calls))
        vars(twin).update(self._users_attributes())
        return twin

    def _users_attributes(self) -> dict[str, Any]:
        is_ours = type(self).__module__.startswith("rmopt.")
        return {} if is_ours else {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def __reduce__(self) -> str | tuple[Any, ...]:
        if not (calls := self._recorded_calls()):
            return super().__reduce__()
        (maker, *arguments), *later = calls
        return restore, (_FORMAT, [(_public_name(maker), *arguments), *later]), self._users_attributes() or None


def recorded(method: F) -> F:
    """For a method of a `Recorded` that changes its object and returns None, or else returns a new `Recorded`."""

    @functools.wraps(method)
    def recording(self: Recorded, /, *arguments: Any, **keywords: Any) -> Any:
        before = self._recorded_calls()
        result = method(self, *arguments, **keywords)
        calls = (*before, (method.__name__, _frozen(arguments), _frozen(keywords))) if before else ()
        (self if result is None else result)._record(calls)
        return result

    return cast(F, recording)


def _recording_model(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def recording(*arguments: Any, **keywords: Any) -> Any:
        problem = function(*arguments, **keywords)
        problem._record(((recording, _frozen(arguments), _frozen(keywords)),))
        # Unless the user gave it, the manifold has no constructor of its own.
        if not problem.manifold._calls:
            problem.manifold._record((*problem._calls, ("manifold", None, {})))
        return problem

    return recording


def record_models(models: ModuleType) -> None:
    """Makes each function that the module exports record its call in the problem that it returns."""
    for name in models.__all__:
        recording = _recording_model(getattr(models, name))
        recording.__module__ = models.__name__
        setattr(models, name, recording)

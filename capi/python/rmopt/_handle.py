"""Ownership of the library's objects."""

import functools
import operator
from collections.abc import Callable
from typing import Any, NoReturn

from rmopt._callback import Callback, pinned, release
from rmopt._library import Function, callbacks_in, lib


class Handle:
    """One reference to an object of the library, with the Python functions that the object may call."""

    def __init__(self, kind: str, constructor: Function, *arguments: object) -> None:
        self._kind = kind
        self.pointer: int = constructor(*arguments)
        self._destroy = functools.partial(getattr(lib, f"{kind}_destroy"), self.pointer)
        self.callbacks: list[Callback] = []
        #: The calls of `set` that have succeeded.
        self.changes: list[tuple[Function, tuple[object, ...]]] = []
        self._keep(arguments)

    # If the constructor fails there is nothing to destroy.
    _destroy: Callable[[], object] = tuple

    # A finaliser written in Python could be interrupted by Ctrl-C, which Python would then print and drop.
    __del__: Any = property(operator.attrgetter("_destroy"))

    def set(self, setter: Function, *arguments: object) -> None:
        """Calls a function that changes the object, as by giving it a part or a callback."""
        try:
            setter(self, *arguments)
            self.changes.append((setter, arguments))
        finally:
            # Ctrl-C can come between the call and this line.
            self._keep(arguments)

    def _keep(self, arguments: tuple[object, ...]) -> None:
        if callbacks := callbacks_in(arguments):
            self.callbacks += callbacks
            pointers = [callback.pointer for callback in callbacks]
            pinned[id(pointers)] = pointers
            getattr(lib, f"{self._kind}_keep_alive")(self, id(pointers), release)

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"this rmopt {self._kind} cannot be pickled or deep-copied; construct it again instead")

"""Python functions as C callbacks. An exception cannot cross C, so it waits here until the library returns."""

import ctypes
import threading
import weakref
from collections.abc import Callable
from types import FrameType
from typing import Any

from rmopt import _declarations
from rmopt._signatures import CALLBACKS, c_type
from rmopt.errors import Undefined

CONTINUE, UNDEFINED, STOP, FAIL = _declarations.CONTINUE, _declarations.UNDEFINED, _declarations.STOP, -1

Body = Callable[..., int | None]

#: Bound once, so that every use agrees even if gevent patches `threading` later.
thread_key = threading.get_ident

#: The exception that each thread must raise when the library returns.
pending: dict[int, BaseException] = {}

_PROTOTYPES = {kind: ctypes.CFUNCTYPE(c_type(each.result), *each.argument_types) for kind, each in CALLBACKS.items()}


def raise_pending() -> None:
    """Raises this thread's waiting exception, if there is one."""
    if pending and thread_key() in pending:
        raise pending.pop(thread_key())


def _make_gate(body: Body, is_collective: bool) -> Callable[..., int]:
    # Outside its `try` the gate must call no Python function, so that `is_gate` can tell where raising is safe.
    def gate(*arguments: Any) -> int:
        try:
            if pending and not is_collective and thread_key() in pending:
                return STOP
            return body(*arguments[:-1]) or CONTINUE
        except Undefined:
            return UNDEFINED
        except BaseException as error:
            pending.setdefault(thread_key(), error)
            return STOP if isinstance(error, KeyboardInterrupt) else FAIL

    return gate


_GATE_CODE = _make_gate(print, False).__code__


def is_gate(frame: FrameType | None) -> bool:
    """Whether this frame was called straight from C, where ctypes would print an exception and drop it."""
    return frame is not None and frame.f_code is _GATE_CODE


class Callback:
    """A C function pointer of a declared kind. `body` gets its arguments, less `user`, with pointers as addresses.

    The pointer refers to the body weakly. The library can then own the pointer, while Python objects own the body,
    where the garbage collector sees any cycle through it.
    """

    def __init__(self, kind: str, body: Body) -> None:
        self._body = body
        # The other ranks learn of a failure through a sum, so sums must go on after one.
        self.pointer = _PROTOTYPES[kind](_make_gate(weakref.proxy(body), kind == "allreduce_fn"))


#: What the library keeps alive, by the key that it gives back to `release`.
pinned: dict[int, object] = {}
release = _PROTOTYPES["release_fn"](pinned.pop)
# A handle can outlive this module while Python shuts down.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(release))

"""Signals, and Ctrl-C above all, while the library works.

Python runs a signal's handler only at a call or a loop. So a `finally` whose first statement is a plain assignment is
sure to make it, which the `__exit__` of a context manager is not.
"""

import _signal  # type: ignore[import-not-found]  # `signal` wraps these in enums, at twenty times the cost.
import _thread
import contextlib
import ctypes
import itertools
import os
import signal
import threading
from collections.abc import Callable
from types import BuiltinFunctionType, FrameType
from typing import TypeVar

from rmopt._callback import is_gate, pending, raise_pending, thread_key

T = TypeVar("T")

_NUMBERS = [int(number) for number in signal.valid_signals()]
_END_OF_WATCH = 0

Handler = Callable[[int, FrameType | None], object]

_sigaction = ctypes.PyDLL(None).sigaction
# Room for a struct sigaction, which takes 152 bytes on Linux. Its contents do not matter here.
_Action = ctypes.c_uint64 * 64

_handlers: dict[int, Handler] = {}
#: The shields that are up, with the thread of each. Greenlets take theirs down in any order.
_shields: dict[object, int] = {}
_is_watching = False
#: While it is set, the exception of a handler waits wherever it arises.
_is_holding = False


def _is_main_thread() -> bool:
    """Whether handlers run on this thread. Under gevent, `threading` would answer for the greenlet instead."""
    try:
        _signal.signal(signal.SIGINT, None)
    except (TypeError, ValueError) as error:
        # None is never a handler, but any other thread is refused before that is noticed.
        return isinstance(error, TypeError)
    raise AssertionError


def _set_python_handler(number: int, handler: Handler) -> None:
    """Python would also replace the system's handler and its flags, which C code may have set."""
    action = _Action()
    _sigaction(number, None, action)
    try:
        _signal.signal(number, handler)
    finally:
        _sigaction(number, action, None)


def _relay(number: int, frame: FrameType | None) -> None:
    try:
        _handlers[number](number, frame)
    except BaseException as error:
        while frame is not None and frame.f_code is _relay.__code__:
            frame = frame.f_back
        if not (_is_holding or is_gate(frame)):
            raise
        pending.setdefault(thread_key(), error)


def shielded(work: Callable[..., T], *arguments: object) -> T:
    """Does the work so that no exception from a signal handler is lost at the door of a callback.

    A signal that arrives during C code is handled at the next Python instruction. That is the first of a callback,
    which no `try` can cover, so the exception is set aside as if the callback had caught it.
    """
    thread = thread_key()
    if thread not in _shields.values() and not _is_main_thread():
        return work(*arguments)
    shield, is_first = object(), not _shields
    try:
        _shields[shield] = thread
        if is_first:
            for number in itertools.compress(_NUMBERS, map(callable, map(_signal.getsignal, _NUMBERS))):
                if (handler := _signal.getsignal(number)) is not _relay:
                    _handlers[number] = handler
                    _set_python_handler(number, _relay)
        return work(*arguments)
    finally:
        del _shields[shield]
        if not _shields:
            for number, handler in _handlers.items():
                # A callback may have set a handler of its own.
                if _signal.getsignal(number) is _relay:
                    _set_python_handler(number, handler)


def _start_watch(on_interrupt: Callable[[], object], cleanup: contextlib.ExitStack) -> None:
    def watch() -> None:
        while True:
            received = os.read(reader, 256)
            if signal.SIGINT in received:
                on_interrupt()
            if listener != -1:
                # An event loop was waiting for these.
                with contextlib.suppress(OSError):
                    os.write(listener, bytes(number for number in received if number != _END_OF_WATCH))
            if _END_OF_WATCH in received:
                return

    reader, writer = os.pipe()
    cleanup.callback(os.close, reader)
    cleanup.callback(os.close, writer)
    os.set_blocking(writer, False)
    listener = -1
    watcher = threading.Thread(target=watch, name="rmopt Ctrl-C", daemon=True)
    watcher.start()
    cleanup.callback(watcher.join)
    cleanup.callback(os.write, writer, bytes([_END_OF_WATCH]))
    listener = signal.set_wakeup_fd(writer)
    cleanup.callback(signal.set_wakeup_fd, listener)


def watched(work: Callable[[], T], on_interrupt: Callable[[], object], poll: Callable[[], object]) -> T:
    """Does shielded work that may never re-enter Python. At Ctrl-C, another thread calls `on_interrupt` at once.

    Where no thread can watch, `poll` is called first. It must make the work re-enter Python from time to time.
    """
    global _is_holding, _is_watching
    if not _is_main_thread():
        return work()
    # gevent and eventlet replace threads by greenlets, which cannot run while the library does.
    if _is_watching or not isinstance(_thread.start_new_thread, BuiltinFunctionType):
        poll()
        return work()
    _is_holding = _is_watching = True
    try:
        with contextlib.ExitStack() as cleanup:
            _start_watch(on_interrupt, cleanup)
            try:
                _is_holding = False
                raise_pending()
                return work()
            finally:
                _is_holding = True
    finally:
        _is_holding = _is_watching = False
        raise_pending()

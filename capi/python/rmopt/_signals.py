"""Signals, and Ctrl-C above all, while the library works.

Python runs a signal's handler only at a call or a loop. So a `finally` whose first statement is a plain assignment is
sure to make it, which the `__exit__` of a context manager is not.
"""

import _signal  # type: ignore[import-not-found]  # `signal` wraps these in enums, at twenty times the cost.
import contextlib
import itertools
import os
import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

from rmopt._callback import is_gate, pending, raise_pending

T = TypeVar("T")

_NUMBERS = [int(number) for number in signal.valid_signals()]
_END_OF_WATCH = 0

_handlers: dict[int, Callable[[int, FrameType | None], object]] = {}
_is_shielded = False
#: While it is set, the exception of a handler waits wherever it arises.
_is_holding = False


def _is_main_thread() -> bool:
    return threading.get_ident() == threading.main_thread().ident


def _relay(number: int, frame: FrameType | None) -> None:
    try:
        _handlers[number](number, frame)
    except BaseException as error:
        while frame is not None and frame.f_code is _relay.__code__:
            frame = frame.f_back
        if not (_is_holding or is_gate(frame)):
            raise
        pending.setdefault(threading.get_ident(), error)


def shielded(work: Callable[..., T], *arguments: object) -> T:
    """Does the work so that no exception from a signal handler is lost at the door of a callback.

    A signal that arrives during C code is handled at the next Python instruction. That is the first of a callback,
    which no `try` can cover, so the exception is set aside as if the callback had caught it.
    """
    global _is_shielded
    if _is_shielded or not _is_main_thread():
        return work(*arguments)
    numbers = list(itertools.compress(_NUMBERS, map(callable, map(_signal.getsignal, _NUMBERS))))
    try:
        for number in numbers:
            if (handler := _signal.getsignal(number)) is not _relay:
                _handlers[number] = handler
                _signal.signal(number, _relay)
        _is_shielded = True
        return work(*arguments)
    finally:
        _is_shielded = False
        for number in numbers:
            # A callback may have set a handler of its own.
            if _signal.getsignal(number) is _relay:
                _signal.signal(number, _handlers[number])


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


def watched(work: Callable[[], T], on_interrupt: Callable[[], object]) -> T:
    """Does shielded work that may never re-enter Python. At Ctrl-C, another thread calls `on_interrupt` at once."""
    global _is_holding
    if not _is_main_thread():
        return work()
    _is_holding = True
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
        _is_holding = False
        raise_pending()

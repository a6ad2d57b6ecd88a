"""Signals, and Ctrl-C above all, while the library works."""

import _signal  # type: ignore[import-not-found]  # `signal` wraps these in enums, at twenty times the cost.
import contextlib
import itertools
import os
import signal
import threading
from collections.abc import Callable, Iterator
from types import FrameType

from rmopt._callback import is_gate, pending

_NUMBERS = [int(number) for number in signal.valid_signals()]
_END_OF_WATCH = 0

_handlers: dict[int, Callable[[int, FrameType | None], object]] = {}


def _is_main_thread() -> bool:
    return threading.get_ident() == threading.main_thread().ident


def _relay(number: int, frame: FrameType | None) -> None:
    try:
        _handlers[number](number, frame)
    except BaseException as error:
        while frame is not None and frame.f_code is _relay.__code__:
            frame = frame.f_back
        if not is_gate(frame):
            raise
        pending.setdefault(threading.get_ident(), error)


class Shield:
    """Inside it, no exception from a signal handler is lost at the door of a callback.

    A signal that arrives during C code is handled at the next Python instruction. That is the first of a callback,
    which no `try` can cover, so the exception is set aside as if the callback had caught it.
    """

    is_up = False

    def __enter__(self) -> None:
        self._relayed: list[int] = []
        self._is_outermost = not Shield.is_up and _is_main_thread()
        if not self._is_outermost:
            return
        for number in itertools.compress(_NUMBERS, map(callable, map(_signal.getsignal, _NUMBERS))):
            if (handler := _signal.getsignal(number)) is not _relay:
                _handlers[number] = handler
            self._relayed.append(number)
            _signal.signal(number, _relay)
        Shield.is_up = True

    def __exit__(self, *exception: object) -> None:
        if self._is_outermost:
            Shield.is_up = False
        for number in self._relayed:
            # A callback may have set a handler of its own.
            if _signal.getsignal(number) is _relay:
                _signal.signal(number, _handlers[number])


@contextlib.contextmanager
def on_interrupt(action: Callable[[], object]) -> Iterator[None]:
    """Calls `action` from another thread as soon as Ctrl-C is pressed, for work that may never re-enter Python."""
    if not _is_main_thread():
        yield
        return

    def watch() -> None:
        while True:
            received = os.read(reader, 256)
            if signal.SIGINT in received:
                action()
            if listener != -1:
                # An event loop was waiting for these.
                with contextlib.suppress(OSError):
                    os.write(listener, bytes(number for number in received if number != _END_OF_WATCH))
            if _END_OF_WATCH in received:
                return

    with contextlib.ExitStack() as cleanup:
        reader, writer = os.pipe()
        cleanup.callback(os.close, reader)
        cleanup.callback(os.close, writer)
        os.set_blocking(writer, False)
        listener = -1
        watcher = threading.Thread(target=watch, name="rmopt Ctrl-C", daemon=True)
        watcher.start()
        cleanup.callback(watcher.join)
        cleanup.callback(os.write, writer, bytes([_END_OF_WATCH]))
        try:
            listener = signal.set_wakeup_fd(writer)
            yield
        finally:
            signal.set_wakeup_fd(listener)

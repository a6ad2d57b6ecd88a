"""One algorithm at work on one problem."""

import contextlib
import functools
import inspect
import threading
import weakref
from collections.abc import Callable
from typing import Any, Concatenate, NoReturn, ParamSpec, TypeVar

import numpy as np

from rmopt import _options, catalogue
from rmopt._arrays import Reals, instance, require_callable
from rmopt._assembly import create_solver
from rmopt._callback import STOP, Callback
from rmopt._declarations import CONVERGED, RUNNING, USER_STOP
from rmopt._layout import Layout, Point, TupleLayout
from rmopt._library import Function, lib
from rmopt._messages import CONJUGATE_HINT, in_python_terms
from rmopt._progress import Bar
from rmopt._signals import shielded, watched
from rmopt.errors import InvalidArgumentError, InvalidStateError, UnsupportedError
from rmopt.problem import Problem
from rmopt.result import Result

P = ParamSpec("P")
T = TypeVar("T")


def _one_thread(method: Callable[Concatenate["Solver", P], T]) -> Callable[Concatenate["Solver", P], T]:
    """Without the GIL, nothing else keeps a second thread from reading arrays that a run is changing."""

    @functools.wraps(method)
    def guarded(solver: "Solver", /, *arguments: P.args, **keywords: P.kwargs) -> T:
        if not solver._lock.acquire(blocking=False):
            raise InvalidStateError("the solver is in use on another thread; from this one, only request_stop works")
        try:
            # One shield here saves one at each call of the library.
            return shielded(lambda: method(solver, *arguments, **keywords))
        finally:
            solver._lock.release()

    return guarded


def _takes_result(callback: Callable[..., object]) -> bool:
    try:
        return list(inspect.signature(callback).parameters) == ["intermediate_result"]
    except ValueError:
        return False


class Solver:
    """A run that can be stepped, stopped, inspected and resumed.

    After a limit, a stop, an exception or Ctrl-C, `result()` has the best point and `run()` goes on from where it was.
    Use a solver from one thread at a time, except for `request_stop`.

    Args:
        problem: What to minimise.
        method: The name of an algorithm; see `rmopt.catalogue.algorithms()`.
        x0: The start. Without one, the first step takes a model's own or a random point, from the option `seed`.
        callback: As for `minimize`.
        progress: Whether to show a bar, which needs tqdm.
        log: Takes each line that the option `verbosity` asks for, by default all. Without it they are printed.
        **options: See `rmopt.catalogue.options(method)`.
    """

    def __init__(
        self,
        problem: Problem,
        method: str = "auto",
        *,
        x0: Point = None,
        callback: Callable[..., object] | None = None,
        progress: bool = False,
        log: Callable[[str], object] | None = None,
        **options: Any,
    ) -> None:
        _options.refuse_scipy_method(method)
        self._handle, bound_layouts = create_solver(instance(problem, Problem, "problem"), method)
        self._method: str = lib.solver_get_algorithm(self._handle)
        self._layout = problem._layout
        self._term_layouts = problem._term_layouts + bound_layouts
        self._has_python_objective = problem._has_python_objective
        self._has_complex_gradient = problem._has_complex_gradient
        self._has_bounds_as_term = bool(bound_layouts)
        self._is_distributed = problem.manifold._is_distributed
        self._lock = threading.RLock()
        self._was_asked_to_stop = self._has_log = self._sees_iterations = False
        self._bar = Bar() if progress else None
        self._callback = callback
        if callback is not None:
            require_callable(callback=callback)
            self._callback_takes_result = _takes_result(callback)
        if callback is not None or progress:
            self._watch_iterations()
        if log is not None:
            self._set_log(log)
        if options:
            self.set_options(**options)
        if x0 is not None:
            self.start(x0)

    def __repr__(self) -> str:
        return f"<rmopt.Solver: {self._method}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver cannot be pickled or copied; pickle its problem and its result(), and start from x")

    def _watch_iterations(self) -> None:
        if self._sees_iterations:
            return
        # A cycle would keep the solver's arrays until the next garbage collection.
        solver = weakref.proxy(self)
        self._handle.set(lib.solver_set_progress, Callback("progress_fn", lambda _: solver._on_iteration()))
        self._sees_iterations = True

    def _set_log(self, log: Callable[[str], object]) -> None:
        require_callable(log=log)

        def body(line: bytes) -> None:
            log(in_python_terms(line.decode(errors="replace")))

        self._handle.set(lib.solver_set_log, Callback("log_fn", body))
        self._has_log = True
        # A log cannot stop a run, so its exception does so at the next callback that can.
        self._watch_iterations()

    def _on_iteration(self) -> int | None:
        if self._bar is not None:
            self._bar.update(self._method, self.statistic)
        if self._callback is None:
            return None
        try:
            if self._callback_takes_result:
                answer = self._callback(intermediate_result=self._result(with_history=False))
            else:
                answer = self._callback(self.x)
        except StopIteration:
            answer = True
        if answer is not True and answer is not np.True_:
            return None
        self._was_asked_to_stop = True
        return STOP

    @_one_thread
    def set_options(self, /, **options: Any) -> None:
        """Sets options. After the start, `seed` or an algorithm's own restarts the algorithm from the current point."""
        for name, value in _options.merged(options).items():
            _options.write(self._handle, self._method, name, value)
            self._method = lib.solver_get_algorithm(self._handle)
            if name == "verbosity" and value not in (None, 0, "auto") and not self._has_log:
                # The library's own stream would not reach a notebook.
                self._set_log(print)
            if name == "max_iterations" and value is not None and self._bar is not None:
                self._bar.total = int(value) if value < 2**53 else None

    @_one_thread
    def get_option(self, name: str) -> float | int | str:
        """The value of an option, or "auto" where the library chooses."""
        return _options.read(self._handle, self._method, name)

    @_one_thread
    def start(self, x0: Point = None) -> None:
        """Begins a new run. A start within about 1e-3 of the manifold is projected onto it."""
        lib.solver_start(self._handle, None if x0 is None else self._layout.flatten(x0, "x0"), self._layout.size)

    def _proceed(self, function: Function) -> int:
        def work() -> int:
            reason: int = function(self._handle)
            # Such a stop is left over from an earlier Ctrl-C, or comes from one whose handler did not raise.
            while reason == USER_STOP and not self._was_asked_to_stop and not self._is_distributed:
                reason = function(self._handle)
            if reason == USER_STOP:
                self._was_asked_to_stop = False
            return reason

        reason = None
        try:
            # Python hears of Ctrl-C in a Python objective. A built-in one must be told from another thread.
            reason = work() if self._has_python_objective else watched(work, self._interrupt, self._watch_iterations)
        finally:
            if self._bar is not None and reason != RUNNING:
                self._bar.close()
        return reason

    def _interrupt(self) -> None:
        lib.solver_request_stop(self._handle)

    @_one_thread
    def step(self) -> str:
        """Takes one iteration, and returns the stop reason: "running" if there is more to do."""
        return str(lib.stop_reason_name(self._proceed(lib.solver_step)))

    @_one_thread
    def run(self, /, **options: Any) -> Result:
        """Iterates until the run stops. Options are set first, so `run(max_iterations=200)` goes on past a limit."""
        self.set_options(**options)
        self._proceed(lib.solver_run)
        return self._result(with_history=True)

    def request_stop(self) -> None:
        """Ends the run under way, or else the next, with "user_stop". Any thread may call it."""
        self._was_asked_to_stop = True
        self._interrupt()

    @property
    def method(self) -> str:
        """The algorithm, which for "auto" is its pick."""
        return self._method

    @property
    @_one_thread
    def x(self) -> Point:
        """A copy of the current iterate during a run, and afterwards of the result's point."""
        return self._point(lib.solver_get_point)

    def _point(self, function: Function, *arguments: object) -> Point:
        flat = np.empty(self._layout.size)
        function(self._handle, *arguments, flat, flat.size)
        return self._layout.unflatten(flat)

    @_one_thread
    def iterate(self, iteration: int) -> Point:
        """An iterate that the option `keep_iterates` kept. Iteration 0 is the start."""
        return self._point(lib.solver_get_iterate, iteration)

    @_one_thread
    def statistic(self, name: str) -> float:
        """A statistic of the point `x`, such as "cost"; see `rmopt.catalogue.statistics(method)`."""
        return float(lib.solver_get_statistic(self._handle, name))

    @_one_thread
    def history(self, name: str) -> Reals:
        """A statistic at the start and after each iteration."""
        return self._history(name, lib.solver_get_history(self._handle, name, None, 0))

    def _history(self, name: str, count: int) -> Reals:
        values = np.empty(count)
        lib.solver_get_history(self._handle, name, values, count)
        return values

    @_one_thread
    def report(self) -> str:
        """The message and all statistics, for a person to read."""
        return str(lib.solver_get_report(self._handle))

    @_one_thread
    def result(self) -> Result:
        """The state of the run now. Later steps do not change it."""
        return self._result(with_history=True)

    @_one_thread
    def corrected_point(self) -> Point:
        """The array nearest to `x` at which each term's argument is its `prox_point`, or None if there is none."""
        return self._array("corrected_point", self._layout)

    def _array(self, name: str, layout: Layout) -> Point:
        flat = np.empty(layout.size)
        try:
            count = lib.solver_get_array(self._handle, name, flat, flat.size)
        except (InvalidStateError, UnsupportedError):
            return None
        return layout.unflatten(flat) if count == flat.size else None

    def _term_array(self, name: str) -> Point:
        parts = self._term_layouts
        return self._array(name, parts[0] if len(parts) == 1 else TupleLayout(parts)) if parts else None

    def _histories(self) -> dict[str, Reals]:
        level = lib.solver_get_int(self._handle, "keep_history")
        if level == 0:
            return {}
        count = lib.solver_get_history(self._handle, "cost", None, 0)
        names = catalogue.statistics(self._method)
        return {name: self._history(name, count) for name in names if name != "feasibility" or level > 1}

    def _iterates(self, last: int) -> list[Point]:
        kept = lib.solver_get_int(self._handle, "keep_iterates")
        points = []
        # There are fewer if the option was raised during the run.
        with contextlib.suppress(InvalidArgumentError, InvalidStateError):
            for iteration in range(last, -1 if kept < 0 else max(last - kept, -1), -1):
                points.append(self._point(lib.solver_get_iterate, iteration))
        return points[::-1]

    def _result(self, *, with_history: bool) -> Result:
        handle = self._handle
        x = self._point(lib.solver_get_point)
        reason: int = lib.solver_get_stop_reason(handle)
        statistics = {name: lib.solver_get_statistic(handle, name) for name in catalogue.statistics(self._method)}
        iterations = int(statistics["iterations"])
        message: str = lib.solver_get_message(handle)
        if self._has_complex_gradient and "check_gradient" in message:
            message += CONJUGATE_HINT
        if self._has_bounds_as_term:
            violation = statistics["constraint_violation"]
            message += f". The bounds are a term, rmopt.terms.Box, and the constraint violation is {violation:.2g}"
        return Result(
            x=x,
            fun=statistics["cost"],
            jac=self._array("gradient", self._layout),
            success=reason == CONVERGED,
            status={CONVERGED: 0, RUNNING: -1}.get(reason, reason),
            stop_reason=lib.stop_reason_name(reason),
            message=message,
            method=self._method,
            nit=iterations,
            nfev=int(statistics["evaluations"]),
            nhev=int(statistics["hessian_products"]),
            stationarity=statistics["stationarity"],
            prox_point=self._term_array("prox_point"),
            multiplier=self._term_array("multiplier"),
            statistics=statistics,
            history=self._histories() if with_history else {},
            iterates=self._iterates(iterations) if with_history else [],
        )

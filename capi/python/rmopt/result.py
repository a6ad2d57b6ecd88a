"""What a run has found."""

import dataclasses
import html
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from rmopt._arrays import Reals
from rmopt._layout import Point
from rmopt.errors import UnknownNameError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_SUMMARY = ("message", "success", "method", "fun", "stationarity", "nit", "nfev", "x")


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A point and what is known of it. It is plain data, and can be pickled. As in SciPy, it reads like a dictionary.

    Attributes:
        x: A feasible point: the one that passed the test after convergence, and otherwise the best so far.
        fun: The whole objective there, with its terms.
        jac: The Riemannian gradient of f there, or None if the run ended before it was known.
        success: Whether the run converged. A limit, a stall or a small change is no success.
        status: 0 on success, -1 during a run, and otherwise the number of the stop reason in the C API.
        stop_reason: "running", "converged", "max_iterations", "max_evaluations", "max_seconds", "stalled",
            "small_change", "user_stop", "failed", "unbounded" or "infeasible".
        message: Why it stopped, and what to do.
        method: The algorithm, which for "auto" is its pick.
        nit: The iterations.
        nfev: The evaluations of the objective. A gradient by differences counts as one.
        nhev: The products with the Hessian.
        stationarity: What the tolerance applies to: on a smooth problem, the norm of `jac`.
        prox_point: The argument of the term with its exact zeros, or a tuple for several terms. None without terms.
        multiplier: A subgradient of the term there, in the same form, if the algorithm has one.
        statistics: Every statistic of the algorithm, by name.
        history: Each at the start and after every iteration, by name. It is empty inside a callback.
        iterates: The latest iterates, as many as the option `keep_iterates` asks for. It is empty inside a callback.
    """

    x: Point
    fun: float
    jac: Point
    success: bool
    status: int
    stop_reason: str
    message: str
    method: str
    nit: int
    nfev: int
    nhev: int
    stationarity: float
    prox_point: Point
    multiplier: Point
    statistics: dict[str, float]
    history: dict[str, Reals]
    iterates: list[Point]

    def keys(self) -> list[str]:
        """The names of the attributes, so that `dict(result)` works."""
        return list(vars(self))

    def values(self) -> list[Any]:
        """The attributes, in the order of `keys`."""
        return list(vars(self).values())

    def items(self) -> list[tuple[str, Any]]:
        """The pairs of a name and an attribute."""
        return list(vars(self).items())

    def get(self, name: str, default: Any = None) -> Any:
        """An attribute, or the default if there is none of that name."""
        return vars(self).get(name, default)

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __contains__(self, name: object) -> bool:
        return name in vars(self)

    def _summary(self) -> list[tuple[str, str]]:
        with np.printoptions(precision=4, threshold=30, edgeitems=2):
            return [(name, str(self[name])) for name in _SUMMARY]

    def __repr__(self) -> str:
        return "\n".join(f"{name:>12}: {text}".replace("\n", "\n" + 14 * " ") for name, text in self._summary())

    def _repr_html_(self) -> str:
        """The table that a notebook shows."""
        cell = '<td style="text-align: left; white-space: pre-wrap; font-family: monospace">'
        rows = (f"<tr><th>{name}</th>{cell}{html.escape(text)}</td></tr>" for name, text in self._summary())
        return f"<table>{''.join(rows)}</table>"

    def plot(
        self, statistic: str = "stationarity", *, against: str = "iterations", ax: "Axes | None" = None, **style: Any
    ) -> "Axes":
        """Draws the history of a statistic with matplotlib, and returns the axes. Pass them on to compare runs.

        Args:
            statistic: What to draw. The stationarity and the violations get a logarithmic axis.
            against: The horizontal axis, such as "evaluations" or "seconds".
            ax: Where to draw. By default, in a new figure.
            **style: For `Axes.plot`.
        """
        for name in (statistic, against):
            if name not in self.history:
                raise UnknownNameError(
                    f'there is no history of "{name}"; the option keep_history kept {[*self.history]}'
                )
        if ax is None:
            try:
                from matplotlib import pyplot
            except ImportError as error:
                raise ImportError("Result.plot needs matplotlib: pip install matplotlib") from error
            ax = pyplot.subplots(layout="constrained")[1]
        values = self.history[statistic]
        ax.plot(self.history[against], values, **{"label": self.method, **style})
        if statistic in ("stationarity", "feasibility", "constraint_violation") and np.any(values > 0):
            ax.set_yscale("log", nonpositive="mask")
        ax.set(xlabel=against, ylabel=statistic)
        ax.legend()
        return ax


# Inheriting would compare results by their arrays, and take away their hash.
Mapping.register(Result)

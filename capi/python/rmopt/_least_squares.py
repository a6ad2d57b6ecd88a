"""Nonlinear least squares in one call."""

import dataclasses
import functools
import math
import types
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rmopt import _residuals
from rmopt._arrays import Array, Reals, require_callable
from rmopt._bounds import Bounds
from rmopt._declarations import WHOLE_POINT
from rmopt._jacobians import BoundMap, PatternError
from rmopt._layout import Point
from rmopt._library import lib
from rmopt._minimize import minimize
from rmopt.errors import Error, InvalidArgumentError
from rmopt.losses import Loss
from rmopt.manifolds.base import Manifold
from rmopt.maps import Map
from rmopt.problem import Problem, require_manifold
from rmopt.result import Result

# SciPy's three methods are all Gauss-Newton steps in a trust region.
_SCIPY_METHODS = ("trf", "dogbox", "lm")
# The keywords of `minimize` that add to the problem, and so can stand beside residuals.
_PARTS = ("term", "operator", "constraint", "constraints")


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LeastSquaresResult(Result):
    """A `Result` whose `fun` and `jac` mean what they do for `scipy.optimize.least_squares`.

    Attributes:
        cost: The objective at x: half the sum of the squared residuals, or of their losses.
        fun: The residuals at x, as a vector.
        jac: What the user's `jac` gives at x, or None if the library took differences.
        grad: The Riemannian gradient of the cost.
        optimality: The stationarity.
        nfev: The evaluations of the residuals, without those for differences.
        njev: The calls of the user's `jac`.
        covariance: That of `np.ravel(x)` or of some of its entries, if it was asked for.
    """

    cost: float
    fun: Array  # type: ignore[assignment]
    grad: Point
    optimality: float
    njev: int
    covariance: Reals | None = None

    def _summary(self) -> list[tuple[str, str]]:
        return [("cost", str(self.cost)) if name == "fun" else (name, text) for name, text in super()._summary()]


def _parse_bounds(bounds: Any) -> Any:
    if bounds is None or hasattr(bounds, "lb"):
        return bounds
    if not isinstance(bounds, tuple | list | np.ndarray) or len(bounds) != 2:
        raise InvalidArgumentError(f"bounds is {bounds!r:.80}; expected (lower, upper), or scipy.optimize.Bounds")
    lower, upper = bounds
    return types.SimpleNamespace(lb=-math.inf if lower is None else lower, ub=math.inf if upper is None else upper)


def _start_inside(manifold: Manifold, x0: Point, bounds: Any, seed: int) -> Point:
    """The start as the solver will take it, so that the first call of `fun` serves the run too."""
    start = manifold.random_point(seed) if x0 is None else x0
    flat = manifold._layout.flatten(start, "x0")
    if not np.isfinite(flat).all():
        raise InvalidArgumentError(f"x0 has the entry {flat[~np.isfinite(flat)][0]}; all must be finite")
    if bounds is not None:
        box = Bounds.parse(bounds, manifold)
        if box.add_as_sets(Problem(None, manifold)._handle, ()):
            flat = np.clip(flat, box.lower, box.upper)
    return manifold.unflatten(flat)


def _extended(result: Result, bound: BoundMap) -> LeastSquaresResult:
    values, jacobian = bound.results_at(result.x)
    changes = {"cost": result.fun, "fun": values, "jac": jacobian, "grad": result.jac}
    return LeastSquaresResult(**{**result, **changes}, optimality=result.stationarity, njev=bound.jacobian_calls)


def least_squares(
    fun: Callable[..., Any],
    manifold: Manifold,
    x0: Point = None,
    *,
    jac: Callable[..., Any] | bool | str | None = None,
    bounds: Any = None,
    loss: str | Loss = "linear",
    f_scale: float = 1.0,
    jac_sparsity: Any = None,
    covariance: bool | ArrayLike = False,
    absolute_sigma: bool = False,
    args: object = (),
    kwargs: Mapping[str, Any] | None = None,
    method: str | None = "auto",
    max_nfev: int | None = None,
    options: Mapping[str, Any] | None = None,
    **more: Any,
) -> LeastSquaresResult:
    """Minimises half the sum of the squares of fun(x), in the conventions of `scipy.optimize.least_squares`.

    Args:
        fun: The residuals `fun(x, *args, **kwargs)`, a real array.
        manifold: Where x lies, such as `rmopt.Euclidean(n)`.
        x0: The start. By default a random point from the option `seed`.
        jac: The Jacobian, dense, sparse or a LinearOperator, as for `rmopt.maps.Map`. By default, differences.
        bounds: A pair (lower, upper), each a number or an array like x or `np.ravel(x)`; or `scipy.optimize.Bounds`.
        loss: "linear", "huber", "soft_l1", "cauchy" or "arctan"; or one of `rmopt.losses`, which can group residuals.
        f_scale: For a loss that is given by name, the size beyond which a residual counts as an outlier.
        jac_sparsity: A matrix that has an entry wherever the Jacobian may, which makes differences cheap.
        covariance: True for the covariance of the estimate, or the indices of the entries of `np.ravel(x)` to have it
            for. It raises `NumericalFailureError` if the residuals do not determine them.
        absolute_sigma: Whether the residuals have the variance 1. If not, the covariance estimates it from them.
        args: Further arguments of `fun` and `jac`.
        kwargs: Further keyword arguments of `fun` and `jac`.
        method: An algorithm. "auto" and SciPy's names give "levenberg_marquardt", unless bounds on a curved manifold
            call for another.
        max_nfev: The option `max_evaluations`.
        options: Options of the algorithm, by name.
        **more: More options, and `constraints`, `constraint`, `term`, `operator`, `callback`, `progress` and `log`, as
            for `minimize`.

    Returns:
        A `Result` that also has SciPy's `cost`, `grad`, `optimality` and `njev`, and `covariance`. As in SciPy, its
        `fun` is the residuals and its `jac` their Jacobian. If an exception ends the run, its attribute
        `rmopt_result` holds the best point.
    """
    require_callable(fun=fun)
    if kwargs:
        fun, jac = functools.partial(fun, **kwargs), functools.partial(jac, **kwargs) if callable(jac) else jac
    if max_nfev is not None:
        more["max_evaluations"] = max_nfev
    bounds, loss_arguments = _parse_bounds(bounds), _residuals.loss_arguments(loss, f_scale)
    method = "auto" if method in _SCIPY_METHODS else method
    parts = {name: more.pop(name) for name in _PARTS if name in more}
    require_manifold(fun, manifold)

    while True:
        x0 = _start_inside(manifold, x0, bounds, {**(options or {}), **more}.get("seed", 0))
        problem = Problem(None, manifold, bounds=bounds, at=x0, **parts)
        bound = Map(fun, jac, sparsity=jac_sparsity, args=args)._bind(manifold, x0, is_start=True)
        problem._handle.set(lib.problem_add_residuals, WHOLE_POINT, bound.handle(), *loss_arguments)
        problem._has_python_objective = True
        try:
            result = _extended(minimize(problem, x0=x0, method=method, options=options, **more), bound)
            break
        except PatternError as error:
            # SciPy's constructors drop entries that happen to be 0. A new run goes on with the larger pattern.
            jac_sparsity = error.pattern
            x0 = error.rmopt_result.x if hasattr(error, "rmopt_result") else x0

    if covariance is False or covariance is None:
        return result
    try:
        chosen = None if covariance is True else covariance
        matrix = _residuals.covariance(problem, result.x, chosen, absolute_sigma=absolute_sigma)
    except Error as error:
        error.rmopt_result = result  # type: ignore[attr-defined]
        raise
    return dataclasses.replace(result, covariance=matrix)

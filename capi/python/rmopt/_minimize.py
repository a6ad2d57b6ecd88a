"""A whole solve in one call."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from rmopt import _options, models
from rmopt._layout import Point
from rmopt._objective import Cost, Jacobian
from rmopt._pickling import record_models
from rmopt._signals import shielded
from rmopt.constraints import Constraint
from rmopt.errors import InvalidArgumentError, InvalidStateError
from rmopt.manifolds.base import Manifold
from rmopt.maps import Map
from rmopt.mirror_maps import MirrorMap
from rmopt.operators import OperatorLike
from rmopt.problem import Problem
from rmopt.references import Reference
from rmopt.result import Result
from rmopt.solver import Solver
from rmopt.terms import Term

record_models(models)


def minimize(
    fun: Cost | Problem | None,
    manifold: Manifold | None = None,
    x0: Point = None,
    *,
    args: object = (),
    method: str | None = "auto",
    jac: Jacobian = None,
    hessp: Callable[..., Point] | None = None,
    preconditioner: Callable[..., Point] | None = None,
    riemannian_derivatives: bool = False,
    sample_count: int | None = None,
    term: Term | Sequence[Term] | None = None,
    operator: OperatorLike | Map = None,
    constraint: Constraint | None = None,
    bounds: Any = None,
    constraints: Any = (),
    reference: Reference | None = None,
    mirror_map: MirrorMap | None = None,
    callback: Callable[..., object] | None = None,
    progress: bool = False,
    log: Callable[[str], object] | None = None,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> Result:
    """Minimises fun(x) + term(operator x) over a manifold, in the conventions of `scipy.optimize.minimize`.

    Args:
        fun: The smooth cost `fun(x, *args)`, or None if there are only terms. Where it has no value it returns NaN or
            infinity. A `Problem`, such as a model, takes the place of the cost, the manifold and all other parts.
        manifold: Where x lies, such as `rmopt.Stiefel(n, p)`.
        x0: The start. By default a model's own, or a random point from the option `seed`.
        args: Further arguments of `fun`, `jac`, `hessp` and `preconditioner`.
        method: The name of an algorithm; see `rmopt.catalogue.algorithms()`. "auto" picks from the problem's parts.
        jac: The ordinary gradient `jac(x, *args)`, in the shape of x, or True if `fun` returns (cost, gradient). For
            complex x it is df/dRe + i df/dIm. With "autograd", "jax" or "torch", `fun` gets the arrays of that
            framework, which gives the gradient and the Hessian. With None, "2-point" or "3-point",
            central differences call `fun` twice for each entry.
        hessp: The ordinary Hessian at x times a direction, `hessp(x, v, *args)`.
        preconditioner: A positive definite guess at the inverse Hessian, `preconditioner(x, v, *args)`.
        riemannian_derivatives: Whether `jac` and `hessp` are Riemannian already.
        sample_count: Makes the cost a mean over this many samples, or an endless stream if 0. `fun` and `jac` then
            take `(x, samples, *args)`, and return the mean over that array of indices.
        term: One of `rmopt.terms`, or a list of them.
        operator: What the term sees x through: a matrix, a LinearOperator, one of `rmopt.operators`, or a smooth
            `rmopt.maps.Map`.
        constraint: One of `rmopt.constraints`.
        bounds: A pair (min, max) for each entry of `np.ravel(x)`, factor after factor, with None for no bound; one
            pair for all entries; or `scipy.optimize.Bounds`. In a Euclidean space every iterate meets them. Elsewhere
            they become the last term, and are met in the limit.
        constraints: Equations and inequalities, as SciPy's `NonlinearConstraint`, `LinearConstraint` or dictionary
            `{"type": "eq" or "ineq", "fun": ..., "jac": ..., "args": ...}`, or a list of them. A Jacobian has a column
            for each entry of `np.ravel(x)`, and takes the forms of `rmopt.maps.Map`. They are met in the limit, and so
            are `bounds` beside them. Each has an array in the result's `multiplier`, after those of `term`.
        reference: One of `rmopt.references`, for the Bregman and mirror methods.
        mirror_map: One of `rmopt.mirror_maps`.
        callback: Called after each iteration, with x, or with a `Result` if its one parameter is named
            `intermediate_result`. It ends the run by raising StopIteration or returning True.
        progress: Whether to show a bar, which needs tqdm.
        log: Takes each line that the option `verbosity` asks for, by default all.
        options: Options of the algorithm, in a dictionary.
        **more_options: Or by keyword, such as `tolerance`, `max_iterations`, `max_seconds`, `seed` and `verbosity`;
            see `rmopt.catalogue.options(method)`. SciPy's `tol`, `gtol`, `maxiter`, `maxfev` and `disp` work too.

    Returns:
        The result. A limit or a stall is no error, so look at `success` and `message`.

    Raises:
        BaseException: What a callback raised, KeyboardInterrupt, or one of `rmopt.errors`. If the run had a point by
            then, the exception's attribute `rmopt_result` holds the best one.
    """
    parts: dict[str, Any] = {
        "args": None if isinstance(args, tuple) and not args else args,
        "jac": jac,
        "hessp": hessp,
        "preconditioner": preconditioner,
        "riemannian_derivatives": riemannian_derivatives or None,
        "sample_count": sample_count,
        "term": term,
        "operator": operator,
        "constraint": constraint,
        "bounds": bounds,
        "constraints": None if isinstance(constraints, tuple | list) and not constraints else constraints,
        "reference": reference,
        "mirror_map": mirror_map,
    }
    if isinstance(fun, Problem):
        for name, part in {"manifold": manifold, **parts}.items():
            if part is not None:
                raise InvalidArgumentError(f"a Problem takes no {name} here; use its methods, and name the start x0=")
        problem = fun
    else:
        problem = Problem(fun, manifold, at=x0, **{**parts, "args": args})  # type: ignore[arg-type]  # It checks.

    settings = _options.merged(options or {}, more_options)
    observers = {"callback": callback, "progress": progress, "log": log}
    # One shield here saves putting one up for each call of the solver.
    return shielded(_solve, problem, "auto" if method is None else method, x0, observers, settings)


def _solve(problem: Problem, method: str, x0: Point, observers: dict[str, Any], settings: dict[str, Any]) -> Result:
    solver = Solver(problem, method, **observers)
    solver.set_options(**settings)
    try:
        if x0 is not None:
            solver.start(x0)
        return solver.run()
    except BaseException as error:
        # There may be no point yet, and an exception may be frozen.
        with contextlib.suppress(InvalidStateError, AttributeError):
            error.rmopt_result = solver.result()  # type: ignore[attr-defined]
            if isinstance(error, KeyboardInterrupt):
                error.add_note("The best point is in this exception's rmopt_result; at a prompt, see sys.last_value.")
        raise

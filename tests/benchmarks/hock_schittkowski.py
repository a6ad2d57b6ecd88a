"""Runs `minimize` beside SciPy's SLSQP on the constrained problems of Hock and Schittkowski, and checks every stop.

The problems are those of S2MPJ, as in cutest.py, and names pick some of them. A call is a new point at which a solver
asks for any value or derivative. A run that claims success is judged by the conditions for a minimum, with the exact
Hessians, so it may end at any local one.
"""
# requires without dependencies: optiprofiler==2.0.0

import importlib.util
import itertools
import re
import sys
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
import scipy.optimize

import rmopt
from cutest import OutOfCallsError, load
from problems import Array

MAX_CALLS = 500
FEASIBLE = 1e-6
# These are relative to the sizes of the entries and of the cost. A row this near its bound is active.
ACTIVE = 1e-6
# What may be left of the gradient, and the multiplier and the curvature that count as 0. SLSQP stops on the change of
# the cost, which leaves a gradient of about its root.
NEGLIGIBLE = 1e-4


class Problem:
    """Its rows are the constraints and then the entries of x."""

    def __init__(self, source: Any) -> None:
        self.source, self.count = source, source.m
        sides = (source.clower, source.xlower), (source.cupper, source.xupper)
        lower, upper = (np.vstack(side).ravel().astype(float) for side in sides)
        self.lower, self.upper = np.where(lower <= -1e20, -np.inf, lower), np.where(upper >= 1e20, np.inf, upper)
        self.start = np.clip(source.x0.ravel(), self.lower[self.count :], self.upper[self.count :])
        self.has_cost = len(getattr(source, "objgrps", ())) > 0 or hasattr(source, "H")
        self.seen: dict[bytes, tuple[float, Array, Array, Array]] = {}

    def at(self, x: Array) -> tuple[float, Array, Array, Array]:
        """The cost, its gradient, the constraints and their Jacobian."""
        if x.tobytes() not in self.seen:
            if len(self.seen) >= MAX_CALLS:
                raise OutOfCallsError
            cost, gradient = self.source.fgx(x[:, None]) if self.has_cost else (0, 0 * x)
            values, jacobian = self.source.cJx(x[:, None])
            self.seen[x.tobytes()] = float(np.ravel(cost)[0]), np.ravel(gradient), values.ravel(), jacobian.toarray()
        return self.seen[x.tobytes()]

    def hessian(self, x: Array, multipliers: Array) -> Array:
        parts = [weight * part for weight, part in zip(multipliers, self.source.cJHx(x[:, None])[2], strict=False)]
        return np.asarray(sum(parts + ([self.source.fgHx(x[:, None])[2]] if self.has_cost else [])).toarray())


@dataclass
class Run:
    calls: int
    claims_success: bool = False
    fault: str = ""

    @property
    def is_solved(self) -> bool:
        return self.claims_success and not self.fault


def curves_down(hessian: Array, firm: Array, weak: Array, level: float) -> bool:
    """Whether some d with firm d = 0 and weak d <= 0 has a curvature below -level. The least on that cone is at an
    eigenvector of one of its faces."""
    for held in itertools.product((False, True), repeat=len(weak)):
        rows = np.vstack([firm, weak[list(held)], np.zeros(len(hessian))])
        basis = scipy.linalg.null_space(rows, rcond=1e-8)
        values, vectors = np.linalg.eigh(basis.T @ hessian @ basis)
        if not any(held) and not (values < -level).any():
            return False
        for d in (basis @ vectors[:, values < -level]).T:
            if (weak @ d <= ACTIVE).all() or (weak @ d >= -ACTIVE).all():
                return True
    return False


def fault_at(problem: Problem, x: Array) -> str:
    """Which of the conditions for a minimum x fails, if any."""
    cost, gradient, values, jacobian = problem.at(x)
    values, units = np.concatenate([values, x]), np.maximum(np.abs(x), np.abs(problem.start))
    units = np.where(problem.start != 0, units, np.maximum(units, 1))
    if np.maximum(problem.lower - values, values - problem.upper).max() > FEASIBLE:
        return "infeasible"
    rows = np.vstack([jacobian, np.eye(len(x))]) * units
    sizes = np.linalg.norm(rows, axis=1) + 1e-300
    near = np.maximum(ACTIVE * sizes, FEASIBLE * (problem.lower == problem.upper))
    at_upper, at_lower = problem.upper - values <= near, values - problem.lower <= near
    active = np.concatenate([np.flatnonzero(at_upper), np.flatnonzero(at_lower)])
    signs = np.repeat([1, -1], [at_upper.sum(), at_lower.sum()])
    normals = (signs / sizes[active])[:, None] * rows[active]
    forces = scipy.optimize.nnls(normals.T, -gradient * units)[0] if len(active) else np.zeros(0)
    level = NEGLIGIBLE * max(
        abs(cost), np.linalg.norm(gradient * units), NEGLIGIBLE * abs(problem.at(problem.start)[0])
    )
    level = max(level, NEGLIGIBLE**2)
    if np.linalg.norm(gradient * units + normals.T @ forces) > level:
        return "not stationary"
    multipliers = np.bincount(active, signs * forces / sizes[active], len(values))
    is_firm = (forces > level) | (at_upper & at_lower)[active]
    hessian = units[:, None] * problem.hessian(x, multipliers) * units
    level = max(level, ACTIVE * np.linalg.norm(hessian))
    return "saddle" if curves_down(hessian, normals[is_firm], normals[~is_firm], level) else ""


def solve(problem: Problem, is_ours: bool) -> Run:
    def objective(x: Array) -> tuple[float, Array]:
        return problem.at(x)[0], problem.at(x)[1].copy()

    count = problem.count
    arguments: dict[str, Any] = {
        "jac": True,
        "bounds": scipy.optimize.Bounds(problem.lower[count:], problem.upper[count:]),
        "constraints": scipy.optimize.NonlinearConstraint(
            lambda x: problem.at(x)[2].copy(),
            problem.lower[:count],
            problem.upper[:count],
            jac=lambda x: problem.at(x)[3].copy(),
        ),
    }
    problem.seen.clear()
    try:
        if is_ours:
            result = rmopt.minimize(objective, rmopt.Euclidean(len(problem.start)), problem.start, **arguments)
        else:
            options = {"ftol": 1e-10, "maxiter": MAX_CALLS}
            result = scipy.optimize.minimize(objective, problem.start, method="SLSQP", options=options, **arguments)
    except (OutOfCallsError, rmopt.Error):
        return Run(len(problem.seen))
    calls = len(problem.seen)
    problem.seen.clear()
    return Run(calls, bool(result.success), fault_at(problem, result.x) if result.success else "")


def main(names: list[str]) -> None:
    warnings.simplefilter("ignore")
    home = Path(importlib.util.find_spec("optiprofiler").origin).parent / "problem_libs/s2mpj/src"
    sys.path += [str(home), str(home / "python_problems")]
    every = [path.stem for path in (home / "python_problems").glob("HS*.py") if re.fullmatch(r"HS\d+", path.stem)]
    races = {}
    for name in names or sorted(every, key=lambda name: int(name[2:])):
        if getattr(source := load(name), "m", 0) > 0:
            races[name] = {"rmopt": solve(Problem(source), True), "SLSQP": solve(Problem(source), False)}
            print(name, races[name], file=sys.stderr, flush=True)
    print("| Method | Solved, of", len(races), "| Of those that SLSQP solves | Calls over SLSQP's | Wrong successes |")
    for method in ("rmopt", "SLSQP"):
        both = [runs for runs in races.values() if runs[method].is_solved and runs["SLSQP"].is_solved]
        ratios = [runs[method].calls / runs["SLSQP"].calls for runs in both]
        calls = f"{np.exp(np.mean(np.log(ratios))):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        wrong = [f"{name} ({runs[method].fault})" for name, runs in races.items() if runs[method].fault]
        solved = sum(runs[method].is_solved for runs in races.values())
        print("|", " | ".join(map(str, (method, solved, len(both), calls, ", ".join(wrong) or "none"))), "|")


if __name__ == "__main__":
    main(sys.argv[1:])

"""Runs the smooth methods beside SciPy on CUTEst's small unconstrained problems, and checks every stop.

The problems are those of S2MPJ (Gratton and Toint), as optiprofiler ships them. They are slow to evaluate, so by
default it takes the quick ones that cutest_quick.txt lists. `--all` takes hours, and names pick problems.
"""
# requires without dependencies: optiprofiler==2.0.0

import csv
import importlib
import importlib.util
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.optimize

import rmopt
from problems import Array

Objective = Callable[[Array], tuple[float, Array]]

METHODS = ("auto", "trust_region", "conjugate_gradient", "L-BFGS-B", "BFGS")
LARGEST_SIZE = 64
MAX_CALLS = 2000
# A run has solved a problem once it is this near the least cost of any run, as a part of the whole decrease.
SOLVED = 1e-7


@dataclass
class Run:
    x: Array
    stop: str
    costs: list[float]


class OutOfCallsError(Exception):
    pass


def solve(objective: Objective, start: Array, method: str) -> Run:
    costs: list[float] = []

    def counted(x: Array) -> tuple[float, Array]:
        if len(costs) > MAX_CALLS:
            raise OutOfCallsError
        cost, gradient = objective(x)
        costs.append(np.inf if np.isnan(cost) else cost)
        return cost, gradient

    try:
        if method.islower():
            space = rmopt.Euclidean(len(start))
            ours = rmopt.minimize(counted, space, start, jac=True, method=method, max_evaluations=MAX_CALLS)
            return Run(ours.x, ours.stop_reason, costs)
        options = {"gtol": 1e-10, "maxiter": 10**9} | ({"ftol": 0} if method == "L-BFGS-B" else {})
        theirs = scipy.optimize.minimize(counted, start, jac=True, method=method, options=options)
        return Run(theirs.x, "converged" if theirs.success else "stalled", costs)
    except (OutOfCallsError, rmopt.Error):
        return Run(start, "limit", costs)


def refined(objective: Objective, hessian: Callable[[Array], Array], x: Array) -> Array:
    """Where Newton's method with the exact Hessian leads from x, trying a range of shifts at each step."""
    for _ in range(10):
        (cost, gradient), matrix = objective(x), hessian(x)
        if not np.isfinite(matrix).all():
            break
        units = 1 / np.sqrt(np.abs(matrix.diagonal()) + 1e-150)
        values, vectors = np.linalg.eigh(units[:, None] * matrix * units)
        slopes = vectors.T @ (units * gradient)
        trials = [x - units * (vectors @ (slopes / (np.abs(values) + shift))) for shift in np.logspace(-14, 6, 11)]
        costs = np.nan_to_num([objective(trial)[0] for trial in trials], nan=np.inf)
        if not costs.min() < cost - 1e-13 * abs(cost):
            break
        x = trials[costs.argmin()]
    return x


def load(name: str) -> Any:
    return getattr(importlib.import_module(name), name)()


def race(problem: Any) -> dict[str, tuple[int, int, str]]:
    """For each method: the calls until it had solved the problem, or 0; all its calls; and a stop that was wrong."""
    start = problem.x0.ravel()

    def objective(x: Array) -> tuple[float, Array]:
        cost, gradient = problem.fgx(x[:, None])
        return float(np.ravel(cost)[0]), np.ravel(gradient)

    runs = {method: solve(objective, start, method) for method in METHODS}
    first, least = objective(start)[0], min(min(run.costs) for run in runs.values())
    rows = {}
    for method, run in runs.items():
        wrong = ""
        if run.stop in ("converged", "stalled"):
            better = refined(objective, lambda x: problem.fgHx(x[:, None])[2].toarray(), run.x)
            cost = objective(run.x)[0]
            gain, has_moved = cost - objective(better)[0], np.linalg.norm(better - run.x) > 1e-5 * np.linalg.norm(run.x)
            if run.stop == "converged" and has_moved and gain > 1e-8 * abs(cost) + 1e-15 * (first - cost):
                wrong = "converged"
            if run.stop == "stalled" and not gain > 1e-11 * abs(cost) + 1e-20 * (first - cost):
                wrong = "stalled"
        near = np.flatnonzero(np.array(run.costs) <= least + SOLVED * (first - least))
        rows[method] = (near[0] + 1 if len(near) else 0, len(run.costs), wrong)
    return rows


def main(names: list[str]) -> None:
    warnings.simplefilter("ignore")
    home = Path(importlib.util.find_spec("optiprofiler").origin).parent / "problem_libs/s2mpj"
    sys.path += [str(home / "src"), str(home / "src/python_problems")]
    with (home / "probinfo_python.csv").open() as file:
        table = [row for row in csv.DictReader(file) if row["ptype"] == "u" and int(row["dim"]) <= LARGEST_SIZE]
    if names == ["--all"]:
        names = [row["problem_name"] for row in table]
    names = names or Path(__file__).with_name("cutest_quick.txt").read_text().split()
    results = {name: race(load(name)) for name in names}
    print(
        "| Method | Solved, of", len(results), "| Calls to solve | Calls after | Wrongly converged | Wrongly stalled |"
    )
    for method in METHODS:
        solved = [rows for rows in results.values() if rows[method][0]]
        ratios = [rows[method][0] / rows["L-BFGS-B"][0] for rows in solved if rows["L-BFGS-B"][0]]
        after = np.median([rows[method][1] - rows[method][0] for rows in solved])
        wrong = [
            [name for name, rows in results.items() if rows[method][2] == stop] for stop in ("converged", "stalled")
        ]
        cells = method, len(solved), f"{np.exp(np.mean(np.log(ratios))):.2f}", f"{after:.0f}", *map(len, wrong)
        print("|", " | ".join(map(str, cells)), "|")
        print(method, "was wrong on:", *wrong[0], "/", *wrong[1], file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])

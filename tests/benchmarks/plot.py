"""Draws docs/error_against_time.png: the least gradient norm so far, for rmopt and Pymanopt on one NumPy objective."""

import time
from dataclasses import replace
from functools import partial

import matplotlib.pyplot as plt
import numpy as np

from against_pymanopt import OPTIMISERS, with_pymanopt, with_rmopt
from problems import kohn_sham


def trace(case, solve):
    """The seconds and the residual at each evaluation. The clock stands still while the residual is worked out."""
    rows = []
    began = time.perf_counter()

    def objective(x):
        nonlocal began
        result = case.objective(x)
        paused = time.perf_counter()
        rows.append((paused - began, case.residual(x)))
        began += time.perf_counter() - paused
        return result

    solve(replace(case, objective=objective))
    seconds, residuals = np.transpose(rows)
    return seconds, np.minimum.accumulate(residuals)


if __name__ == "__main__":
    problem = kohn_sham(5000, 20, 1e-6)
    solvers = {"rmopt, default options": with_rmopt}
    solvers |= {f"Pymanopt, {each.__name__}": partial(with_pymanopt, optimiser=each, max_time=4) for each in OPTIMISERS}
    figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
    for name, solver in solvers.items():
        axes.semilogy(*trace(problem, solver), label=name)
    axes.set(xlabel="seconds", ylabel="norm of the Riemannian gradient", title=problem.name, xlim=(0, 2.5))
    axes.legend(loc="lower right")
    figure.savefig("docs/error_against_time.png", dpi=100)

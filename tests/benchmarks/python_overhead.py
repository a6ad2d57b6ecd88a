"""Races the Python package against Pymanopt, with the same NumPy objective, start and tolerance.

Each side has the objective's cost and gradient from one call, and each time covers setting up and solving. Pymanopt's
figure is that of its fastest optimiser that reaches the tolerance. The exit status tells whether the targets are met.
The times are those of the processor, so run it with OPENBLAS_NUM_THREADS=1 and OMP_NUM_THREADS=1.
"""

import sys
import time

import numpy as np
import pymanopt

import rmopt
from problems import eigenspace, kohn_sham


def solve_with_rmopt(case):
    manifold = (rmopt.Sphere if case.kind == "sphere" else rmopt.Stiefel)(*case.start.shape)
    return rmopt.minimize(case.objective, manifold, case.start, jac=True, tolerance=case.tolerance).x


def solve_with_pymanopt(case, optimiser):
    manifold = (pymanopt.manifolds.Sphere if case.kind == "sphere" else pymanopt.manifolds.Stiefel)(*case.start.shape)
    latest = [None, None]

    def evaluate(x):
        if x is not latest[0]:
            latest[:] = x, case.objective(x)
        return latest[1]

    numpy_function = pymanopt.function.numpy(manifold)
    problem = pymanopt.Problem(
        manifold,
        numpy_function(lambda x: evaluate(x)[0]),
        euclidean_gradient=numpy_function(lambda x: evaluate(x)[1]),
        euclidean_hessian=numpy_function(lambda x, v: case.hessian(x, v)),
    )
    limits = {"max_iterations": 10000, "max_cost_evaluations": 10**6, "min_step_size": 1e-16, "max_time": 60}
    solver = optimiser(min_gradient_norm=case.tolerance, verbosity=0, **limits)
    return solver.run(problem, initial_point=case.start).point


def median_seconds(case, repeats, solve, *arguments):
    """The median processor time, or infinity if the point does not meet the tolerance."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        x = solve(case, *arguments)
        times.append(time.process_time() - began)
        if not case.residual(x) <= 1.001 * case.tolerance:
            return np.inf
    return np.median(times)


def race(case, repeats, target):
    ours = median_seconds(case, repeats, solve_with_rmopt)
    print(f"{case.name}\n  {'rmopt':<30}{1e3 * ours:10.3f} ms")
    theirs = np.inf
    for optimiser in (pymanopt.optimizers.ConjugateGradient, pymanopt.optimizers.TrustRegions):
        seconds = median_seconds(case, repeats, solve_with_pymanopt, optimiser)
        figure = f"{1e3 * seconds:10.3f} ms" if seconds < np.inf else "  missed the tolerance, with 60 s allowed"
        print(f"  {'Pymanopt ' + optimiser.__name__:<30}{figure}")
        theirs = min(theirs, seconds)
    print(f"  rmopt is {theirs / ours:.1f} times as fast; the target is {target}")
    return target <= theirs / ours < np.inf


if __name__ == "__main__":
    outcomes = [race(eigenspace(10, 1, 1e-6), 301, 3), race(kohn_sham(5000, 20, 1e-4), 3, 2)]
    sys.exit(0 if all(outcomes) else 1)

"""Races rmopt, from C and from Python, against the fastest of Pymanopt's optimisers that reaches the tolerance.

All have the same data, start and tolerance. Both Python sides have the same NumPy objective, and Pymanopt the exact
Hessian too. An argument picks the cases that have it in their name.
"""

import sys
import time
from functools import partial

import numpy as np
import pymanopt
from pymanopt import manifolds, optimizers

import rmopt
from in_c import InC
from problems import cases
from timing import interleaved

MANIFOLDS = {
    # The cost ignores the basis, and the Hessian of Pymanopt's Stiefel manifold forms an n x n matrix.
    "stiefel": (rmopt.Stiefel, manifolds.Grassmann),
    "grassmann": (rmopt.Grassmann, manifolds.Grassmann),
    "sphere": (rmopt.Sphere, manifolds.Sphere),
    "spd": (lambda n, _: rmopt.SPD(n), lambda n, _: manifolds.SymmetricPositiveDefinite(n)),
}
# Where the objective takes most of the time, the library's own is quicker than a callback.
MODELS = {
    "grassmann": lambda case: rmopt.models.eigenspace(case.data, case.start.shape[1]),
    "spd": lambda case: rmopt.models.frechet_mean(rmopt.SPD(len(case.start)), case.data),
}
OPTIMISERS = (optimizers.TrustRegions, optimizers.ConjugateGradient, optimizers.SteepestDescent)


def with_rmopt(case):
    manifold = MANIFOLDS[case.kind][0](*case.start.shape)
    return rmopt.minimize(case.objective, manifold, case.start, jac=True, tolerance=case.tolerance).x


def with_pymanopt(case, optimiser, max_time=60):
    manifold = MANIFOLDS[case.kind][1](*case.start.shape)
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
    limits = {"max_iterations": 10000, "max_cost_evaluations": 10**6, "min_step_size": 1e-16, "max_time": max_time}
    solver = optimiser(min_gradient_norm=case.tolerance, verbosity=0, **limits)
    return solver.run(problem, initial_point=case.start).point


def is_solved(case, x):
    return case.residual(x) <= 1.01 * case.tolerance


def best_optimiser(case):
    times = {}
    for optimiser in OPTIMISERS if case.hessian else OPTIMISERS[1:]:
        began = time.perf_counter()
        x = with_pymanopt(case, optimiser, min(60, 0.1 + min(times.values(), default=np.inf)))
        times[optimiser] = time.perf_counter() - began if is_solved(case, x) else np.inf
    return min(times, key=times.get)


def race(case):
    is_tiny = case.kind == "sphere"
    in_c = InC(case, repeats=200 if is_tiny else 1)
    optimiser = best_optimiser(case)
    peer = f"Pymanopt, {optimiser.__name__}"
    contestants = {"rmopt from C": in_c, "rmopt from Python": partial(with_rmopt, case)}
    if case.kind in MODELS:
        model = MODELS[case.kind](case)
        contestants["rmopt's model"] = lambda: rmopt.Solver(model, x0=case.start, tolerance=case.tolerance).run().x
    contestants[peer] = partial(with_pymanopt, case, optimiser)
    seconds, points = interleaved(contestants, 101 if is_tiny else 3 if case.kind == "stiefel" else 7)
    seconds["rmopt from C"] /= in_c.repeats
    outside = 1 - in_c.statistics["callback_seconds"] / in_c.statistics["seconds"]
    print(f"{case.name} to {case.tolerance:g}: from C, {outside:.0%} of the time is outside the callbacks")
    for name, x in points.items():
        verdict = "" if is_solved(case, x) else f"  MISSED: residual {case.residual(x):.1e}"
        print(f"  {name:<30}{1e3 * seconds[name]:10.4g} ms {seconds[peer] / seconds[name]:7.1f}x{verdict}", flush=True)


if __name__ == "__main__":
    for each in cases():
        if each.kind in MANIFOLDS and "".join(sys.argv[1:]) in each.name:
            race(each)

"""Looks for sizes at which a change of kernel makes the time jump, by timing an iteration at every size of a range."""

import itertools
import sys
from collections.abc import Callable

import numpy as np

import rmopt

ITERATIONS = 8
ROUNDS = 3


def on(manifold: rmopt.Manifold) -> Callable[[], float]:
    """The seconds of an iteration of lbfgs, outside the objective."""
    start = manifold.random_point(1)
    weights, target = np.random.default_rng(0).uniform(0.01, 1, start.shape), manifold.random_point(2)
    problem = rmopt.Problem(
        lambda x: (np.sum(weights * abs(x - target) ** 2), 2 * weights * (x - target)), manifold, jac=True
    )
    solver = rmopt.Solver(problem, "lbfgs", tolerance=0.0, scaling="scalar", max_iterations=ITERATIONS)

    def seconds() -> float:
        solver.start(start)
        solver.run()
        return (solver.statistic("seconds") - solver.statistic("callback_seconds")) / solver.statistic("evaluations")

    return seconds


def spd_mean(n: int) -> Callable[[], float]:
    """The seconds of an evaluation of the model."""
    manifold = rmopt.SPD(n)
    roots = np.random.default_rng(0).standard_normal((16, n, 2 * n))
    solver = rmopt.Solver(rmopt.models.frechet_mean(manifold, list(roots @ roots.transpose(0, 2, 1))), max_iterations=1)

    def seconds() -> float:
        solver.start()
        solver.run()
        return solver.statistic("seconds") / solver.statistic("evaluations")

    return seconds


SWEEPS = {
    "Stiefel(200, k)": (range(2, 131), lambda k: on(rmopt.Stiefel(200, k))),
    "Stiefel(3000, k)": (range(2, 71), lambda k: on(rmopt.Stiefel(3000, k))),
    "Stiefel(k, k)": ([*range(4, 70), *range(126, 132), *range(254, 260)], lambda k: on(rmopt.Stiefel(k, k))),
    "Sphere(100 k)": (range(20, 131), lambda k: on(rmopt.Sphere(100 * k))),
    "SPD(k)": ([*range(4, 70), *range(126, 132), *range(254, 260)], lambda k: on(rmopt.SPD(k))),
    "FixedRank(150, 150, k)": (range(2, 41), lambda k: on(rmopt.FixedRankDense(150, 150, k))),
    "Mean of 16 points of SPD(k)": (range(4, 101), spd_mean),
}


def growth(smaller: Callable[[], float], larger: Callable[[], float]) -> float:
    """The two take turns, and the least time of each counts."""
    times = np.array([(smaller(), larger()) for _ in range(ROUNDS)]).min(axis=0)
    return float(times[1] / times[0])


def main(names: list[str]) -> None:
    print("The three largest jumps from k - 1 to k, over the growth that k cubed would explain")
    for name in names or SWEEPS:
        sizes, make = SWEEPS[name]
        jumps = {}
        for (before, smaller), (k, larger) in itertools.pairwise((k, make(k)) for k in sizes):
            if before == k - 1:
                jumps[k] = min(growth(smaller, larger) for _ in range(2)) / (k / before) ** 3
        print(f"{name}:", ", ".join(f"{jumps[k]:.2f} at {k}" for k in sorted(jumps, key=jumps.get)[:-4:-1]), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

"""The gain from a second thread on Kohn-Sham: with the model, and with a callback that uses OpenBLAS's threads."""

from functools import partial

import numpy as np

import rmopt
from problems import eigenspace, orthonormal
from timing import interleaved


def gain(problem, start, rounds, **options):
    def solve(threads):
        return rmopt.Solver(problem, "lbfgs", x0=start, threads=threads, **options).run().x

    seconds, points = interleaved({threads: partial(solve, threads) for threads in (1, 2)}, rounds)
    bits = "the same bits" if np.array_equal(points[1], points[2]) else "DIFFERENT bits"
    return f"{1e3 * seconds[1]:9.4g} ms on one thread, {seconds[1] / seconds[2]:.2f}x on two, {bits}"


if __name__ == "__main__":
    for rows in (200, 1000, 2000, 5000, 20000, 100000):
        model = rmopt.models.kohn_sham(rows, 20)
        rounds = int(np.clip(100000 / rows, 5, 31))
        print(f"Kohn-Sham {rows:>6}x20 {gain(model, orthonormal(rows, 20), rounds, tolerance=1e-4)}", flush=True)
    for n, p in ((1000, 10), (1000, 50), (3000, 20)):
        case = eigenspace(n, p, 0)
        problem = rmopt.Problem(case.objective, rmopt.Grassmann(n, p), jac=True)
        print(f"NumPy eigenspace {n}x{p} {gain(problem, case.start, 7, max_iterations=30)}", flush=True)
        model = rmopt.models.eigenspace(case.data, p)
        print(f"model eigenspace {n}x{p} {gain(model, case.start, 7, max_iterations=30)}", flush=True)

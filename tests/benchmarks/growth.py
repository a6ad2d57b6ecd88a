"""What an iteration of lbfgs costs on large Kohn-Sham problems, beside the least that the machine allows."""

import time

import numpy as np

import rmopt
from memory import resident_bytes
from problems import orthonormal

ITERATIONS = 30
PAIRS = 4


def least_seconds(work):
    times = []
    for _ in range(7):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def bytes_per_second():
    """The better of two streams far larger than the cache: one that only reads, and one that also writes."""
    a, b = np.ones(2 * 10**7), np.ones(2 * 10**7)
    return max(2 / least_seconds(lambda: a @ b), 3 / least_seconds(lambda: np.add(a, b, out=a))) * a.nbytes


def flops_per_second():
    a, b = np.ones((1500, 1500)), np.ones((1500, 1500))
    return 2 * len(a) ** 3 / least_seconds(lambda: a @ b)


def measure(n, p):
    """The mean seconds of an iteration outside the objective, once the pairs are full, and the solver's bytes."""
    model, start = rmopt.models.kohn_sham(n, p), orthonormal(n, p)
    before = resident_bytes()
    solver = rmopt.Solver(model, "lbfgs", x0=start, tolerance=0)

    def own_seconds_after(steps):
        for _ in range(steps):
            solver.step()
        return solver.statistic("seconds") - solver.statistic("callback_seconds")

    warm = own_seconds_after(20)
    return (own_seconds_after(ITERATIONS) - warm) / ITERATIONS, resident_bytes() - before


def bound(n, p):
    """Each stage needs sums that the one before it finishes, so no two can share a pass over the arrays."""
    passes = {
        "the step and its Gram matrix": 2 * PAIRS + 3,
        "the triangular product": 2,
        "X'G": 2,
        "the tangent gradient, the new pair and its products": 2 * PAIRS + 5,
    }
    moved, flops = 8 * n * p * sum(passes.values()), n * p * (8 * p + 12 * PAIRS)
    bandwidth, peak = bytes_per_second(), flops_per_second()
    print(f"{moved / 1e6:.0f} MB at {bandwidth / 1e9:.1f} GB/s; {flops / 1e9:.2f} Gflop at {peak / 1e9:.0f} Gflop/s")
    return max(moved / bandwidth, flops / peak)


if __name__ == "__main__":
    least, (taken, _) = bound(10**5, 20), measure(10**5, 20)
    print(f"St(100000, 20): {1e3 * taken:.1f} ms, which is {taken / least:.2f} times the bound of {1e3 * least:.1f} ms")
    for rows in (10**4, 10**5, 10**6):
        seconds, size = measure(rows, 10)
        print(f"St({rows}, 10): {1e3 * seconds:.4g} ms and {size / 1e6:.4g} MB", flush=True)

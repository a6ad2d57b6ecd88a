"""Races proximal_newton against proximal_gradient, and the NMF model against scikit-learn."""
# requires: scikit-learn

import time
import warnings

import numpy as np
import scipy.sparse
from sklearn.decomposition import NMF

import rmopt
from timing import interleaved

METHODS = "proximal_newton", "proximal_gradient"
DIGITS = np.loadtxt("examples/data/digits.csv", delimiter=",")[:, :64]


def timed(work):
    began = time.process_time()
    result = work()
    return result, time.process_time() - began


def describe(result, seconds):
    return f"{result.stop_reason:>14} {result.fun:14.7f} {result.nit:6} {seconds:7.3f} s"


def compressed_modes(n, p, weight):
    """A free particle on a ring of length 50."""
    ring = scipy.sparse.diags([-1.0, 2.0, -1.0, -1.0, -1.0], [-1, 0, 1, n - 1, 1 - n], (n, n)).tocsr() * (n / 50) ** 2
    start = np.linalg.qr(np.random.default_rng(0).standard_normal((n, p)))[0]

    def energy(x):
        gradient = ring @ x
        return np.sum(x * gradient) / 2, gradient

    def solve(method):
        term = rmopt.terms.L1(weight)
        return timed(lambda: rmopt.minimize(energy, rmopt.Stiefel(n, p), start, jac=True, term=term, method=method))

    print(f"modes {n:5} x {p:2}, {weight:4}", *(describe(*solve(method)) for method in METHODS), sep=" | ")


def sparse_pca(samples, n, p, weight):
    data = np.random.default_rng(0).standard_normal((samples, n))
    data -= data.mean(axis=0)
    model = rmopt.models.sparse_pca(data / np.linalg.norm(data, axis=0), p, weight)

    def solve(method, options):
        return lambda: rmopt.Solver(model, method, **options).run()

    for stop, options in ("1e-4", {"tolerance": 1e-4}), ("1e-10", {"tolerance": 1e-10}), ("default", {}):
        seconds, results = interleaved({method: solve(method, options) for method in METHODS}, 3, time.process_time)
        print(f"PCA {n:5} x {p:2}, {stop:7}", *(describe(results[m], seconds[m]) for m in METHODS), sep=" | ")


def nonnegative_factorisation(rank):
    peer = NMF(rank, random_state=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        left, peer_seconds = timed(lambda: peer.fit_transform(DIGITS))
    target = np.sum((DIGITS - left @ peer.components_) ** 2) / 2

    def solve(**options):
        return timed(lambda: rmopt.Solver(rmopt.models.nonnegative_factorisation(DIGITS, rank), **options).run())

    whole, whole_seconds = solve()
    print(
        f"NMF at rank {rank}: scikit-learn {target:.0f} in {peer_seconds:.3f} s; rmopt", describe(whole, whole_seconds)
    )
    for sweeps in np.flatnonzero(np.array(whole.history["cost"]) <= target)[:1]:
        print(f"  rmopt passes scikit-learn's cost in {solve(max_iterations=int(sweeps))[1]:.3f} s")


if __name__ == "__main__":
    print("stop, cost, iterations and time of", " and ".join(METHODS))
    for case in (128, 4, 0.1), (128, 20, 0.3), (256, 8, 0.05), (256, 12, 0.2), (512, 4, 0.3), (512, 20, 0.1):
        compressed_modes(*case)
    for case in (1024, 4, 0.05), (1024, 10, 0.1):
        compressed_modes(*case)
    for case in (50, 500, 5, 0.5), (50, 2000, 10, 1.0), (50, 1000, 20, 0.8), (500, 300, 4, 0.1):
        sparse_pca(*case)
    nonnegative_factorisation(16)

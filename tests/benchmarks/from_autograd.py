"""Races rmopt against Pymanopt's optimisers, on the kinds of problem in Pymanopt's examples.

Both get the same autograd cost and nothing else, the same start and the same bound on the norm of the gradient.
Arguments name further methods of rmopt to time. An optimiser that misses the bound takes an infinite time.
"""

# requires: autograd

import sys
import time
from functools import partial

import autograd.numpy as np
import pymanopt
from pymanopt import manifolds, optimizers

import rmopt

TOLERANCE = 1e-6
ROUNDS = 3


def cases():
    normal = np.random.default_rng(0).standard_normal
    a = normal((128, 128))
    symmetric = (a + a.T) / 2
    samples = normal((200, 30)) * np.linspace(0.1, 2, 30) / 200**0.5
    wide, factor = normal((30, 40)), normal((100, 5))
    low_rank = factor @ factor.T / 100
    correlations = np.corrcoef(normal((30, 10)))
    design, responses = normal((200, 30)) / 200**0.5, normal(200)
    targets = normal((10, 3, 3))

    def packing(x):
        products = x.T @ x
        return np.log(np.sum(np.triu(np.exp(products / 0.05), 1))) * 0.05

    def both(name, *sizes):
        return getattr(rmopt, name)(*sizes), getattr(manifolds, name)(*sizes)

    yield "dominant eigenvector", *both("Sphere", 128), lambda x: -x @ symmetric @ x
    yield "invariant subspace", *both("Grassmann", 128, 3), lambda x: -np.trace(x.T @ symmetric @ x)
    yield "principal components", *both("Stiefel", 30, 3), lambda w: np.sum((samples - samples @ w @ w.T) ** 2)
    yield "nearest unit columns", *both("Oblique", 30, 40), lambda x: np.sum((x - wide) ** 2) / 2
    yield "low-rank correlations", *both("Oblique", 3, 30), lambda x: np.sum((x.T @ x - correlations) ** 2) / 4
    yield "low-rank PSD matrix", *both("PSDFixedRank", 100, 5), lambda y: np.sum((y @ y.T - low_rank) ** 2)
    yield "linear regression", *both("Euclidean", 30), lambda w: np.sum((responses - design @ w) ** 2)
    yield "packing on a sphere", *both("Oblique", 3, 24), packing
    rotations = rmopt.Power(rmopt.Rotations(3), 10), manifolds.SpecialOrthogonalGroup(3, k=10)
    yield "optimal rotations", *rotations, lambda x: -np.sum(x * targets)


def with_rmopt(manifold, cost, start, method):
    return rmopt.minimize(cost, manifold, start, jac="autograd", tolerance=TOLERANCE, method=method).x


def with_pymanopt(manifold, cost, start, optimiser):
    problem = pymanopt.Problem(manifold, pymanopt.function.autograd(manifold)(lambda x: cost(x)))
    limits = {"max_iterations": 10000, "max_cost_evaluations": 10**6, "min_step_size": 1e-16, "max_time": 2}
    return optimiser(min_gradient_norm=TOLERANCE, verbosity=0, **limits).run(problem, initial_point=start).point


def race(name, ours, theirs, cost):
    start, problem = ours.random_point(1), rmopt.Problem(cost, ours, jac="autograd")
    methods = ["auto", *sys.argv[1:]]
    peers = {each.__name__: each for each in (optimizers.TrustRegions, optimizers.ConjugateGradient)}
    contestants = {method: partial(with_rmopt, ours, cost, start, method) for method in methods}
    contestants |= {peer: partial(with_pymanopt, theirs, cost, start, each) for peer, each in peers.items()}
    seconds = dict.fromkeys(contestants, np.inf)
    for _ in range(ROUNDS):
        for label, contestant in contestants.items():
            began = time.process_time()
            x = contestant()
            elapsed = time.process_time() - began
            # The two libraries' metrics differ by a small factor on some manifolds.
            if ours.norm(x, ours.gradient(x, problem.evaluate(x)[1])) <= 2 * TOLERANCE:
                seconds[label] = min(seconds[label], elapsed)
    ratios = [[seconds[peer] / seconds[method] for method in methods] for peer in peers]
    for peer, row in zip(peers, ratios, strict=True):
        against = "".join(f"  {method} {ratio:5.1f}x" for method, ratio in zip(methods, row, strict=True))
        print(f"{name:<24}{peer:<18}{1e3 * seconds[peer]:7.1f} ms{against}", flush=True)
    return [*ratios, np.min(ratios, axis=0)]


if __name__ == "__main__":
    medians = np.median(np.array([race(*case) for case in cases()]), axis=0)
    for peer, row in zip(("TrustRegions", "ConjugateGradient", "the faster"), medians, strict=True):
        print(f"median against {peer}:", *row.round(1))

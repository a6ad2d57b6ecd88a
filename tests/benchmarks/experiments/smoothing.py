"""Peng, Wu, Hu and Deng have no experiments. These are the three applications that they name."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import rmopt
from experiments.pages import Experiment, add_legend, cell, grouped, plot

METHODS = {
    "Algorithm 1": ("smoothing", {}),
    "Algorithm 2": ("smoothing", {"epochs": True}),
    "Algorithm 3": ("stochastic_smoothing", {}),
    "Algorithm 4": ("stochastic_smoothing", {"epochs": True}),
    "`augmented_lagrangian`": ("augmented_lagrangian", {}),
    "Subgradient": None,
}


@dataclass
class Application:
    problem: rmopt.Problem
    start: np.ndarray
    # The whole cost at a point, and a Euclidean subgradient of it.
    oracle: Callable
    batch_size: int = 1


def own_start(problem):
    solver = rmopt.Solver(problem)
    solver.start()
    return solver.x


def sparse_pca():
    digits = np.loadtxt(Path(__file__).resolve().parents[3] / "examples" / "data" / "digits.csv", delimiter=",")
    data = (digits - digits.mean(axis=0)) / np.sqrt(len(digits) - 1)
    covariance = data.T @ data

    def oracle(x):
        image = covariance @ x
        return 5 * abs(x).sum() - np.sum(x * image), 5 * np.sign(x) - 2 * image

    problem = rmopt.models.sparse_pca(data, 5, 5.0)
    return Application(problem, own_start(problem), oracle, batch_size=64)


def prox_of_ranges(y, step):
    """Clips each column at the two levels that cut `step` off each end, or flattens it if those cross."""
    counts = np.arange(1, len(y) + 1)[:, None]
    ascending = np.sort(y, axis=0)
    low = np.min((np.cumsum(ascending, axis=0) + step) / counts, axis=0)
    high = np.max((np.cumsum(ascending[::-1], axis=0) - step) / counts, axis=0)
    return np.where(low < high, np.clip(y, low, high), y.mean(axis=0))


def range_ica():
    """Four uniform sources, mixed and whitened. The weight is the inverse range of such a source of variance 1."""
    random = np.random.default_rng(0)
    mixed = random.uniform(-1, 1, (500, 4)) @ random.normal(size=(4, 4))
    white = np.linalg.qr(mixed - mixed.mean(axis=0))[0] * np.sqrt(len(mixed))
    weight = 1 / np.sqrt(12)

    def volume(w):
        return -np.linalg.slogdet(w)[1], -np.linalg.inv(w).T

    def ranges(y):
        return weight * np.ptp(y, axis=0).sum()

    def oracle(w):
        y, (cost, gradient) = white @ w, volume(w)
        return cost + ranges(y), gradient + weight * (white[y.argmax(axis=0)] - white[y.argmin(axis=0)]).T

    problem = rmopt.Problem(volume, rmopt.Oblique(4, 4), jac=True)
    problem.set_batch_objective(lambda w, _: volume(w), 1, jac=True)
    problem.add_term(rmopt.terms.Custom(ranges, lambda y, step: prox_of_ranges(y, weight * step)), white)
    return Application(problem, np.eye(4), oracle)


def robust_completion():
    """A 60 x 60 matrix of rank 2, of which 40% is observed, and 5% of that is grossly wrong."""
    random = np.random.default_rng(0)
    truth = random.normal(size=(60, 2)) @ random.normal(size=(2, 60))
    seen = np.nonzero(random.random(truth.shape) < 0.4)
    values = truth[seen] + (random.random(len(seen[0])) < 0.05) * random.uniform(-20, 20, len(seen[0]))

    def oracle(x):
        subgradient = np.zeros_like(x)
        subgradient[seen] = np.sign(x[seen] - values)
        return abs(x[seen] - values).sum(), subgradient

    # The model has no f at all, and the stochastic methods need one to sample.
    model = rmopt.models.robust_completion(60, 60, 2, *seen, values)
    problem = rmopt.Problem(lambda x: (0.0, np.zeros_like(x)), model.manifold, jac=True)
    problem.set_batch_objective(lambda x, _: (0.0, np.zeros_like(x)), 1, jac=True)
    problem.add_term(rmopt.terms.L1().shifted(values), rmopt.operators.Selection(*seen))
    return Application(problem, own_start(model), oracle)


APPLICATIONS = {"Sparse PCA": sparse_pca, "Range-based ICA": range_ica, "Robust completion": robust_completion}


@functools.cache
def application(name):
    return APPLICATIONS[name]()


def subgradient_costs(task, first_move, marks):
    """The least cost so far at each mark, for steps that fall as one over the root of the iteration."""
    manifold, x, least = task.problem.manifold, task.start, np.inf
    step = first_move * np.linalg.norm(x) / np.linalg.norm(manifold.gradient(x, task.oracle(x)[1]))
    for k in range(marks[-1] + 1):
        cost, subgradient = task.oracle(x)
        least = min(least, cost)
        if k in marks:
            yield least
        x = manifold.retract(x, -step / np.sqrt(k + 1) * manifold.gradient(x, subgradient))


class Applications(Experiment):
    name = "applications"

    def cases(self, quick):
        return [(name, 100 if quick else 10000, method) for name in APPLICATIONS for method in METHODS]

    @staticmethod
    def marks(limit):
        return [mark for mark in (10, 30, 100, 300, 1000, 3000, 10000) if mark <= limit]

    def measure(self, name, limit, method):
        task, marks = application(name), self.marks(limit)
        if METHODS[method] is None:
            trials = [list(subgradient_costs(task, move, marks)) for move in (1e-1, 1e-2, 1e-3)]
            costs = min(trials, key=lambda costs: costs[-1])
        else:
            algorithm, options = METHODS[method]
            batches = {"batch_size": task.batch_size} if algorithm.startswith("stochastic") else {}
            solver = rmopt.Solver(task.problem, algorithm, x0=task.start, **options, **batches)
            costs = [task.oracle(solver.run(max_iterations=mark).x)[0] for mark in marks]
        return {f"{mark} cost": cost for mark, cost in zip(marks, costs, strict=True)}

    def errors(self, runs, limit):
        """By how much each method is above the least cost that any reached, relative to that cost."""
        least = min((min(run.values()) for run in runs.values() if run), default=0)
        return {
            method: run and {mark: (run[f"{mark} cost"] - least) / abs(least) for mark in self.marks(limit)}
            for (method,), run in runs.items()
        }

    def table(self, found):
        columns = {name: self.errors(runs, limit) for (name, limit), runs in grouped(found, 2).items()}
        yield "Method", *columns
        for method in METHODS:
            runs = (errors[method] for errors in columns.values())
            yield (
                method,
                *(cell([run], lambda run: " / ".join(f"{e:.0e}" for e in [*run.values()][2::2])) for run in runs),
            )

    def draw(self, found, figure):
        for axes, ((name, limit), runs) in zip(figure.subplots(1, 3), grouped(found, 2).items(), strict=True):
            for color, (method, errors) in enumerate(self.errors(runs, limit).items()):
                if errors:
                    style = {"color": f"C{color}", "linestyle": "--" if method[-1] in "24" else "-", "marker": "."}
                    plot(axes, [list(errors), list(errors.values())], method.strip("`"), **style)
            axes.set(title=name, xlabel="iteration", xscale="log")
        figure.axes[0].set_ylabel("relative error in the cost")
        add_legend(figure)


EXPERIMENTS = (Applications(),)

"""Jiang, Shi and Tan: Section 5, as their text has it and as their published scripts have it."""

import functools
import time

import numpy as np
from scipy.sparse.linalg import eigsh

import rmopt
from experiments.pages import NOT_RUN, Experiment, add_legend, cell, grouped, plot, thinned

COLUMNS = 10
SIZES = 1000, 2000, 5000
FIXED = {"step_rule": "fixed", "contraction": 0.1}
METHODS = {
    ("paper", "CGD"): ("curvilinear", {"step_size": 1e-3, **FIXED}),
    ("paper", "SCGD"): ("stochastic_curvilinear", {"step_size": 1e-2, "unbiased": False, **FIXED}),
    ("default", "CGD"): ("curvilinear", {}),
    ("default", "SCGD"): ("stochastic_curvilinear", {}),
}
STOP = {"tolerance": 1e-5, "step_tolerance": 1e-5, "cost_tolerance": 1e-8, "max_iterations": 2000}


@functools.lru_cache(maxsize=1)
def wishart(n, p, seed):
    """N'N for a Gaussian N, and the sum of its p largest eigenvalues."""
    random = np.random.default_rng(seed)
    root = random.normal(size=(n, n))
    a = root.T @ root
    if 10 * p > n:
        return a, np.linalg.eigvalsh(a)[-p:].sum()
    return a, eigsh(a, p, which="LA", tol=1e-12, v0=random.normal(size=n), ncv=6 * p)[0].sum()


def trace_problem(a, p):
    """-tr X'AX on the Stiefel manifold."""
    return rmopt.models.sparse_pca_covariance(a, p, 0.0)


def timed(problem, method, seed, **options):
    algorithm, steps = METHODS[method]
    solver = rmopt.Solver(problem, algorithm, x0=problem.manifold.random_point(seed), seed=seed, **steps, **options)
    began = time.process_time()
    result = solver.run(threads=1)
    return result, {"iterations": result.nit, "seconds": time.process_time() - began}


class Table(Experiment):
    """A case runs CGD and SCGD one after the other, so that their times can be compared."""

    RUNS = 1
    # For each size: the errors of CGD and SCGD, and their seconds.
    PRINTED = ()

    def instance(self, n, form, seed):
        """The problem, the error of a result, the least cost, and the stopping rules."""
        raise NotImplementedError

    def cases(self, quick):
        sizes, runs = ((60,), 1) if quick else (SIZES, self.RUNS)
        forms = [(form, steps) for form in ("text", "script") for steps in ("paper", "default")]
        return [(n, *each, seed) for n in sizes for each in forms for seed in range(1, runs + 1)]

    def measure(self, n, form, steps, seed):
        problem, error_of, least, stop = self.instance(n, form, seed)
        runs = {}
        for method in "CGD", "SCGD":
            result, runs[method] = timed(problem, (steps, method), seed, **stop)
            runs[method]["error"] = error_of(result)
            if seed == 1:
                runs[method]["trace"] = thinned((result.history["cost"] - least) / (abs(least) or 1))
        return runs

    def table(self, found):
        yield "n", "Form", "Steps", "Runs", "CGD: error (iterations)", "SCGD: error (iterations)", "Time of SCGD / CGD"
        for (n,), forms in grouped(found, 1).items():
            if n in SIZES:
                cgd, scgd, *seconds = self.PRINTED[SIZES.index(n)]
                yield n, "**printed**", "", "", f"{cgd:.2e}", f"{scgd:.2e}", f"{seconds[1] / seconds[0]:.2f}"
            for (form, steps), runs in grouped(forms, 2).items():
                done = [run for run in runs.values() if run]
                count = len(done) if len(done) == len(runs) else f"{len(done)} of {len(runs)}"
                yield n, form, steps, count, *(self.means(done) if done else [NOT_RUN] * 3)

    def means(self, runs):
        def mean(method, key):
            return np.mean([run[method][key] for run in runs])

        for method in "CGD", "SCGD":
            yield f"{mean(method, 'error'):.2e} ({mean(method, 'iterations'):.0f})"
        yield f"{mean('SCGD', 'seconds') / mean('CGD', 'seconds'):.2f}"

    def draw(self, found, figure):
        n = next(iter(found))[0]
        for axes, form in zip(figure.subplots(1, 2), ("text", "script"), strict=True):
            axes.set(title=f"n = {n}, as in the {form}", xlabel="iteration", ylabel="error in the cost")
            for steps, method in METHODS:
                if runs := found[n, form, steps, 1]:
                    plot(axes, runs[method]["trace"], f"{method}, {steps} steps")
        add_legend(figure)


class Eigenvalues(Table):
    name = "eigenvalues"
    RUNS = 5
    PRINTED = (1.20e-6, 7.08e-8, 1.41, 0.72), (9.28e-7, 9.54e-7, 7.10, 4.56), (5.88e-6, 8.09e-6, 64.67, 38.10)

    def effort(self, n, form, steps, seed):
        # Every row gets its first run before any of the same size gets its second.
        return n**2 * (4e-6 if form == "text" else 1e-6) * (1 + seed / 2)

    def instance(self, n, form, seed):
        a, largest = wishart(n, COLUMNS, seed)
        stop = STOP
        if form == "script":
            a, largest = a / 2, largest / 2
            stop = STOP | {"step_tolerance": 1e-5 * np.sqrt(n), "cost_tolerance": 1e-8 * (1 + largest)}
        return trace_problem(a, COLUMNS), lambda result: 1 + result.fun / largest, -largest, stop


class Procrustes(Table):
    name = "procrustes"
    PRINTED = (7.55e-2, 2.05e-2, 11.34, 11.58), (7.30e-2, 4.41e-2, 37.68, 38.49), (1.13e-1, 9.76e-2, 341.41, 211.09)

    def effort(self, n, form, steps, seed):
        return n**2 * (6e-6 if steps == "paper" else 2e-6) * (4 if form == "text" else 1)

    def instance(self, n, form, seed):
        a = np.random.default_rng(seed).random((n, n)) / (np.sqrt(n) if form == "script" else 1)
        b = a @ rmopt.Stiefel(n, COLUMNS).random_point(100 + seed)
        order = 2 if form == "script" else "fro"
        return rmopt.models.procrustes(a, b), lambda result: np.linalg.norm(a @ result.x - b, order) ** 2, 0, STOP


class Wide(Experiment):
    name = "wide"

    def cases(self, quick):
        return [(40,)] if quick else [(1200,)]

    def effort(self, n):
        return n / 100

    def measure(self, n):
        a, largest = wishart(n, n // 2, 1)
        runs = {}
        for method in "CGD", "SCGD":
            result, runs[method] = timed(trace_problem(a, n // 2), ("default", method), 1, max_iterations=30)
            runs[method]["errors"] = 1 + result.history["cost"][[10, 20, -1]] / largest
        return runs

    def table(self, found):
        yield "Method", "Relative error after 10 / 20 / 30 iterations", "Time, over that of CGD"
        for method in "CGD", "SCGD":
            errors = cell(found.values(), lambda runs, m=method: " / ".join(f"{e:.1e}" for e in runs[m]["errors"]))
            share = cell(found.values(), lambda runs, m=method: f"{runs[m]['seconds'] / runs['CGD']['seconds']:.2f}")
            yield method, errors, share


EXPERIMENTS = Eigenvalues(), Procrustes(), Wide()

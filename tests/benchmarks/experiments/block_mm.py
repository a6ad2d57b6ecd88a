"""Li, Balzano, Needell and Lyu: the five applications of Section 5."""

import numpy as np
from scipy.optimize import minimize_scalar

import rmopt
from experiments.pages import Experiment, add_legend, cell, grouped, iterations, plot, thinned
from rmopt import models


def padded(history, length):
    """A run that ended early stays where it is."""
    return np.pad(history, (0, length - len(history)), "edge")


class Inference(Experiment):
    name = "inference"
    # Each potential of one variable, and its derivative.
    TARGETS = (("log 2cosh z", lambda z: np.logaddexp(z, -z), np.tanh), ("z⁴ / 4", lambda z: z**4 / 4, lambda z: z**3))

    def cases(self, quick):
        return [(target, n) for target in range(len(self.TARGETS)) for n in ((2,) if quick else (5, 20, 50))]

    def effort(self, target, n):
        return n / 5

    def measure(self, target, n):
        _, value, slope = self.TARGETS[target]
        nodes, weights = np.polynomial.hermite_e.hermegauss(120)
        best = minimize_scalar(lambda s: np.average(value(s * nodes), weights=weights) - np.log(s), bounds=(0.1, 5)).x
        scales = np.geomspace(0.5, 2, n)
        errors = []
        for axes in np.eye(n), rmopt.Stiefel(n, n).random_point(1):
            a = axes / scales[:, None]
            problem = models.gaussian_inference(lambda z, a=a: (value(a @ z).sum(), slope(a @ z) @ a), n, jac=True)
            errors.append(abs(np.diag(a @ rmopt.minimize(problem).x[1] @ a.T) / best**2 - 1).max())
        return {"errors": errors}

    def table(self, found):
        yield "Potential", "n", "Largest error of a variance", "The same, rotated"
        for (target, n), run in found.items():
            yield self.TARGETS[target][0], n, *(cell([run], lambda r, k=k: f"{r['errors'][k]:.1%}") for k in (0, 1))


class Tracking(Experiment):
    name = "tracking"
    TIMES = np.linspace(0, 1, 41)
    MARKS = 0, 1, 2, 5, 10, 20, 50, 100

    def cases(self, quick):
        methods = ("block_mm", 0), ("block_mm", 1), ("block_mm", 10), ("lbfgs", 0)
        return [(2 if quick else 50, *method) for method in methods]

    def bases(self, frame, angles):
        turns = self.TIMES[:, None, None] * angles
        return frame[:, :2] * np.cos(turns) + frame[:, 2:] * np.sin(turns)

    def error(self, x, truth):
        """Their (36), for subspaces of dimension 2."""
        overlaps = self.bases(*x).transpose(0, 2, 1) @ truth
        return np.sqrt(1 - np.sum(overlaps**2) / (2 * len(truth)))

    def measure(self, count, method, weight):
        results, errors = [], []
        for seed in range(count):
            random = np.random.default_rng(seed)
            truth = self.bases(rmopt.Stiefel(30, 4).random_point(seed), random.uniform(0, np.pi / 2, 2))
            data = truth @ random.normal(size=(41, 2, 4)) + 0.1 * random.normal(size=(41, 30, 4))
            solver = rmopt.Solver(models.subspace_tracking(data, 2), method, **({"lambda": weight} if weight else {}))
            runs = [solver.run(max_iterations=mark) for mark in (*self.MARKS, 10000)]
            errors.append([self.error(run.x, truth) for run in runs])
            results.append(runs[-1])
        return {
            "errors": np.mean(errors, axis=0),
            "converged": sum(each.success for each in results),
            "iterations": np.median([each.nit for each in results]),
        }

    def table(self, found):
        yield "Method", "λ", "Mean geodesic error", "Runs that converged", "Median iterations"
        texts = lambda r: f"{r['errors'][-1]:.3f}", lambda r: str(r["converged"]), lambda r: f"{r['iterations']:.0f}"
        for (_, method, weight), run in found.items():
            yield f"`{method}`", weight, *(cell([run], text) for text in texts)

    def draw(self, found, figure):
        axes = figure.subplots()
        for (_, method, weight), run in found.items():
            if run:
                axes.plot(self.MARKS, run["errors"][:-1], ".-", label=f"{method}, λ = {weight}")
        axes.set(xlabel="iteration", ylabel="mean geodesic error", title="Subspace tracking", xscale="symlog", xlim=0)
        add_legend(figure)


class Likelihood(Experiment):
    name = "likelihood"
    SWEEPS = 1000
    # The radii of both balls. The second is so large that they play no part, as in the printed (38).
    RADII = 0.5, 100

    def cases(self, quick):
        return [(1 if quick else 10, radius, weight) for radius in self.RADII for weight in (0, 0.01, 0.1, 1)]

    def measure(self, count, radius, weight):
        changes = []
        for seed in range(count):
            random = np.random.default_rng(seed)
            root, nominal = random.normal(size=(10, 10)), random.normal(size=(10, 20))
            samples = random.normal(size=10) + random.normal(size=(100, 10)) @ root
            problem = models.optimistic_likelihood(samples, np.zeros(10), nominal @ nominal.T / 2, radius, radius)
            if weight > 0:
                problem.set_block_surrogate("riemannian_proximal")
                problem.set_block_lambda(weight, block=0)
                problem.set_block_lambda(weight / 2, block=1)
            result = rmopt.Solver(problem, "block_mm", tolerance=0.0, cost_tolerance=1e-12).run(
                max_iterations=self.SWEEPS
            )
            costs = padded(result.history["cost"], self.SWEEPS + 1)
            changes.append(abs(np.diff(costs) / costs[1:]))
        sweeps = [1 + np.argmax(np.append(each, 0) < 1e-12) for each in changes]
        return {
            "iterations": np.mean(sweeps),
            "finished": max(sweeps) <= self.SWEEPS,
            "trace": thinned(np.mean(changes, 0)),
        }

    def table(self, found):
        rows = grouped(found, 2)
        yield "Radius of the balls", *(f"λ = {weight}" for (weight,) in next(iter(rows.values())))
        for (_, radius), runs in rows.items():
            yield radius, *(cell([run], iterations) for run in runs.values())

    def draw(self, found, figure):
        for axes, ((_, radius), runs) in zip(figure.subplots(1, 2), grouped(found, 2).items(), strict=True):
            for (weight,), run in runs.items():
                if run:
                    plot(axes, [np.add(run["trace"][0], 1), run["trace"][1]], f"λ = {weight}", marker=".")
            axes.set(title=f"Optimistic likelihood, radius {radius}", xlabel="sweep", xscale="log")
        figure.axes[0].set_ylabel("mean relative change of the cost")
        add_legend(figure)


class Cp(Experiment):
    name = "cp"
    SWEEPS = 1000
    # The rank, and the kind of the first factor.
    KINDS = (3, "euclidean"), (3, "stiefel"), (10, 5)
    # The weight of the paper's (42) is half the library's.
    SCHEDULES = (("ALS", 0.0, 1.0), ("Constant λ", 0.2, 1.0), ("Halving λ", 0.2, 0.5))

    def cases(self, quick):
        return [(2 if quick else 100, *kind, k) for kind in self.KINDS for k in range(len(self.SCHEDULES))]

    def effort(self, count, rank, kind, schedule):
        return rank / 3

    def measure(self, count, rank, kind, schedule):
        _, weight, decay = self.SCHEDULES[schedule]
        options = {"lambda": weight, "lambda_decay": decay, "tolerance": 0.0, "max_iterations": self.SWEEPS}
        errors = []
        for run in range(count):
            random = np.random.default_rng(run // 10)
            first, *others = (random.normal(size=(size, rank)) for size in (30, 20, 10))
            if kind != "euclidean":
                first = np.linalg.qr(first)[0] if kind == "stiefel" else first[:, :kind] @ first[:kind]
            tensor = np.einsum("ir,jr,kr->ijk", first, *others)
            problem = models.cp_decomposition(tensor, rank, [kind, "euclidean", "euclidean"])
            result = rmopt.Solver(problem, "block_mm", x0=problem.manifold.random_point(run), **options).run()
            errors.append(np.sqrt(padded(result.history["cost"], self.SWEEPS + 1)) / np.linalg.norm(tensor))
        sweeps = [np.argmax(each <= 1e-12) for each in errors if each.min() <= 1e-12]
        return {"solved": len(sweeps), "sweeps": np.median(sweeps or 0), "trace": thinned(np.median(errors, 0), 60)}

    @staticmethod
    def title(kind):
        return kind.capitalize() if isinstance(kind, str) else f"Rank {kind}"

    def table(self, found):
        yield "First factor", "R", *(schedule[0] for schedule in self.SCHEDULES)
        for (_, rank, kind), runs in grouped(found, 3).items():
            yield self.title(kind), rank, *(cell([r], "{0[solved]} ({0[sweeps]:.0f})".format) for r in runs.values())

    def draw(self, found, figure):
        for axes, ((_, rank, kind), runs) in zip(figure.subplots(1, 3), grouped(found, 3).items(), strict=True):
            for (label, _, _), run, style in zip(self.SCHEDULES, runs.values(), ("-", "--", ":"), strict=True):
                if run:
                    plot(axes, run["trace"], label, linestyle=style)
            axes.set(title=f"{self.title(kind)}, R = {rank}", xlabel="sweep", xlim=(0, 60 if rank == 3 else None))
        figure.axes[0].set_ylabel("median relative error")
        add_legend(figure)


class RobustPca(Experiment):
    name = "robust_pca"

    def cases(self, quick):
        exact = [(200, 5, 0.05, size) for size in (2, 20, 1000)] + [(200, 5, 0.3, 20), (200, 20, 0.1, 20)]
        noisy = [(200, 5, 0.05, 20, noise) for noise in (0.001, 0.1, 1)] + [(200, 5, 0.3, 20, 0.1)]
        return [(40, 2, 0.05, 20, 0.1)] if quick else [(*each, 0) for each in exact] + noisy

    def measure(self, n, rank, share, size, noise):
        random = np.random.default_rng(0)
        truth = random.normal(size=(n, rank)) @ random.normal(size=(rank, n))
        outliers = (random.random((n, n)) < share) * random.uniform(-size, size, (n, n))
        result = rmopt.minimize(models.robust_pca(truth + outliers + noise * random.normal(size=(n, n)), rank))
        return {
            "error": np.linalg.norm(result.x[0] - truth) / np.linalg.norm(truth),
            "nonzero": np.mean(result.x[1] != 0),
            "iterations": result.nit,
            "finished": result.success,
        }

    def table(self, found):
        yield "Rank", "Outliers", "Up to", "Noise", "Relative error of L", "Nonzero in S", "Sweeps"
        texts = "{0[error]:.1e}".format, "{0[nonzero]:.1%}".format, iterations
        for (_, rank, share, size, noise), run in found.items():
            yield rank, f"{share:.0%}", size, noise, *(cell([run], text) for text in texts)


EXPERIMENTS = Inference(), Tracking(), Likelihood(), Cp(), RobustPca()

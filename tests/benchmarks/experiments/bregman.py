"""He, Li, Jiang, Ma and Zhang: Section 6, and the Poisson completion of their introduction."""

import numpy as np

import rmopt
from experiments.pages import Experiment, add_legend, cell, grouped, iterations, plot, thinned

METHODS = {
    "R-RBGD": ("bregman", {}),
    "P-RBGD": ("bregman_projection", {"normal_correction": False}),
    "P-RBGD-C": ("bregman_projection", {"normal_correction": True}),
}
HALVING = {"line_search": "backtracking", "contraction": 0.5}
STOP = {"tolerance": 1e-4, "max_iterations": 30000}


def paper_mode(first_step):
    return {"gamma": 1.0, "strong_convexity": 1.0, "step_fraction": first_step, **HALVING}


class KohnSham(Experiment):
    name = "kohn_sham"
    # The iterations of the three methods in Tables 1 and 2.
    PRINTED = (
        (500, 50, 4938, 4864, 4901),
        (1000, 50, 5518, 5503, 5510),
        (1500, 50, 5160, 5144, 5322),
        (2000, 50, 5964, 5884, 6019),
        (2500, 50, 5197, 5246, 5303),
        (3000, 50, 5315, 5265, 5233),
        (5000, 10, 317, 315, 314),
        (5000, 20, 1282, 1274, 1267),
        (5000, 30, 1681, 1679, 1665),
        (5000, 40, 5367, 5356, 5339),
        (5000, 50, 5326, 5228, 5423),
        (5000, 60, 5128, 5267, 5300),
    )

    def cases(self, quick):
        sizes = [(5000, 10)] if quick else [row[:2] for row in self.PRINTED]
        return [(*size, mode, method) for size in sizes for mode in ("paper", "default") for method in METHODS]

    def effort(self, m, p, mode, method):
        # Every row gets R-RBGD before the other two, whose counts are much the same.
        return m * p**4 * (6e-9 if mode == "paper" else 5e-11) * (1 if method == "R-RBGD" else 4)

    def measure(self, m, p, mode, method):
        problem = rmopt.models.kohn_sham(m, p, 10.0)
        problem.set_reference(rmopt.references.Quartic())
        algorithm, options = METHODS[method]
        options = options | STOP | (paper_mode(0.5) if mode == "paper" else {})
        result = rmopt.Solver(problem, algorithm, x0=problem.manifold.random_point(1), **options).run()
        return {"iterations": result.nit, "finished": result.success, "cost": result.fun}

    def printed(self, size):
        return next(row[2:] for row in self.PRINTED if row[:2] == size)

    def table(self, found):
        yield "(m, p)", "Printed", "Paper mode", "Default options", "Highest final cost"
        for size, runs in grouped(found, 2).items():
            modes = [cell(each.values(), iterations) for each in grouped(runs, 1).values()]
            highest = max((run["cost"] for run in runs.values() if run), default=np.nan)
            yield size, " / ".join(map(str, self.printed(size))), *modes, f"{highest:.6f}"

    def draw(self, found, figure):
        axes = figure.subplots()
        rows = grouped(found, 2)
        places = np.arange(len(rows))
        axes.bar(places - 0.27, [self.printed(size)[0] for size in rows], 0.27, label="printed")
        for offset, mode, label in (0, "paper", "paper mode"), (0.27, "default", "default options"):
            counts = [(runs[mode, "R-RBGD"] or {"iterations": np.nan})["iterations"] for runs in rows.values()]
            axes.bar(places + offset, counts, 0.27, label=label)
        axes.set_xticks(places, [f"{m}\n{p}" for m, p in rows])
        axes.set(
            yscale="log", xlabel="m and p", ylabel="iterations of R-RBGD", title="Kohn-Sham energy on Stiefel(m, p)"
        )
        add_legend(figure)


class Sensing(Experiment):
    name = "sensing"
    RUNS = (
        ("P-RBGD, paper mode", "bregman_projection", {"normal_correction": False, **paper_mode(0.1)}),
        ("Steepest descent", "gradient_descent", {"step_rule": "adaptive", **HALVING}),
        ("`bregman`, defaults", "bregman", {}),
        ("`gradient_descent`, defaults", "gradient_descent", {}),
    )

    def cases(self, quick):
        return [(120, 2)] if quick else [(m, r) for m in (500, 1000, 2000, 4000) for r in (10, 20, 40)]

    def effort(self, m, r):
        return 2e-4 * m * r

    def measure(self, m, r):
        random = np.random.default_rng(1)
        problem = rmopt.models.quadratic_sensing(random.normal(size=(100, m)), random.normal(size=100), r)
        results = [rmopt.Solver(problem, method, seed=3, **options, **STOP).run() for _, method, options in self.RUNS]
        runs = [
            {"iterations": each.nit, "finished": each.success, "evaluations": each.nfev}
            | {"trace": thinned(np.minimum.accumulate(each.history["stationarity"]))}
            for each in results
        ]
        return {"runs": runs}

    def table(self, found):
        yield "(m, r)", *(run[0] for run in self.RUNS)
        for (m, r), result in found.items():
            runs = result["runs"] if result else [None] * len(self.RUNS)
            yield (m, r), *(cell([run], lambda run: f"{iterations(run)} ({run['evaluations']})") for run in runs)

    def draw(self, found, figure):
        rows = len(grouped(found, 1))
        figure.set_figheight(1 + 1.8 * rows)
        panels = figure.subplots(rows, len(found) // rows, squeeze=False, sharey=True).flat
        for axes, ((m, r), result) in zip(panels, found.items(), strict=True):
            axes.set_title(f"m = {m}, r = {r}", fontsize="medium")
            for (label, _, _), run in zip(self.RUNS, result["runs"] if result else [], strict=False):
                plot(axes, run["trace"], label.replace("`", ""))
        figure.supylabel("least gradient norm, against the iteration")
        add_legend(figure)


class Poisson(Experiment):
    name = "poisson"
    ALGORITHMS = ("auto", "bregman", "bregman_projection")

    def cases(self, quick):
        return [(30, 5)] if quick else [(100, mean) for mean in (0.2, 1, 5, 20)]

    def measure(self, n, mean):
        random = np.random.default_rng(0)
        rates = random.uniform(0.1, 1, (n, 3)) @ random.uniform(0.1, 1, (3, n))
        rates *= mean / rates.mean()
        rows, cols = np.nonzero(random.random(rates.shape) < 0.5)
        counts = random.poisson(rates[rows, cols])
        problem = rmopt.models.poisson_completion(n, n, 3, rows, cols, counts)
        results = [rmopt.Solver(problem, algorithm).run() for algorithm in self.ALGORITHMS]
        return {
            "zeros": np.mean(counts == 0),
            "runs": [{"iterations": each.nit, "finished": each.success} for each in results],
            "error": max(np.linalg.norm(each.x - rates) for each in results) / np.linalg.norm(rates),
            "least": min(each.x.min() for each in results),
        }

    def table(self, found):
        yield "Mean count", "Zero counts", "Iterations", "Relative error of the rates", "Least rate"
        texts = (
            lambda result: f"{result['zeros']:.0%}",
            lambda result: cell(result["runs"], iterations),
            lambda result: f"{result['error']:.2f}",
            lambda result: f"{result['least']:.2g}",
        )
        for (_, mean), result in found.items():
            yield mean, *(cell([result], text) for text in texts)


EXPERIMENTS = KohnSham(), Sensing(), Poisson()

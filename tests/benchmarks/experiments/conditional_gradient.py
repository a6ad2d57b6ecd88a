"""Chen and Fukuda: Section 7, sparse PCA on the sphere and on the Stiefel manifold."""

import functools

import numpy as np
from scipy.linalg.blas import dsymv
from scipy.sparse.linalg import eigsh

import rmopt
from experiments.pages import NOT_RUN, Experiment, add_legend, cell, grouped, iterations, plot, thinned

RULES = "armijo", "adaptive", "diminishing"
STARTS = 10
# The size of the quick case on the Stiefel manifold, which is not in the paper and has one start.
QUICK_SIZE = 12
# The paper stops when the gap, or the change of the cost, is below this.
SMALL = 1e-4
PAPER_MODE = {"safeguard": False, "gap_tolerance": SMALL, "tolerance": 0.0, "contraction": 0.5, "max_iterations": 3000}


@functools.lru_cache(maxsize=1)
def covariance(n, is_symmetric):
    """A'A, where A has columns of mean 0 and variance 1, and twice its norm."""
    random = np.random.default_rng(1)
    a = random.normal(size=(n, n))
    a = a + a.T if is_symmetric else a
    a = (a - a.mean(axis=0)) / a.std(axis=0)
    product = np.asfortranarray(a.T @ a)
    return product, 2 * eigsh(product, 1, v0=random.normal(size=n))[0][0]


def sparse_pca(n, p, weight):
    c, lipschitz = covariance(n, p > 1)

    def objective(x):
        gradient = dsymv(-2, c, x) if p == 1 else -2 * (c @ x)
        return np.sum(x * gradient) / 2, gradient

    manifold = rmopt.Sphere(n).with_retraction("exp") if p == 1 else rmopt.Stiefel(n, p).with_retraction("polar")
    return rmopt.Problem(objective, manifold, jac=True, term=rmopt.terms.L1(weight)), lipschitz


def run_as_printed(solver, window):
    """The paper also stops once the cost has changed little over `window` iterations."""
    costs = [solver.statistic("cost")]
    while solver.step() == "running":
        costs.append(solver.statistic("cost"))
        if len(costs) > window and abs(costs[-1] - costs[-1 - window]) < SMALL:
            break
    return solver.result()


class SparsePca(Experiment):
    """A case is the ten starts of one cell. Its rule is a step rule in paper mode, or "default"."""

    P = 1
    # The iterations of the three rules, after the table, n, the weight and the variant.
    PRINTED = ()

    def configure(self, variant):
        """The algorithm, and its options in paper mode."""
        raise NotImplementedError

    def effort(self, table, n, weight, variant, rule):
        return 1e-6 * n**2 * (4 + 6 * self.P) + 0.6 * self.P

    def measure(self, table, n, weight, variant, rule):
        problem, lipschitz = sparse_pca(n, self.P, weight)
        algorithm, options = self.configure(variant)
        options = {} if rule == "default" else PAPER_MODE | options | {"step_rule": rule, "lipschitz": lipschitz}
        results = []
        for seed in range(101, 101 + (1 if n == QUICK_SIZE else STARTS)):
            solver = rmopt.Solver(problem, algorithm, x0=problem.manifold.random_point(seed), **options)
            results.append(solver.run() if rule == "default" else run_as_printed(solver, 5 if self.P == 1 else 1))
        history = results[0].history
        return {
            "iterations": np.mean([each.nit for each in results]),
            "finished": all(r.success if rule == "default" else r.stop_reason != "max_iterations" for r in results),
            "paper_steps": np.mean([np.sum(each.history["restricted"][1:] == 0) for each in results]),
            "mean_cost": np.mean([each.fun for each in results]),
            "first_cost": history["cost"].min(),
            "costs": thinned(history["cost"] - history["cost"].min()),
            "gaps": thinned(history["gap"]),
        }

    def default_cell(self, run):
        return cell([run], lambda run: f"{iterations(run)} ({run['paper_steps']:.0f})")

    def excess_cell(self, runs, default):
        """By how much each rule ends above the default options, in the mean."""
        if not default:
            return NOT_RUN
        return cell(runs, lambda run: f"{run['mean_cost'] - default['mean_cost']:.2g}")

    def draw_column(self, panels, runs):
        """The first start of each rule: its cost above the least that any reached, and its gap."""
        least = min((run["first_cost"] for run in runs.values() if run), default=0)
        for color, rule in enumerate(RULES):
            if run := runs[rule,]:
                steps, costs = run["costs"]
                plot(panels[0], [steps, np.add(costs, run["first_cost"] - least)], rule, color=f"C{color}")
                plot(panels[1], run["gaps"], rule, color=f"C{color}")

    def draw_sizes(self, rows, figure):
        figure.set_figheight(4.8)
        panels = figure.subplots(2, len(rows), squeeze=False, sharex="col")
        for column, ((_, n, *_), runs) in zip(panels.T, rows.items(), strict=True):
            column[0].set_title(f"n = {n}")
            column[1].set_xlabel("iteration")
            self.draw_column(column, runs)
        panels[0, 0].set_ylabel("cost above the least")
        panels[1, 0].set_ylabel("gap")
        add_legend(figure)


class Sphere(SparsePca):
    name = "sphere"
    PRINTED = (
        (1, 10, 0.1, 1, "15 / 31 / 89"),
        (1, 100, 0.1, 1, "32 / 79 / 245"),
        (1, 1000, 0.1, 1, "345 / 921 / 930"),
        (2, 500, 0.1, 1, "54 / 136 / 523"),
        (2, 500, 0.3, 1, "52 / 112 / 382"),
        (2, 500, 0.5, 1, "45 / 111 / 530"),
        (2, 500, 1, 1, "47 / 97 / 466"),
    )

    def configure(self, variant):
        return ("conditional_gradient" if variant == 1 else "accelerated_conditional_gradient"), {}

    def cases(self, quick):
        rows = [row for row in self.PRINTED if row[1] == 10] if quick else self.PRINTED
        return [(*row[:4], rule) for row in rows for rule in (*RULES, "default")]

    def table(self, found):
        yield "Table", "n", "λ", "Algorithm", "Printed", "Paper mode", "Cost above the defaults", "Default options"
        for row, runs in grouped(found, 4).items():
            printed = next(each[4] for each in self.PRINTED if each[:4] == row)
            *rules, default = runs.values()
            yield *row, printed, cell(rules, iterations), self.excess_cell(rules, default), self.default_cell(default)

    def draw(self, found, figure):
        self.draw_sizes({row: runs for row, runs in grouped(found, 4).items() if row[0] == 1}, figure)


class Momentum(Sphere):
    name = "momentum"
    PRINTED = (
        (3, 10, 0.1, 1, "15 / 36 / 110"),
        (3, 10, 0.1, 3, "37 / 61 / 107"),
        (3, 100, 0.1, 1, "32 / 83 / 296"),
        (3, 100, 0.1, 3, "85 / 169 / 369"),
        (3, 500, 0.1, 1, "57 / 161 / 605"),
        (3, 500, 0.1, 3, "166 / 386 / 417"),
        (3, 1000, 0.1, 1, "347 / 831 / 909"),
        (3, 1000, 0.1, 3, "255 / 688 / 446"),
        (3, 2000, 0.1, 1, "160 / 411 / 1107"),
        (3, 2000, 0.1, 3, "188 / 753 / 396"),
    )

    def draw(self, found, figure):
        sizes = grouped(found, 3)
        panels = figure.subplots(1, len(sizes), squeeze=False)[0]
        for axes, ((_, n, _), runs) in zip(panels, sizes.items(), strict=True):
            least = min((run["first_cost"] for run in runs.values() if run), default=0)
            for (algorithm, rule), run in runs.items():
                if run and rule in RULES:
                    early = [(k, cost + run["first_cost"] - least) for k, cost in zip(*run["costs"], strict=True)]
                    style = {"color": f"C{RULES.index(rule)}", "linestyle": "-" if algorithm == 1 else "--"}
                    trace = np.transpose([each for each in early if each[0] <= 70])
                    plot(axes, trace, f"{rule}, Algorithm {algorithm}", **style)
            axes.set(title=f"n = {n}", xlabel="iteration", xlim=(0, 50))
        panels[0].set_ylabel("cost above the least")
        add_legend(figure)


class Stiefel(SparsePca):
    name = "stiefel"
    P = 10
    PRINTED = (
        (4, 100, 0.1, "105 / 233 / 192"),
        (4, 200, 0.1, "59 / 243 / 347"),
        (4, 500, 0.1, "116 / 230 / 828"),
        (4, 1000, 0.1, "219 / 459 / 1631"),
        (5, 200, 0.1, "103 / 172 / 410"),
        (5, 200, 0.3, "167 / 207 / 442"),
        (5, 200, 0.5, "136 / 168 / 403"),
        (5, 200, 1, "148 / 170 / 514"),
    )
    # Long steps move ten times as far as the default, which is the size of the point.
    SOLVERS = (
        ("subgradient", {"inner_solver": "subgradient"}),
        ("long subgradient", {"inner_solver": "subgradient", "radius": 10 * np.sqrt(P)}),
        ("proximal", {}),
    )

    def configure(self, variant):
        return "conditional_gradient", dict(self.SOLVERS)[variant]

    def key(self, case):
        return super().key(case[1:])  # The two tables share a row.

    def cases(self, quick):
        cells = [(solver, rule) for solver, _ in self.SOLVERS for rule in RULES] + [("proximal", "default")]
        return [(*row[:3], *each) for row in ([(4, QUICK_SIZE, 0.1)] if quick else self.PRINTED) for each in cells]

    def table(self, found):
        yield "Table", "n", "λ", "Printed", "Inner solver", "Paper mode", "Cost above the defaults", "Default options"
        for row, runs in grouped(found, 3).items():
            printed = next((each[3] for each in self.PRINTED if each[:3] == row), "")
            default = runs["proximal", "default"]
            for solver, _ in self.SOLVERS:
                rules = [runs[solver, rule] for rule in RULES]
                measured = solver, cell(rules, iterations), self.excess_cell(rules, default)
                is_first = solver == self.SOLVERS[0][0]
                yield (*row, printed, *measured, self.default_cell(default)) if is_first else (*[""] * 4, *measured, "")

    def draw(self, found, figure):
        rows = grouped(found, 4)
        self.draw_sizes({row: runs for row, runs in rows.items() if row[0] == 4 and row[3] == "proximal"}, figure)


EXPERIMENTS = Sphere(), Momentum(), Stiefel()

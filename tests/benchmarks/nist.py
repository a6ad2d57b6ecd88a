"""Runs `least_squares` and SciPy's, with their defaults, on NIST's nonlinear regressions from both of their starts.

Its argument is a folder with the .dat files of the Statistical Reference Datasets. A run counts if it reaches the
certified sum of squares to six digits. Calls are those of the residuals, with the ones for differences.
"""

import re
import sys
from pathlib import Path

import numpy as np
import scipy.optimize

import rmopt

# Lanczos1 fits its data exactly, and its certified sum is rounding.
NEGLIGIBLE_SUM = 1e-22
FORMULA = re.compile(r"(exp|cos|sin|arctan|pi|b\d|x\d?|[-+*/().\d ])+")


class Dataset:
    def __init__(self, path):
        text = path.read_text()
        left, right = re.search(r"^\s*(log\[y\]|y)\s+=(.*?)\+\s+e\s*$", text, re.DOTALL | re.MULTILINE).groups()
        formula = " ".join(right.split()).replace("[", "(").replace("]", ")")
        if not FORMULA.fullmatch(formula):
            sys.exit(f"{path} has the unknown model {formula}")
        self.formula = compile(formula, path, "eval")
        table = np.array([row.split() for row in re.findall(r"^\s*b\d\s*=(.*)$", text, re.MULTILINE)], float)
        *self.starts, _, self.deviations = table.T
        self.least_sum = float(re.search(r"Residual Sum of Squares:\s*(\S+)", text)[1])
        y, *x = np.loadtxt(text.splitlines()[60:]).T
        self.y = y if left == "y" else np.log(y)
        self.names = {name: getattr(np, name) for name in ("exp", "cos", "sin", "arctan", "pi")}
        self.names |= {"x": x[0], "x1": x[0], "x2": x[-1]}
        self.calls = 0

    def model(self, b):
        return eval(self.formula, self.names, {f"b{k}": value for k, value in enumerate(b, 1)})

    def residuals(self, b):
        self.calls += 1
        return self.model(b) - self.y

    def jacobian(self, b):
        """By a complex step, which is exact to rounding."""
        return np.column_stack([self.model(b + 1e-100j * unit).imag * 1e100 for unit in np.eye(len(b))])

    def run(self, solve, *arguments, **settings):
        self.calls = 0
        cost = solve(self.residuals, *arguments, **settings).cost
        return abs(2 * cost - self.least_sum) <= 1e-6 * self.least_sum + NEGLIGIBLE_SUM, self.calls


np.seterr(all="ignore")
datasets = [Dataset(path) for path in sorted(Path(sys.argv[1]).glob("*.dat"))]
for has_jacobian in (True, False):
    rows = []
    for data in datasets:
        space, jac = rmopt.Euclidean(len(data.deviations)), data.jacobian if has_jacobian else "2-point"
        for start in data.starts:
            ours = data.run(rmopt.least_squares, space, start, jac=jac)
            theirs = data.run(scipy.optimize.least_squares, start, jac=jac)
            covariance = rmopt.least_squares(data.residuals, space, start, jac=jac, covariance=True).covariance
            matches = np.allclose(np.sqrt(np.diag(covariance)), data.deviations, rtol=1e-4, atol=0)
            rows.append((ours[0], theirs[0], matches, ours[1] / theirs[1]))
    solved, by_scipy, matches, ratios = np.transpose(rows)
    print(
        f"{'with' if has_jacobian else 'without'} a Jacobian: {solved.sum():.0f} of {len(rows)}, and SciPy "
        f"{by_scipy.sum():.0f}; standard deviations to four digits in {matches.sum():.0f}; calls over SciPy's "
        f"{np.exp(np.log(ratios).mean()):.2f}, from {ratios.min():.2f} to {ratios.max():.2f}"
    )

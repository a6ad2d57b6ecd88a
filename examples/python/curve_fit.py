"""Fits a decay to noisy data with a few outliers, and gives the standard deviations of its parameters."""

import numpy as np

import rmopt

t = np.linspace(0, 10, 200)
y = 3 * np.exp(-0.7 * t) + 0.5 + np.random.default_rng(0).normal(0, 0.02, len(t))
y[::25] += 2


def residuals(p: np.ndarray) -> np.ndarray:
    return p[0] * np.exp(-p[1] * t) + p[2] - y


result = rmopt.least_squares(
    residuals, rmopt.Euclidean(3), [1, 1, 0], bounds=(0, np.inf), loss="cauchy", f_scale=0.05, covariance=True
)
deviations = np.sqrt(np.diag(result.covariance))

print(result.x, "+-", deviations)
assert np.all(np.abs(result.x - [3, 0.7, 0.5]) < 4 * deviations)
assert np.all(deviations < 0.02)

"""Five sparse principal components of handwritten digits."""

from pathlib import Path

import numpy as np

import rmopt

digits = np.loadtxt(Path(__file__).parents[1] / "data" / "digits.csv", delimiter=",")
covariance = np.cov(digits, rowvar=False)
components = np.linalg.eigh(covariance)[1][:, :-6:-1]


def variance(x):
    product = covariance @ x
    return -np.sum(x * product), -2 * product


result = rmopt.minimize(variance, rmopt.Stiefel(64, 5), components, jac=True, term=rmopt.terms.L1(5.0))
zeros = np.mean(result.prox_point == 0)
print(f"{result.message}\ncost {result.fun:.5f}, with {zeros:.0%} zeros")

model = rmopt.minimize(rmopt.models.sparse_pca_covariance(covariance, 5, weight=5.0))

for each in (result, model):
    assert each.success
    assert each.fun < -542.34802
    assert np.mean(each.prox_point == 0) > 0.45

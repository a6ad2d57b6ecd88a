"""Principal components in which no variable has more than its share of the weight."""

import numpy as np
from scipy.optimize import NonlinearConstraint

import rmopt

n, p = 20, 3
data = np.random.default_rng(0).normal(size=(200, n)) * np.linspace(1, 2, n)
covariance = np.cov(data.T)

weights = NonlinearConstraint(lambda x: np.sum(x**2, axis=1), -np.inf, 0.3)
result = rmopt.minimize(
    lambda x: (-np.sum(x * (covariance @ x)), -2 * covariance @ x),
    rmopt.Stiefel(n, p),
    jac=True,
    constraints=[weights],
)
print(result.message)
print("variables at the limit:", np.flatnonzero(result.multiplier > 0))

assert result.success
assert np.sum(result.x**2, axis=1).max() < 0.3 + 1e-6

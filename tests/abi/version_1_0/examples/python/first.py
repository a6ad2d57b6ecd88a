"""The leading eigenvectors of a symmetric matrix, as a minimum over orthonormal columns."""

import numpy as np

import rmopt

a = np.random.default_rng(0).standard_normal((100, 100))
a += a.T

result = rmopt.minimize(lambda x: -np.sum(x * (a @ x)), rmopt.Stiefel(100, 3), jac=lambda x: -2 * a @ x)
print(result.success, result.fun, result.x.shape)

assert result.success
assert np.isclose(result.fun, -np.linalg.eigvalsh(a)[-3:].sum(), rtol=1e-12)

"""A rigid motion that takes one cloud of points to another, with derivatives from autograd."""

import autograd
import autograd.numpy as np

import rmopt

source = np.random.default_rng(0).standard_normal((50, 3))
true_rotation, true_shift = rmopt.Rotations(3).random_point(seed=1), np.array([1.0, 2.0, 3.0])
target = source @ true_rotation.T + true_shift


def cost(point):
    rotation, shift = point
    return np.sum(np.sqrt(1 + (source @ rotation.T + shift - target) ** 2))


manifold = rmopt.Product(rmopt.Rotations(3), rmopt.Euclidean(3))
result = rmopt.minimize(autograd.value_and_grad(cost), manifold, jac=True)
rotation, shift = result.x
print(result)

assert result.success
assert np.allclose(rotation, true_rotation, atol=1e-6)
assert np.allclose(shift, true_shift, atol=1e-6)

"""Restores an image of directions from noise and from missing pixels."""

import numpy as np

import rmopt

rng = np.random.default_rng(0)
truth = np.zeros((24, 24, 3))
truth[..., 2] = 1
truth[6:18, 8:20] = [0.6, 0, 0.8]
noisy = truth + 0.05 * rng.standard_normal(truth.shape)
noisy /= np.linalg.norm(noisy, axis=-1, keepdims=True)
is_known = rng.random((24, 24)) > 0.05

problem = rmopt.models.total_variation(rmopt.Sphere(3), noisy, 0.05, weights=is_known)
result = rmopt.minimize(problem, relative_tolerance=1e-4)

errors = [float(np.median(np.linalg.norm(image - truth, axis=-1))) for image in (noisy, result.x)]
print(f"The median error falls from {errors[0]:.3f} to {errors[1]:.3f}, in {result.nit} cycles.")
assert errors[1] < errors[0] / 3

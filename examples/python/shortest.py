"""The shortest program: the least eigenvalue of a matrix, from the cost alone."""

import numpy as np

import rmopt

a = np.diag([1.0, 2.0, 3.0])
result = rmopt.minimize(lambda x: x @ a @ x, rmopt.Sphere(3))
print(result.message, result.x)

assert abs(result.fun - 1) < 1e-12

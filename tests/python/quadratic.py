"""Q(x) = x'Dx with D = diag(1, ..., n), whose minimum on the sphere is 1."""

import numpy as np

import rmopt


def cost_and_gradient(x):
    product = (np.arange(1, len(x) + 1) * x.T).T
    return np.vdot(x, product).real, 2 * product


def problem(n=100, **parts):
    return rmopt.Problem(cost_and_gradient, rmopt.Sphere(n), jac=True, **parts)

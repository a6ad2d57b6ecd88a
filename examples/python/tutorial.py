"""The program of docs/tutorial.md. It saves its figure under the name on its command line, or else shows it."""

import sys
from pathlib import Path

import autograd.numpy as np
from matplotlib import pyplot

import rmopt

digits = np.loadtxt(Path(__file__).parents[1] / "data" / "digits.csv", delimiter=",")
covariance = np.cov(digits, rowvar=False)


def variance(x):
    return -np.sum(x * (covariance @ x))


stiefel = rmopt.Stiefel(64, 5)
plain = rmopt.minimize(variance, stiefel, jac="autograd")
print(plain)

problem = rmopt.Problem(variance, stiefel, jac=lambda x: -2 * covariance @ x)
print(problem.check_gradient())

problem.add_term(rmopt.terms.L1(5.0))
result = rmopt.minimize(problem, x0=plain.x)
print(f"{np.mean(result.prox_point == 0):.0%} of the entries are zero")

panels = [["history", "plain"], ["history", "sparse"]]
figure, axes = pyplot.subplot_mosaic(panels, figsize=(9, 3), width_ratios=[2, 3], layout="constrained")
plain.plot(ax=axes["history"], label="plain")
result.plot(ax=axes["history"], label="sparse")
for name, components in (("plain", plain.x), ("sparse", result.prox_point)):
    images = np.hstack([np.pad(column.reshape(8, 8), 1, "constant", constant_values=np.nan) for column in components.T])
    axes[name].imshow(images, cmap=pyplot.get_cmap("bwr").with_extremes(bad="lightgrey"), vmin=-0.5, vmax=0.5)
    axes[name].set(title=f"{name} components", xticks=[], yticks=[])
if len(sys.argv) > 1:
    figure.savefig(sys.argv[1], dpi=90)
elif pyplot.get_backend().lower() != "agg":
    pyplot.show()

assert np.isclose(plain.fun, -np.sum(np.linalg.eigvalsh(covariance)[-5:]), rtol=1e-10)
assert result.success
assert np.mean(result.prox_point == 0) > 0.4

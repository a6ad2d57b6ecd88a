"""The point of a torus in space that is nearest to a target, with the torus as a manifold of one's own."""

import numpy as np

import rmopt

target = np.array([3.0, 4.0, 4.0])


def on_core(a):
    return 2 * np.array([a[0], a[1], 0]) / np.hypot(a[0], a[1])


def normal(a):
    return (a - on_core(a)) / np.linalg.norm(a - on_core(a))


torus = rmopt.CustomManifold(
    "Torus",
    shape=(3,),
    dimension=2,
    project=lambda x, a: a - (a @ normal(x)) * normal(x),
    nearest_point=lambda a: on_core(a) + normal(a),
)
assert torus.check()

result = rmopt.minimize(lambda x: np.sum((x - target) ** 2), torus, jac=lambda x: 2 * (x - target))
print(result)

assert result.success
assert np.isclose(result.fun, 16, rtol=1e-12)

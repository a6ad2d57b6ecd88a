"""A mask is never dropped in silence."""

import numpy as np
import pytest

import rmopt
from rmopt import constraints, models, operators, terms

VECTOR = np.ma.array([0.6, 0.8, 0.0], mask=[False, False, True])
MATRIX = np.ma.array(np.eye(3), mask=np.eye(3)[::-1])
INDICES = np.ma.array([0, 1, 2], mask=[False, True, False])
SPHERE = rmopt.Sphere(3)


class FileVariable:
    def __array__(self, dtype=None, copy=None):
        return MATRIX


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("x0", lambda: rmopt.minimize(np.sum, SPHERE, VECTOR)),
        ("x0", lambda: rmopt.minimize(np.sum, SPHERE, [1.0, 0.0, np.ma.masked])),
        ("the gradient", lambda: rmopt.minimize(np.sum, SPHERE, jac=lambda x: x - VECTOR)),
        ("the cost", lambda: rmopt.minimize(lambda x: np.ma.masked, SPHERE)),
        ("bounds", lambda: rmopt.Problem(np.sum, SPHERE, bounds=MATRIX[:, :2])),
        ("a", lambda: models.eigenspace(MATRIX, 1)),
        ("a", lambda: models.eigenspace(list(MATRIX), 1)),
        ("a", lambda: models.eigenspace(FileVariable(), 1)),
        ("point 0", lambda: models.frechet_mean(SPHERE, [VECTOR])),
        ("row_indices", lambda: models.robust_completion(3, 3, 1, INDICES, [0, 1, 2], [1, 2, 3])),
        ("weights", lambda: terms.WeightedL1(VECTOR)),
        ("weight", lambda: terms.L1(np.ma.masked)),
        ("lower", lambda: constraints.Box(VECTOR, 2)),
        ("the operator", lambda: operators.Matrix(MATRIX)),
        ("the index", lambda: operators.Selection(INDICES)),
        ("n", lambda: rmopt.Sphere(np.ma.array(3, mask=True))),
    ],
)
def test_a_mask_is_refused_by_name(name, use):
    with pytest.raises(rmopt.errors.InvalidArgumentError, match=f"^{name} has a mask"):
        use()


def test_a_mask_that_hides_nothing_is_no_obstacle():
    assert rmopt.minimize(models.eigenspace(np.ma.array(np.diag([1.0, 2, 3]), mask=False), 1)).fun == pytest.approx(-3)

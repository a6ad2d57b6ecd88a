"""Bounds, in SciPy's forms, on flat and curved manifolds."""

import numpy as np
import pytest
from scipy.optimize import Bounds

import rmopt
from rmopt import errors

TARGET = np.array([[-2.0, 0.5, 3.0], [0.25, -1.0, 2.0]])
LOWER, UPPER = np.array([[-1, 0, 0], [0.5, -np.inf, 0]]), np.array([[0, 1, 2], [1, 0, np.inf]])
PAIRS = [(-1, 0), (0, 1), (0, 2), (0.5, 1), (None, 0), (0, None)]
FLAT = rmopt.Euclidean(2, 3)


def distance_to(target):
    return lambda x: (np.sum(np.abs(x - target) ** 2) / 2, x - target)


@pytest.mark.parametrize(
    ("bounds", "lower", "upper"),
    [
        (PAIRS, LOWER, UPPER),
        (zip(LOWER.ravel(), UPPER.ravel(), strict=True), LOWER, UPPER),
        (np.stack([LOWER, UPPER], axis=-1), LOWER, UPPER),
        (Bounds(LOWER, UPPER), LOWER, UPPER),
        (Bounds(LOWER.ravel(), UPPER.ravel(), keep_feasible=True), LOWER, UPPER),
        (Bounds(0, UPPER), 0, UPPER),
        ((0, None), 0, np.inf),
        ([(0, 1)], 0, 1),
        ([(None, None)] * 6, -np.inf, np.inf),
    ],
)
def test_in_a_euclidean_space_the_answer_is_clipped_and_every_iterate_is_inside(bounds, lower, upper):
    result = rmopt.minimize(distance_to(TARGET), FLAT, jac=True, bounds=bounds, keep_iterates=1000)
    assert result.success
    assert result.x == pytest.approx(np.clip(TARGET, lower, upper), abs=1e-6)
    assert all(np.all((lower <= x) & (x <= upper)) for x in result.iterates)


def test_on_a_power_of_spheres_the_answer_is_the_normalised_positive_part():
    result = rmopt.minimize(distance_to(TARGET), rmopt.Power(rmopt.Sphere(3), 2), jac=True, bounds=(0, None))
    positive = np.maximum(TARGET, 0)
    assert result.success
    assert "terms.Box" in result.message
    assert result.x == pytest.approx(positive / np.linalg.norm(positive, axis=1, keepdims=True), abs=1e-5)


def test_on_a_product_each_factor_gets_its_own_and_a_quotient_may_be_free():
    def cost(x):
        flat, unit = distance_to(TARGET)(x[0]), distance_to(TARGET[0])(x[1])
        return flat[0] + unit[0] - x[2][0, 0] ** 2, (flat[1], unit[1], -2 * np.array([[1], [0]]) * x[2])

    manifold = rmopt.Product(FLAT, rmopt.Sphere(3), rmopt.Grassmann(2, 1))
    result = rmopt.minimize(cost, manifold, jac=True, bounds=PAIRS + [(0, None)] * 3 + [(None, None)] * 2)
    assert result.success
    assert result.x[0] == pytest.approx(np.clip(TARGET, LOWER, UPPER), abs=1e-5)
    assert result.x[1] == pytest.approx(np.array([0, 0.5, 3]) / np.hypot(0.5, 3), abs=1e-5)


def test_the_bounds_of_a_complex_entry_hold_for_both_parts():
    target = TARGET[0] + 1j * TARGET[1]
    result = rmopt.minimize(distance_to(target), rmopt.ComplexEuclidean(3), jac=True, bounds=PAIRS[:3])
    assert result.x == pytest.approx([-1, 0.5, 2 + 2j], abs=1e-5)


@pytest.mark.parametrize("is_set_first", [True, False])
def test_bounds_and_a_set_both_hold(is_set_first):
    problem = rmopt.Problem(distance_to(np.array([3.0, 0.2, 0.0])), rmopt.Euclidean(3), jac=True)
    steps = [lambda: problem.set_constraint(rmopt.constraints.Simplex()), lambda: problem.add_bounds((None, 0.6))]
    for step in steps if is_set_first else steps[::-1]:
        step()
    assert rmopt.minimize(problem).x == pytest.approx([0.6, 0.3, 0.1], abs=1e-4)


def test_bounds_become_a_term_where_no_method_could_keep_to_them_as_a_set():
    total = {"term": rmopt.terms.Box(1, 1), "operator": np.ones((1, 3)), "bounds": (0, 0.6)}
    problem = rmopt.Problem(distance_to(np.array([3.0, 0.2, 0.0])), rmopt.Euclidean(3), jac=True, **total)
    for method in ("auto", "augmented_lagrangian"):
        assert rmopt.minimize(problem, method=method).x == pytest.approx([0.6, 0.3, 0.1], abs=1e-5)


def test_a_symmetric_matrix_stays_so_under_bounds_that_are_not():
    bounds = Bounds(-np.inf, [[9, 1], [2, 9]])
    result = rmopt.minimize(distance_to(np.full((2, 2), 3.0)), rmopt.Symmetric(2), jac=True, bounds=bounds)
    assert result.x == pytest.approx(np.array([[3, 1], [1, 3]]), abs=1e-5)


def test_a_model_takes_bounds():
    model = rmopt.models.frechet_mean(rmopt.Euclidean(3), TARGET)
    model.add_bounds((0, 1))
    assert rmopt.minimize(model).x == pytest.approx([0, 0, 1], abs=1e-5)


@pytest.mark.parametrize(
    ("manifold", "bounds", "message"),
    [
        (FLAT, PAIRS[:4], "each of the 6 entries"),
        (FLAT, 1, "each of the 6 entries"),
        (FLAT, (LOWER, UPPER), r"Bounds\(lower, upper\)"),
        (FLAT, Bounds([0, 0], [1, 1]), r"shape \(2,\)"),
        (FLAT, [(0, 1), (2, 1), *PAIRS[2:]], r"entry 1 are \(2.0, 1.0\)"),
        (FLAT, (np.nan, 1), "nan"),
        (FLAT, ("a", "b"), "expected numbers"),
        (rmopt.Sphere(3), Bounds(0, 1, keep_feasible=True), "keep_feasible"),
        (rmopt.Grassmann(3, 2), (0, 1), "depends on the basis"),
    ],
)
def test_bad_bounds_are_refused_by_name(manifold, bounds, message):
    with pytest.raises(errors.Error, match=message):
        rmopt.Problem(np.sum, manifold, bounds=bounds)

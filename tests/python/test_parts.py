"""Constraints, references, mirror maps and the parts of block_mm."""

import numpy as np
import pytest
import scipy.linalg

import quadratic
import rmopt
from rmopt import constraints, mirror_maps, references

TARGET = np.array([[2.0, -1.0], [0.5, 3.0], [0.0, 1.0]])
SPACE = rmopt.Euclidean(3, 2)
POSITIVE = np.array([[1.0, 2], [3, 4], [5, 6]])
CLIPPED = np.clip(TARGET, 0, 1)


def distance_to(target):
    return lambda x: (np.sum((x - target) ** 2) / 2, x - target)


def corner(x, gradient):
    return gradient < 0


UNIT_BOX = constraints.Custom(lambda x: abs(x - 0.5).max() - 0.5, lambda x: np.clip(x, 0, 1), corner)


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        (constraints.Box(0, 1), CLIPPED),
        (constraints.Box(upper=POSITIVE / 4), np.minimum(TARGET, POSITIVE / 4)),
        (constraints.Ball(POSITIVE, 1), POSITIVE + (TARGET - POSITIVE) / np.linalg.norm(TARGET - POSITIVE)),
        (constraints.Simplex(2), np.maximum(TARGET - 1.5, 0)),
        (constraints.L1Ball(2), np.maximum(TARGET - 1.5, 0)),
        (UNIT_BOX, CLIPPED),
    ],
)
def test_the_nearest_point_of_a_set_is_found(constraint, expected):
    result = rmopt.minimize(distance_to(TARGET), SPACE, jac=True, constraint=constraint)
    assert result.x == pytest.approx(expected, abs=1e-6)
    assert constraint.project(SPACE, TARGET) == pytest.approx(expected)
    assert constraint.violation(SPACE, expected) <= 1e-12 < constraint.violation(SPACE, TARGET)


def test_oracles_serve_the_conditional_gradient():
    assert UNIT_BOX.linear_oracle(SPACE, CLIPPED, TARGET) == pytest.approx(1.0 * (TARGET < 0))
    calls = []
    problem = rmopt.Problem(distance_to(TARGET), SPACE, jac=True, constraint=constraints.Box(0, 1))
    problem.set_oracle(lambda x, gradient: calls.append(0) or corner(x, gradient))
    assert rmopt.minimize(problem, method="conditional_gradient", tol=1e-3).x == pytest.approx(CLIPPED, abs=0.05)
    assert calls


def entropy(x):
    if np.any(x <= 0):
        raise rmopt.Undefined
    return np.sum(x * np.log(x)), np.log(x) + 1


OWN_ENTROPY = references.Custom(entropy, lambda dual: np.exp(dual - 1))


@pytest.mark.parametrize(
    ("reference", "value"),
    [
        (references.Quadratic(), 91 / 2),
        (references.Quartic(), 91**2 / 4 + 91 / 2),
        (references.Power(4), 91**3 / 6 + 91 / 2),
        (references.LogBarrier(2), 91 - np.log(720)),
        (references.LogBarrier(2, where=POSITIVE == 2), 91 - np.log(2)),
        (references.Entropy(), entropy(POSITIVE)[0]),
        (OWN_ENTROPY, entropy(POSITIVE)[0]),
    ],
)
def test_a_reference_has_its_value_and_serves_bregman(reference, value):
    at_x, gradient = reference.evaluate(POSITIVE)
    assert at_x == pytest.approx(value)
    expected = reference.evaluate(POSITIVE + 1)[0] - at_x - gradient.sum()
    assert reference.distance(POSITIVE + 1, POSITIVE) == pytest.approx(expected)
    result = rmopt.minimize(distance_to(POSITIVE), SPACE, POSITIVE + 1, jac=True, reference=reference, method="bregman")
    assert result.x == pytest.approx(POSITIVE, abs=1e-5)


OWN_MAP = mirror_maps.Custom(
    lambda x, v: (np.log(x).ravel(), (v / x).ravel()), lambda x, y, step: np.exp(y + step).reshape(3, 2), (6,)
)


@pytest.mark.parametrize("mirror_map", [mirror_maps.Potential(OWN_ENTROPY), OWN_MAP])
def test_a_mirror_map_of_ones_own_reaches_the_minimum(mirror_map):
    keywords = {"jac": True, "mirror_map": mirror_map, "method": "mirror_descent"}
    assert rmopt.minimize(distance_to(POSITIVE), SPACE, POSITIVE + 1, **keywords).x == pytest.approx(POSITIVE, abs=1e-5)


@pytest.mark.parametrize("kind", [mirror_maps.Logarithm, mirror_maps.Cayley, mirror_maps.Retraction])
def test_a_built_in_mirror_map_reaches_the_minimum(kind):
    problem = rmopt.Problem(quadratic.cost_and_gradient, rmopt.Stiefel(4, 2), jac=True, mirror_map=kind())
    assert rmopt.minimize(problem, method="mirror_descent").fun == pytest.approx(3)


POLAR = scipy.linalg.polar(TARGET)[0]


def two_blocks():
    def fun(x):
        return np.sum((x[0] - TARGET) ** 2) + np.sum((x[1] - [1, 2]) ** 2), (2 * (x[0] - TARGET), 2 * (x[1] - [1, 2]))

    return rmopt.Problem(fun, rmopt.Product(rmopt.Stiefel(3, 2), rmopt.Euclidean(2)), jac=True)


def test_terms_and_constraints_go_on_blocks():
    problem = two_blocks()
    problem.add_term(rmopt.terms.L1(3), block=1)
    assert rmopt.minimize(problem).prox_point == pytest.approx([0, 0.5], abs=1e-6)
    problem = two_blocks()
    problem.set_constraint(constraints.Box(upper=[5, 1]), block=1)
    assert rmopt.minimize(problem).x[1] == pytest.approx([1, 1], abs=1e-6)


def test_updates_of_ones_own_solve_separate_blocks_in_one_sweep():
    problem, weights = two_blocks(), []
    problem.set_block_linear_surrogate(lambda x: TARGET, block=0)
    problem.set_block_lambda(0, block=0)
    problem.set_block_update(lambda x, weight: weights.append(weight) or [1, 2], block=1)
    problem.set_block_schedule(lambda sweep: 7 + sweep, block=1)
    result = rmopt.minimize(problem, method="block_mm", max_iterations=1)
    assert result.x[0] == pytest.approx(POLAR)
    assert result.x[1] == pytest.approx([1, 2])
    assert weights == [7]


@pytest.mark.parametrize("jac", [None, lambda x: 2 * (x[1] - [1, 2])])
def test_a_block_objective_has_the_gradient_of_its_block(jac):
    problem, calls = two_blocks(), []
    problem.set_block_objective(lambda x: calls.append(0) or np.sum((x[1] - [1, 2]) ** 2), block=1, jac=jac)
    problem.set_block_surrogate("exact", block=1)
    assert rmopt.minimize(problem, method="block_mm").x[1] == pytest.approx([1, 2], abs=1e-6)
    assert calls


def test_differences_in_a_potential_keep_to_the_scale_of_its_variable():
    # A step that is not small beside the width of 1e-7 would miss the slope of this lopsided well.
    def model(jac):
        return rmopt.models.gaussian_inference(lambda z: np.exp(1e7 * z[0]) - 1e7 * z[0], 1, jac=jac, node_count=2)

    x = np.array([1e-7]), np.array([[1e-16]])
    exact = model(lambda z: 1e7 * (np.exp(1e7 * z) - 1)).evaluate(x)[1]
    assert model(None).evaluate(x)[1][0] == pytest.approx(exact[0], rel=1e-6)

"""Constraints in SciPy's forms and terms behind maps, against closed forms and optimality conditions."""

import importlib
import os
import pickle

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
import scipy.sparse
from scipy.optimize import LinearConstraint, NonlinearConstraint
from scipy.sparse.linalg import aslinearoperator

import rmopt
from rmopt.maps import Map

NAMESPACES = {"autograd": "autograd.numpy", "jax": "jax.numpy", "torch": "torch"}
FRAMEWORKS = os.environ.get("RMOPT_FRAMEWORKS", "autograd jax").split()
PLANE = rmopt.Euclidean(2)
TARGET = np.array([3.0, 4.0])


def symmetric(n, seed):
    a = np.random.default_rng(seed).normal(size=(n, n))
    return a + a.T


def to_target(x):
    return (x - TARGET) @ (x - TARGET) / 2, x - TARGET


def square(x):
    return x @ x


def solved(*arguments, **keywords):
    result = rmopt.minimize(*arguments, **{"jac": True, **keywords})
    assert result.success, result.message
    return result


@pytest.mark.parametrize(
    ("constraints", "multiplier"),
    [
        (NonlinearConstraint(square, -np.inf, 1), 2),
        (NonlinearConstraint(square, 1, 1, jac=lambda x: 2 * x), 2),
        ([NonlinearConstraint(square, 0, 1, jac=lambda x: scipy.sparse.csr_array(2 * x[None]))], 2),
        ([NonlinearConstraint(square, 0, 1, jac=lambda x: aslinearoperator(2 * x[None]))], 2),
        ({"type": "ineq", "fun": lambda x, r: r - x @ x, "jac": lambda x, r: -2 * x, "args": (1,)}, -2),
        (({"type": "EQ", "fun": lambda x: x @ x - 1},), 2),
        (LinearConstraint([0.6, 0.8], ub=1), 4),
        (LinearConstraint(scipy.sparse.csr_array([[0.6, 0.8]]), 1, 1), 4),
    ],
)
def test_every_form_gives_the_nearest_point_and_its_multiplier(constraints, multiplier):
    result = solved(to_target, PLANE, [2.0, 0.0], constraints=constraints)
    np.testing.assert_allclose(result.x, [0.6, 0.8], atol=1e-6)
    np.testing.assert_allclose(result.multiplier, [multiplier], atol=1e-5)


@pytest.mark.parametrize("framework", FRAMEWORKS)
def test_a_framework_gives_the_jacobian(framework):
    xp = importlib.import_module(NAMESPACES[framework])
    disc = NonlinearConstraint(lambda x: xp.sum(x**2), 0, 1, jac=framework)
    half = {"type": "ineq", "fun": lambda x: x[:1] - 0.8, "jac": framework}
    np.testing.assert_allclose(solved(to_target, PLANE, constraints=[disc, half]).x, [0.8, 0.6], atol=1e-6)


def test_hock_and_schittkowski_71_with_bounds_has_its_published_answer():
    result = solved(
        lambda x: x[0] * x[3] * x[:3].sum() + x[2],
        rmopt.Euclidean(4),
        [1.0, 5.0, 5.0, 1.0],
        jac=None,
        bounds=(1, 5),
        constraints=[NonlinearConstraint(np.prod, 25, np.inf), NonlinearConstraint(square, 40, 40)],
    )
    np.testing.assert_allclose(result.x, [1, 4.7429994, 3.8211503, 1.3794082], atol=2e-6)
    product, sphere, bounds = result.multiplier
    balance = result.jac + product * np.prod(result.x) / result.x + sphere * 2 * result.x + bounds
    np.testing.assert_allclose(balance, 0, atol=1e-4)


def test_a_quadratic_constraint_on_a_sphere_reaches_the_dual_bound():
    a, b = symmetric(30, 0), symmetric(30, 1)
    constraint = NonlinearConstraint(lambda x: x @ b @ x, -np.inf, -5, jac=lambda x: 2 * b @ x)
    result = solved(lambda x: (x @ a @ x, 2 * a @ x), rmopt.Sphere(30), constraints=constraint)
    (multiplier,) = result.multiplier
    assert multiplier > 0.1
    assert result.x @ b @ result.x == pytest.approx(-5, abs=1e-6)
    assert result.fun == pytest.approx(np.linalg.eigvalsh(a + multiplier * b)[0] + 5 * multiplier, abs=1e-6)


@pytest.mark.parametrize("riemannian", [False, True])
@pytest.mark.parametrize("has_hessian", [False, True])
def test_limits_on_the_rows_of_a_frame_meet_the_optimality_conditions(riemannian, has_hessian):
    n, p, limit = 20, 3, 0.2
    a, stiefel = symmetric(n, 2), rmopt.Stiefel(n, p)

    def tangent(x, g):
        return g - x @ (x.T @ g + g.T @ x) / 2

    def hessp(x, v):
        return tangent(x, 2 * a @ v - 2 * v @ (x.T @ a @ x)) if riemannian else 2 * a @ v

    rows = NonlinearConstraint(
        lambda x: np.sum(x**2, axis=1), -np.inf, limit, jac=lambda x: 2 * np.eye(n)[:, :, None] * x
    )
    result = solved(
        lambda x: (np.sum(x * (a @ x)), tangent(x, 2 * a @ x) if riemannian else 2 * a @ x),
        stiefel,
        constraints=rows,
        riemannian_derivatives=riemannian,
        hessp=hessp if has_hessian else None,
        inner_algorithm="trust_region",
    )
    x, y = result.x, result.multiplier
    slack = limit - np.sum(x**2, axis=1)
    assert slack.min() > -1e-7
    assert y.min() >= 0
    assert y.max() > 0.1
    assert np.abs(y * slack).max() < 1e-6
    assert np.linalg.norm(tangent(x, 2 * (a + np.diag(y)) @ x)) < 1e-5
    assert (result.nhev > 0) == has_hessian


def test_the_least_trace_at_a_given_determinant_is_a_multiple_of_the_inverse():
    a = scipy.linalg.expm(symmetric(6, 3) / 4)
    constraint = {"type": "eq", "fun": lambda x: np.linalg.slogdet(x)[1], "jac": lambda x: np.linalg.inv(x)}
    result = solved(lambda x: (np.sum(a * x), a), rmopt.SPD(6), constraints=constraint)
    mean = np.linalg.det(a) ** (1 / 6)
    np.testing.assert_allclose(result.x, mean * np.linalg.inv(a), atol=1e-6)
    np.testing.assert_allclose(result.multiplier, [-mean], atol=1e-5)


def test_the_columns_of_a_linear_constraint_follow_ravel():
    target = np.arange(6.0).reshape(2, 3)
    second = LinearConstraint(np.eye(6)[1], 9, 9)
    result = solved(lambda x: (np.sum((x - target) ** 2), 2 * (x - target)), rmopt.Euclidean(2, 3), constraints=second)
    np.testing.assert_allclose(result.x, [[0, 9, 2], [3, 4, 5]], atol=1e-6)


def test_a_constraint_on_one_block_leaves_the_other_alone():
    def cost(x):
        return to_target(x[0])[0] + to_target(x[1])[0], (x[0] - TARGET, x[1] - TARGET)

    problem = rmopt.Problem(cost, rmopt.Product(PLANE, PLANE), jac=True)
    problem.add_constraints(NonlinearConstraint(square, 0, 1), block=1)
    np.testing.assert_allclose(solved(problem, jac=None).x, [TARGET, [0.6, 0.8]], atol=1e-6)


@pytest.mark.parametrize(("method", "tolerance"), [("augmented_lagrangian", 1e-6), ("smoothing", 2e-2)])
def test_sparse_spectral_clustering_removes_the_links_between_clusters(method, tolerance):
    blocks = np.kron(np.eye(3), np.ones((4, 4)))
    links = blocks + 0.02 * np.abs(symmetric(12, 4)) * (1 - blocks)
    laplacian = np.diag(links.sum(axis=1)) - links
    result = rmopt.minimize(
        lambda x: (np.sum(x * (laplacian @ x)), 2 * laplacian @ x),
        rmopt.Grassmann(12, 3),
        np.linalg.eigh(laplacian)[1][:, :3],
        jac=True,
        term=rmopt.terms.WeightedL1(0.2 * (1 - blocks)),
        operator=Map(lambda x: x @ x.T),
        method=method,
        max_iterations=500,
    )
    assert np.abs((result.x @ result.x.T)[blocks == 0]).max() < tolerance
    assert result.multiplier.shape == (12, 12)


def test_bounds_that_contradict_a_constraint_are_infeasible():
    result = rmopt.minimize(to_target, PLANE, jac=True, bounds=(2, 3), constraints=NonlinearConstraint(square, 0, 1))
    assert (result.success, result.stop_reason) == (False, "infeasible")


def test_a_problem_with_constraints_can_be_pickled():
    problem = rmopt.Problem(to_target, PLANE, jac=True, constraints=NonlinearConstraint(square, 0, 1))
    np.testing.assert_allclose(solved(pickle.loads(pickle.dumps(problem)), jac=None).x, [0.6, 0.8], atol=1e-6)


def test_an_exception_in_a_constraint_reaches_the_caller():
    def fragile(x):
        return x @ x if x[0] > 1.5 else 1 // 0

    with pytest.raises(ZeroDivisionError):
        rmopt.minimize(to_target, PLANE, [2.0, 0.0], jac=True, constraints=NonlinearConstraint(fragile, 0, 1))


@pytest.mark.parametrize(
    ("constraint", "words"),
    [
        ({"type": "less", "fun": square}, "the type of constraints.1. is 'less'"),
        ({"type": "eq"}, 'has no "fun"'),
        ({"type": "eq", "fun": square, "jacobian": square}, "unknown key 'jacobian'"),
        (NonlinearConstraint(square, 2, 1), "no number lies between"),
        (NonlinearConstraint(square, np.nan, 1), "no number lies between"),
        (NonlinearConstraint(square, [0, 0, 0], 1), r"has shape \(3,\)"),
        (NonlinearConstraint(square, 0, 1, keep_feasible=True), "only in the limit"),
        (LinearConstraint([1, 2, 3], 0, 1), "each of the 2 entries"),
        (scipy.optimize.Bounds(0, 1), "bounds="),
        (rmopt.constraints.Box(0, 1), "constraint="),
    ],
)
def test_a_bad_constraint_is_named_and_changes_nothing(constraint, words):
    problem = rmopt.Problem(to_target, PLANE, jac=True)
    with pytest.raises(rmopt.Error, match=words):
        problem.add_constraints([NonlinearConstraint(square, 0, 1), constraint])
    np.testing.assert_allclose(rmopt.minimize(problem).x, TARGET, atol=1e-6)

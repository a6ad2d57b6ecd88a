"""Distances as terms, and their models, against answers that are found in other ways."""

import pickle

import numpy as np
import pytest
import scipy.optimize

import rmopt
from rmopt import models
from rmopt.terms import Distance, FactorDistance, PairDistance

CURVED = [rmopt.Sphere(3), rmopt.SPD(3), rmopt.Grassmann(5, 2), rmopt.Rotations(3), rmopt.Hyperbolic(3)]
LINE = rmopt.Euclidean(1)
CYCLIC = "cyclic_proximal_point"


def solved(problem, **options):
    result = rmopt.minimize(problem, **options)
    assert result.success, result.message
    return result


def cloud(manifold, count, spread=0.5):
    centre = manifold.random_point(0)
    lengths = spread * np.random.default_rng(0).uniform(0.2, 1.5, count)
    return [manifold.exp(centre, length * manifold.random_tangent(centre, k + 1)) for k, length in enumerate(lengths)]


def denoised_by_duality(data, weight):
    """The dual of flat total variation is least squares in a box."""
    basis = np.eye(data.size).reshape(data.size, *data.shape)
    adjoint = np.hstack([np.diff(basis, axis=1 + axis).reshape(data.size, -1) for axis in range(data.ndim)])
    pulls = scipy.optimize.lsq_linear(adjoint, data.ravel(), (-weight, weight), method="bvls", tol=1e-14).x
    return data - (adjoint @ pulls).reshape(data.shape)


@pytest.mark.parametrize("manifold", CURVED, ids=str)
def test_the_directions_from_a_median_to_its_points_cancel(manifold):
    points, weights = cloud(manifold, 30), np.linspace(1, 2, 30)
    x = solved(models.geodesic_median(manifold, points, weights)).x
    pull = sum(w * manifold.log(x, p) / manifold.distance(x, p) for p, w in zip(points, weights, strict=True))
    assert manifold.norm(x, pull) < 1e-7 * weights.sum()


@pytest.mark.parametrize("manifold", CURVED, ids=str)
def test_a_point_with_most_of_the_weight_is_the_median_from_any_start(manifold):
    points = cloud(manifold, 6)
    for problem in (
        models.geodesic_median(manifold, points, [1, 1, 6, 1, 1, 1]),
        models.geodesic_median(manifold, points + 5 * [points[2]]),
        models.geodesic_median(manifold, [points[2]]),
    ):
        for start in (None, points[0]):
            assert manifold.distance(solved(problem, x0=start).x, points[2]) < 1e-7


@pytest.mark.parametrize(("unit", "offset"), [(1, 0), (1e-9, 0), (1e9, 0), (1, 1.7e9)])
def test_the_median_on_a_line_is_the_middle_value_whatever_the_outliers_and_units(unit, offset):
    values = offset + unit * np.append(np.random.default_rng(1).standard_normal(99), [1e9, 1e12])
    for start in (None, [offset + 1e3 * unit]):
        x = solved(models.geodesic_median(LINE, values[:, None]), x0=start).x
        assert x[0] == pytest.approx(np.median(values), abs=1e-6 * unit + 1e-14 * offset, rel=0)


@pytest.mark.parametrize("shape", [(60,), (6, 9), (3, 4, 2)])
@pytest.mark.parametrize("weight", [0, 0.05, 0.5, 20])
def test_flat_total_variation_matches_its_dual(shape, weight):
    data = np.random.default_rng(2).standard_normal(shape).cumsum(axis=0)
    x = solved(models.total_variation(LINE, data[..., None], weight)).x
    assert x[..., 0] == pytest.approx(denoised_by_duality(data, weight) if weight else data, abs=1e-5)


@pytest.mark.parametrize("manifold", CURVED, ids=str)
@pytest.mark.parametrize("noise", [0, 1e-10, 0.05])
def test_a_signal_along_one_geodesic_is_denoised_as_on_a_line(manifold, noise):
    times = np.repeat([0.0, 0.8, 0.3], 8) + noise * np.random.default_rng(3).standard_normal(24)
    origin = manifold.random_point(0)
    velocity = manifold.random_tangent(origin, 1)
    x = solved(models.total_variation(manifold, [manifold.exp(origin, t * velocity) for t in times], 0.2)).x
    for point, time in zip(x, denoised_by_duality(times, 0.2), strict=True):
        assert manifold.distance(point, manifold.exp(origin, time * velocity)) < 1e-6


def test_missing_and_masked_entries_are_filled_in_and_outliers_removed():
    truth = np.broadcast_to([0.6, 0.8, 0.0], (5, 7, 3))
    data, weights = truth.copy(), np.ones((5, 7))
    data[1, 2], weights[1, 2] = np.nan, 0
    data[3, 5] = [0, 0.6, 0.8]
    for problem in (
        models.total_variation(rmopt.Sphere(3), data, 0.5, weights, power=1),
        models.total_variation(rmopt.Sphere(3), np.ma.masked_invalid(data), 0.5, power=1),
    ):
        assert solved(problem).x == pytest.approx(truth, abs=1e-7)


def test_a_signal_of_tuples_comes_back_as_one():
    manifold = rmopt.Product(LINE, LINE)
    x = solved(models.total_variation(manifold, [([0], [0]), ([3], [4])], 1)).x
    assert np.ravel(x) == pytest.approx([0.6, 0.8, 2.4, 3.2], abs=1e-6)


@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
@pytest.mark.parametrize("stiffness", [1e-3, 1, 1e3])
def test_a_smooth_cost_with_a_distance_shrinks_towards_the_point(unit, stiffness):
    space, target, scale = rmopt.Euclidean(2), np.array([3.0, 4.0]), unit * stiffness
    problem = rmopt.Problem(lambda x: scale * np.sum((x - target) ** 2) / 2, space, jac=lambda x: scale * (x - target))
    problem.add_term(unit * Distance(space, [[0, 0]]))
    assert solved(problem, method=CYCLIC).x == pytest.approx(max(0, 1 - 0.2 / stiffness) * target, abs=1e-6)


def test_squared_distances_on_a_block_give_the_frechet_mean():
    matrices, sphere = rmopt.SPD(3), rmopt.Sphere(3)
    problem = rmopt.Problem(None, rmopt.Product(sphere, matrices))
    for block, factor in enumerate((sphere, matrices)):
        problem.add_term(Distance(factor, cloud(factor, 9), power=2), block=block)
    for x, factor in zip(solved(problem, method=CYCLIC).x, (sphere, matrices), strict=True):
        assert factor.distance(x, solved(models.frechet_mean(factor, cloud(factor, 9))).x) < 1e-6


def test_squared_distances_on_a_graph_solve_its_laplacian_and_survive_a_pickle():
    space, pairs, data = rmopt.Power(LINE, 4), np.array([[0, 1], [1, 2], [2, 0], [3, 1]]), np.arange(4.0)[:, None]
    terms = [FactorDistance(space, data, [1, 2, 3, 0], power=2), 0.5 * PairDistance(space, pairs, power=2)]
    incidence = np.eye(4)[pairs[:, 0]] - np.eye(4)[pairs[:, 1]]
    fit = np.diag([1.0, 2, 3, 0])
    x = solved(pickle.loads(pickle.dumps(rmopt.Problem(None, space, term=terms))), method=CYCLIC).x
    assert x == pytest.approx(np.linalg.solve(fit + 0.5 * incidence.T @ incidence, fit @ data), abs=1e-6)


def test_the_classical_method_takes_its_printed_steps_and_ends_at_a_limit():
    points, x = np.array([[0.0, 0], [4, 0], [1, 3]]), np.array([2.0, 2])
    problem = models.geodesic_median(rmopt.Euclidean(2), points)
    result = rmopt.minimize(problem, x0=x, corrections=False, step_size=3.0, max_iterations=50)
    for k in range(1, 51):
        for point in points:
            x = x + min(1, 1 / k / np.linalg.norm(point - x)) * (point - x)
    assert not result.success
    assert result.history["cost"][-1] == pytest.approx(np.linalg.norm(points - x, axis=1).mean(), abs=1e-13)


def test_a_step_too_short_to_move_the_point_proves_nothing():
    assert not rmopt.minimize(models.geodesic_median(CURVED[0], cloud(CURVED[0], 9)), step_size=1e-20).success


@pytest.mark.parametrize("method", sorted(set(rmopt.catalogue.algorithms()) - {"auto", CYCLIC}))
def test_every_other_algorithm_refuses_a_distance_and_names_the_one_that_takes_it(method):
    with pytest.raises(rmopt.errors.UnsupportedError, match=CYCLIC):
        rmopt.minimize(models.geodesic_median(CURVED[0], cloud(CURVED[0], 5)), method=method)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Distance(LINE, [[0]], power=3), "power is 3"),
        (lambda: Distance(LINE, [[0], [1]], [1, -1]), r"weights\[1\] is -1"),
        (lambda: PairDistance(rmopt.Power(LINE, 2), [[0, 2]]), "pair 0 has the factor 2"),
        (lambda: PairDistance(rmopt.Product(rmopt.Sphere(3), rmopt.Euclidean(3)), [[0, 1]]), "must be alike"),
        (lambda: models.total_variation(CURVED[0], np.ones((4, 2)), 1), "axes of a grid"),
        (lambda: models.total_variation(CURVED[0], np.ones((4, 3)), 1), "data is not on"),
        (
            lambda: rmopt.minimize(None, rmopt.Euclidean(3), term=Distance(CURVED[0], [[1, 0, 0]]), method=CYCLIC),
            r"for Sphere\(3\) on",
        ),
    ],
)
def test_bad_input_is_refused_by_name(make, words):
    with pytest.raises(rmopt.Error, match=words):
        make()

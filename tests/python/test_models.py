"""Each model reads its data as its docstring says."""

from pathlib import Path

import numpy as np
import pytest

import rmopt
from rmopt import models

DIGITS = np.loadtxt(Path(__file__).parents[2] / "examples" / "data" / "digits.csv", delimiter=",")
COVARIANCE = np.cov(DIGITS, rowvar=False)


def normal(*shape):
    return np.random.default_rng(shape).standard_normal(shape)


def assert_cost(problem, formula):
    x = problem.manifold.random_point(seed=1)
    assert problem.evaluate(x)[0] == pytest.approx(formula(*x) if isinstance(x, tuple) else formula(x))


def test_known_minima_are_reached():
    assert rmopt.minimize(models.kohn_sham(500, 10)).fun == pytest.approx(284.2937734667, abs=1e-9)
    assert rmopt.minimize(models.eigenspace(COVARIANCE, 5)).fun == pytest.approx(-655.126656865769, abs=1e-9)


def test_sparse_pca_of_the_digits():
    scaled = (DIGITS - DIGITS.mean(axis=0)) / np.sqrt(len(DIGITS) - 1)
    result = rmopt.minimize(models.sparse_pca(scaled, 1, 5))
    assert result.fun == pytest.approx(-152.578397, abs=1e-5)
    assert np.mean(result.prox_point == 0) == pytest.approx(0.31, abs=0.01)
    assert rmopt.minimize(models.sparse_pca(scaled, 1, 0)).prox_point is None


def test_procrustes():
    a, b = normal(5, 4), normal(5, 2)
    assert_cost(models.procrustes(a, b), lambda x: np.sum((a @ x - b) ** 2))
    with pytest.raises(ValueError, match=r"\(4, 2\).*\(5, any\)"):
        models.procrustes(a, b[:4])


def test_frechet_mean():
    result = rmopt.minimize(models.frechet_mean(rmopt.SPD(2), [[[2, 1], [1, 2]], np.diag([3, 1])]))
    assert result.x == pytest.approx(np.sqrt(3 / 14) * np.array([[5, 1], [1, 3]]))
    points = normal(4, 3, 2)
    result = rmopt.minimize(models.frechet_mean(rmopt.Euclidean(3, 2), points, [1, 2, 3, 4]))
    assert result.x == pytest.approx(np.average(points, axis=0, weights=[1, 2, 3, 4]))


def test_quadratic_sensing():
    vectors, c = normal(9, 4), normal(9) ** 2
    assert_cost(models.quadratic_sensing(vectors, c, 2), lambda x: np.sum((np.sum((vectors @ x) ** 2, 1) - c) ** 2) / 2)


def test_completions():
    truth = np.outer(np.arange(1.0, 13), np.arange(2.0, 12))
    rows, cols = np.nonzero(normal(12, 10) < 1)
    values = truth[rows, cols]
    assert rmopt.minimize(models.poisson_completion(12, 10, 1, rows, cols, values)).x == pytest.approx(truth, rel=1e-5)
    values[7] += 50
    result = rmopt.minimize(models.robust_completion(12, 10, 1, rows, cols, values))
    assert result.x == pytest.approx(truth, rel=1e-5)
    assert np.argmax(abs(result.prox_point - values)) == 7


def test_poisson_completion_takes_a_prior():
    rows, cols = np.nonzero(np.ones((4, 3)))
    counts = np.arange(12)
    x = np.outer([1.0, 2, 3, 4], [1, 2, 3])
    plain = models.poisson_completion(4, 3, 1, rows, cols, counts, prior_counts=0)
    assert plain.evaluate(x)[0] == pytest.approx(np.sum(x.ravel() - counts * np.log(x.ravel())))
    default, given = (models.poisson_completion(4, 3, 1, rows, cols, counts, prior_counts=k) for k in (None, 60))
    assert default.evaluate(x)[0] == given.evaluate(x)[0] != plain.evaluate(x)[0]


def test_robust_pca():
    data = normal(5, 4)
    assert_cost(models.robust_pca(data, 2, 0.3), lambda low, s: np.sum((data - low - s) ** 2) / 2 + 0.3 * abs(s).sum())


def test_cp_decomposition():
    tensor = normal(3, 4, 5)
    problem = models.cp_decomposition(tensor, 2, ["euclidean", "stiefel", 1])
    assert_cost(problem, lambda *factors: np.sum((tensor - np.einsum("ir,jr,kr->ijk", *factors)) ** 2))
    assert repr(problem.manifold.block(1)) == "Stiefel(4, 2)"
    with pytest.raises(ValueError, match="sphere"):
        models.cp_decomposition(tensor, 2, ["euclidean", "sphere", 1])


@pytest.mark.parametrize("kind", ["euclidean", "nonnegative"])
def test_cp_decomposition_fills_the_gaps_of_a_masked_array(kind):
    truth = np.einsum("ir,jr,kr->ijk", *(abs(normal(size, 2)) for size in (7, 6, 5)))
    tensor = np.ma.masked_invalid(np.where(normal(7, 6, 5) > 1, np.nan, truth))
    factors = rmopt.minimize(models.cp_decomposition(tensor, 2, [kind] * 3)).x
    assert np.einsum("ir,jr,kr->ijk", *factors) == pytest.approx(truth, abs=1e-5)
    assert kind == "euclidean" or min(factor.min() for factor in factors) >= 0


def test_gaussian_inference_calls_the_potential_once_at_each_node():
    points = []
    problem = models.gaussian_inference(lambda z: points.append(z.copy()) or (0.0, 0 * z), 3, jac=True, node_count=10)
    problem.evaluate((np.ones(3), np.diag([1.0, 4, 9])))
    assert len(points) == 10
    assert np.mean(points, axis=0) == pytest.approx(np.ones(3))
    assert np.cov(points, rowvar=False, bias=True) == pytest.approx(np.diag([1, 4, 9]))


def test_subspace_tracking():
    data, times = normal(3, 6, 4), [0, 0.2, 0.9]

    def formula(frame, angles):
        bases = [frame[:, :2] * np.cos(t * angles) + frame[:, 2:] * np.sin(t * angles) for t in times]
        return sum(np.sum((x - u @ u.T @ x) ** 2) for x, u in zip(data, bases, strict=True))

    assert_cost(models.subspace_tracking(data, 2, times), formula)


def test_optimistic_likelihood_with_wide_balls_is_the_sample_gaussian():
    samples = normal(30, 3)
    mean, covariance = rmopt.minimize(models.optimistic_likelihood(samples, np.zeros(3), np.eye(3), 9, 9)).x
    assert mean == pytest.approx(samples.mean(axis=0), abs=1e-6)
    assert covariance == pytest.approx(np.cov(samples, rowvar=False, bias=True), abs=1e-6)


def test_gaussian_inference_recovers_a_gaussian():
    precision, center = np.array([[2.0, 1], [1, 3]]), np.array([1, -2])
    problem = models.gaussian_inference(
        lambda z: (z - center) @ precision @ (z - center) / 2, 2, jac=lambda z: precision @ (z - center)
    )
    mean, covariance = rmopt.minimize(problem).x
    assert mean == pytest.approx(center, abs=1e-6)
    assert covariance == pytest.approx(np.linalg.inv(precision), abs=1e-6)

"""Models that serve many methods."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from rmopt._arrays import reals, square
from rmopt._handle import Handle
from rmopt._layout import Point
from rmopt._library import Function, lib
from rmopt.manifolds.base import Manifold, listed_points
from rmopt.models._building import MATRIX, model
from rmopt.problem import Problem


def eigenspace(a: ArrayLike, p: int) -> Problem:
    """-tr(X'AX) on Grassmann(n, p), for a symmetric matrix: the eigenspace of its p largest eigenvalues."""
    matrix = square(a, "a")
    return model(lib.model_eigenspace, matrix, len(matrix), p)


def kohn_sham(m: int, p: int, beta: float = 10.0) -> Problem:
    """tr(X'LX) / 2 + beta rho' inv(L) rho / 4 on Stiefel(m, p), with L = tridiag(-1, 2, -1) and rho = diag(XX')."""
    return model(lib.model_kohn_sham, m, p, beta)


def procrustes(a: ArrayLike, b: ArrayLike) -> Problem:
    """|AX - B|^2 on Stiefel(n, p), for an m x n matrix A and an m x p matrix B."""
    left = reals(a, "a", MATRIX)
    right = reals(b, "b", (len(left), None))
    return model(lib.model_procrustes, left, right, *left.shape, right.shape[1])


def frechet_mean(manifold: Manifold, points: Sequence[Point] | ArrayLike, weights: ArrayLike | None = None) -> Problem:
    """The weighted mean of distance(x, point)^2 / 2 over the points, on any manifold with a logarithm."""
    flat, size, count = listed_points(manifold, points)
    shares = None if weights is None else reals(weights, "weights", (count,))
    handle = Handle("problem", lib.model_frechet_mean, manifold._geometry, flat, size, count, shares)
    return Problem.__new__(Problem)._adopt(handle, manifold, [])


def _sparse_loadings(constructor: Function, data: tuple[object, ...], n: int, p: int, weight: float) -> Problem:
    problem = model(constructor, *data, n, p, weight)
    problem._term_layouts += [problem._layout] if weight else []
    return problem


def sparse_pca(data: ArrayLike, p: int, weight: float) -> Problem:
    """-|AX|^2 + weight * sum |X_ij| on Stiefel(n, p). The result's `prox_point` has the exact zeros.

    A is the samples x n matrix `data` as it is: for the covariance, centre it and divide by sqrt(samples - 1).
    """
    a = reals(data, "data", MATRIX)
    return _sparse_loadings(lib.model_sparse_pca, (a, len(a)), a.shape[1], p, weight)


def sparse_pca_covariance(covariance: ArrayLike, p: int, weight: float) -> Problem:
    """-tr(X'CX) + weight * sum |X_ij| on Stiefel(n, p). The result's `prox_point` has the exact zeros."""
    matrix = square(covariance, "covariance")
    return _sparse_loadings(lib.model_sparse_pca_covariance, (matrix,), len(matrix), p, weight)

"""Ready-made problems, which run wholly in the library: `rmopt.minimize(rmopt.models.kohn_sham(500, 10))`.

A model copies its data and brings its own start. Terms and constraints can be added to it. Wherever data is a set of
samples, the first axis counts them.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import indices, instance, numbers, reals, square
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point, TupleLayout
from rmopt._library import Function, integer, lib
from rmopt._objective import Cost, Jacobian, evaluation, objective
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold, matrix_layout
from rmopt.problem import Problem

_MATRIX = (None, None)
_FACTOR_KINDS = {"euclidean": 0, "stiefel": -1}


def _model(
    constructor: Function, *arguments: object, vector_block: int | None = None, terms: Sequence[Layout] = ()
) -> Problem:
    problem = Handle("problem", constructor, *arguments)
    handle = Handle("manifold", lib.problem_get_manifold, problem)
    factors = [Handle("manifold", lib.manifold_block, handle, k) for k in range(lib.manifold_block_count(handle))]
    blocks = [Manifold(each, matrix_layout(each, is_vector=k == vector_block)) for k, each in enumerate(factors)]
    manifold = blocks[0]
    if len(blocks) > 1:
        manifold = Manifold(handle, TupleLayout([block._layout for block in blocks]))
        manifold._blocks = blocks
    return Problem.__new__(Problem)._adopt(problem, manifold, list(terms))


def eigenspace(a: ArrayLike, p: int) -> Problem:
    """-tr(X'AX) on Grassmann(n, p), for a symmetric matrix: the eigenspace of its p largest eigenvalues."""
    matrix = square(a, "a")
    return _model(lib.model_eigenspace, matrix, len(matrix), p)


def kohn_sham(m: int, p: int, beta: float = 10.0) -> Problem:
    """tr(X'LX) / 2 + beta rho' inv(L) rho / 4 on Stiefel(m, p), with L = tridiag(-1, 2, -1) and rho = diag(XX')."""
    return _model(lib.model_kohn_sham, m, p, beta)


def procrustes(a: ArrayLike, b: ArrayLike) -> Problem:
    """|AX - B|^2 on Stiefel(n, p), for an m x n matrix A and an m x p matrix B."""
    left = reals(a, "a", _MATRIX)
    right = reals(b, "b", (len(left), None))
    return _model(lib.model_procrustes, left, right, *left.shape, right.shape[1])


def frechet_mean(manifold: Manifold, points: Sequence[Point] | ArrayLike, weights: ArrayLike | None = None) -> Problem:
    """The weighted mean of distance(x, point)^2 / 2 over the points, on any manifold with a logarithm."""
    layout = instance(manifold, Manifold, "manifold")._layout
    listed = (
        points if isinstance(points, list | tuple) else np.atleast_1d(numbers(points, "points", allow_complex=True))
    )
    flat = np.array([layout.flatten(point, f"point {index}") for index, point in enumerate(listed)]).ravel()
    shares = None if weights is None else reals(weights, "weights", (len(listed),))
    handle = Handle("problem", lib.model_frechet_mean, manifold._handle, flat, layout.size, len(listed), shares)
    return Problem.__new__(Problem)._adopt(handle, manifold, [])


def _sparse_loadings(constructor: Function, data: tuple[object, ...], n: int, p: int, weight: float) -> Problem:
    problem = _model(constructor, *data, n, p, weight)
    problem._term_layouts += [problem._layout] if weight else []
    return problem


def sparse_pca(data: ArrayLike, p: int, weight: float) -> Problem:
    """-|AX|^2 + weight * sum |X_ij| on Stiefel(n, p). The result's `prox_point` has the exact zeros.

    A is the samples x n matrix `data` as it is: for the covariance, centre it and divide by sqrt(samples - 1).
    """
    a = reals(data, "data", _MATRIX)
    return _sparse_loadings(lib.model_sparse_pca, (a, len(a)), a.shape[1], p, weight)


def sparse_pca_covariance(covariance: ArrayLike, p: int, weight: float) -> Problem:
    """-tr(X'CX) + weight * sum |X_ij| on Stiefel(n, p). The result's `prox_point` has the exact zeros."""
    matrix = square(covariance, "covariance")
    return _sparse_loadings(lib.model_sparse_pca_covariance, (matrix,), len(matrix), p, weight)


def quadratic_sensing(vectors: ArrayLike, measurements: ArrayLike, rank: int) -> Problem:
    """The sum of (|X'y_j|^2 - c_j)^2 / 2 over m x rank matrices, where the y_j are the rows of `vectors`."""
    columns = np.asfortranarray(reals(vectors, "vectors", _MATRIX).T)
    values = reals(measurements, "measurements", (columns.shape[1],))
    return _model(lib.model_quadratic_sensing, columns, *columns.shape, values, rank)


def _observations(row_indices: ArrayLike, col_indices: ArrayLike, values: ArrayLike, name: str) -> tuple[object, ...]:
    observed = reals(values, name, (None,))
    count = len(observed)
    return indices(row_indices, "row_indices", count), indices(col_indices, "col_indices", count), observed, count


def poisson_completion(
    rows: int, cols: int, rank: int, row_indices: ArrayLike, col_indices: ArrayLike, counts: ArrayLike
) -> Problem:
    """The sum of y - counts * log(y), where y = X[row_indices, col_indices], on FixedRankDense(rows, cols, rank)."""
    observations = _observations(row_indices, col_indices, counts, "counts")
    return _model(lib.model_poisson_completion, rows, cols, rank, *observations)


def robust_completion(
    rows: int, cols: int, rank: int, row_indices: ArrayLike, col_indices: ArrayLike, values: ArrayLike
) -> Problem:
    """The sum of |X[row_indices, col_indices] - values| on FixedRankDense(rows, cols, rank).

    The result's `prox_point` differs from `values` exactly at the observations that it finds wrong.
    """
    observations = _observations(row_indices, col_indices, values, "values")
    return _model(lib.model_robust_completion, rows, cols, rank, *observations, terms=[ArrayLayout(np.shape(values))])


def robust_pca(data: ArrayLike, rank: int, threshold: float = 0.0) -> Problem:
    """|data - L - S|^2 / 2 + threshold * sum |S_ij| over the points (L, S), where L has the given rank.

    The threshold should be near the noise in the entries that are not outliers. 0 picks one for data with no noise.
    """
    matrix = reals(data, "data", _MATRIX)
    return _model(lib.model_robust_pca, matrix, *matrix.shape, rank, threshold, terms=[ArrayLayout(matrix.shape)])


def cp_decomposition(
    tensor: ArrayLike, rank: int, factors: Sequence[Literal["euclidean", "stiefel"] | int] | None = None
) -> Problem:
    """The squared distance from a tensor to a sum of `rank` outer products. A point has a factor for each mode.

    `factors` gives the kind of each: "euclidean", the default; "stiefel"; or a number, for a matrix of that rank.
    """
    array = np.asfortranarray(numbers(tensor, "tensor"), np.float64)
    kinds = None
    if factors is not None:
        for kind in factors:
            if kind not in _FACTOR_KINDS and (isinstance(kind, str) or integer(kind, "the rank of a factor") < 1):
                raise InvalidArgumentError(f'a factor is {kind!r}, but "euclidean", "stiefel" or a rank is due')
        kinds = indices([_FACTOR_KINDS[k] if isinstance(k, str) else k for k in factors], "factors", array.ndim)
    return _model(lib.model_cp_decomposition, array, indices(array.shape, "sizes"), array.ndim, rank, kinds)


def subspace_tracking(data: ArrayLike, rank: int, times: ArrayLike | None = None) -> Problem:
    """The geodesic of subspaces U(t) = H cos(t angles) + Y sin(t angles) that fits the matrices data[i] at times[i].

    A point is ([H Y], angles). The times are by default equal steps from 0 to 1.
    """
    matrices = np.asfortranarray(reals(data, "data", (None, None, None)).transpose(1, 2, 0))
    moments = None if times is None else reals(times, "times", (matrices.shape[2],))
    return _model(lib.model_subspace_tracking, matrices, *matrices.shape, moments, rank, vector_block=1)


def optimistic_likelihood(
    samples: ArrayLike, mean: ArrayLike, covariance: ArrayLike, mean_radius: float, covariance_radius: float
) -> Problem:
    """The Gaussian (m, C) near a nominal one that makes the rows of `samples` most likely.

    m is within `mean_radius` of `mean`, and C within the Fisher-Rao distance `covariance_radius` of `covariance`.
    """
    columns = np.asfortranarray(reals(samples, "samples", _MATRIX).T)
    n = len(columns)
    nominal = reals(mean, "mean", (n,)), reals(covariance, "covariance", (n, n))
    radii = mean_radius, covariance_radius
    return _model(lib.model_optimistic_likelihood, columns, *columns.shape, *nominal, *radii, vector_block=0)


def gaussian_inference(potential: Cost, n: int, *, jac: Jacobian = None) -> Problem:
    """The Gaussian (mean, covariance) nearest to the density exp(-potential(z)) / Z on vectors z of length n.

    The cost is KL(Gaussian | density) - log Z. `jac` is the gradient of the potential, as for `minimize`.
    """
    callback = objective(evaluation(potential, jac, ArrayLayout((integer(n, "n"),))))
    return _model(lib.model_gaussian_inference, n, callback, vector_block=0)

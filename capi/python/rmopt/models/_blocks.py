"""Models of several blocks, for block majorisation-minimisation."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import indices, numbers, reals
from rmopt._layout import ArrayLayout
from rmopt._library import integer, lib
from rmopt._objective import Cost, Jacobian, evaluation, objective
from rmopt.errors import InvalidArgumentError
from rmopt.models._building import MATRIX, model
from rmopt.problem import Problem

_FACTOR_KINDS = {"euclidean": 0, "stiefel": -1, "nonnegative": -3}


def robust_pca(data: ArrayLike, rank: int, threshold: float = 0.0) -> Problem:
    """|data - L - S|^2 / 2 + threshold * sum |S_ij| over the points (L, S), where L has the given rank.

    The threshold should be a little above the noise in the entries that are not outliers. 0 estimates that noise.
    """
    matrix = reals(data, "data", MATRIX)
    return model(lib.model_robust_pca, matrix, *matrix.shape, rank, threshold, terms=[ArrayLayout(matrix.shape)])


def cp_decomposition(
    tensor: ArrayLike, rank: int, factors: Sequence[Literal["euclidean", "stiefel", "nonnegative"] | int] | None = None
) -> Problem:
    """The squared distance from a tensor to a sum of `rank` outer products. A point has a factor for each mode.

    `factors` gives the kind of each: "euclidean", the default; "stiefel"; "nonnegative"; or a number, for a matrix of
    that rank. If the tensor is a masked array, the distance leaves out its masked entries.
    """
    missing = np.ma.getmaskarray(tensor) if isinstance(tensor, np.ma.MaskedArray) else None
    array = np.asfortranarray(numbers(tensor if missing is None else np.ma.getdata(tensor), "tensor"), np.float64)
    kinds = None
    if factors is not None:
        for kind in factors:
            if kind not in _FACTOR_KINDS and (isinstance(kind, str) or integer(kind, "the rank of a factor") < 1):
                raise InvalidArgumentError(f"a factor is {kind!r}; expected a rank, or one of {list(_FACTOR_KINDS)}")
        kinds = indices([_FACTOR_KINDS[k] if isinstance(k, str) else k for k in factors], "factors", array.ndim)
    layout = indices(array.shape, "sizes"), array.ndim, rank, kinds
    if missing is None:
        return model(lib.model_cp_decomposition, array, *layout)
    return model(lib.model_cp_decomposition_with_mask, array, np.asfortranarray(~missing, np.float64), *layout)


def subspace_tracking(data: ArrayLike, rank: int, times: ArrayLike | None = None) -> Problem:
    """The geodesic of subspaces U(t) = H cos(t angles) + Y sin(t angles) that fits the matrices data[i] at times[i].

    A point is ([H Y], angles). The times are by default equal steps from 0 to 1.
    """
    matrices = np.asfortranarray(reals(data, "data", (None, None, None)).transpose(1, 2, 0))
    moments = None if times is None else reals(times, "times", (matrices.shape[2],))
    return model(lib.model_subspace_tracking, matrices, *matrices.shape, moments, rank, vector_block=1)


def optimistic_likelihood(
    samples: ArrayLike, mean: ArrayLike, covariance: ArrayLike, mean_radius: float, covariance_radius: float
) -> Problem:
    """The Gaussian (m, C) near a nominal one that makes the rows of `samples` most likely.

    m is within `mean_radius` of `mean`, and C within the Fisher-Rao distance `covariance_radius` of `covariance`.
    """
    columns = np.asfortranarray(reals(samples, "samples", MATRIX).T)
    n = len(columns)
    nominal = reals(mean, "mean", (n,)), reals(covariance, "covariance", (n, n))
    radii = mean_radius, covariance_radius
    return model(lib.model_optimistic_likelihood, columns, *columns.shape, *nominal, *radii, vector_block=0)


def gaussian_inference(potential: Cost, n: int, *, jac: Jacobian = None, node_count: int | None = None) -> Problem:
    """The Gaussian (mean, covariance) nearest to the density exp(-potential(z)) / Z on vectors z of length n.

    The cost is KL(Gaussian | density) - log Z. `jac` is the gradient of the potential, as for `minimize`. Each
    evaluation calls the potential at `node_count` fixed points, an even number of at least 2n. The default, some
    thousands, gives the variances to a few percent; a Gaussian target is exact with any number.
    """
    callback = objective(evaluation(potential, jac, ArrayLayout((integer(n, "n"),))))
    if node_count is not None:
        return model(lib.model_gaussian_inference_with_nodes, n, node_count, callback, vector_block=0)
    return model(lib.model_gaussian_inference, n, callback, vector_block=0)

"""Recovery of a low-rank matrix from measurements."""

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import reals
from rmopt._layout import ArrayLayout
from rmopt._library import lib
from rmopt.models._building import MATRIX, model, observations
from rmopt.problem import Problem


def quadratic_sensing(vectors: ArrayLike, measurements: ArrayLike, rank: int) -> Problem:
    """The sum of (|X'y_j|^2 - c_j)^2 / 2 over m x rank matrices, where the y_j are the rows of `vectors`."""
    columns = np.asfortranarray(reals(vectors, "vectors", MATRIX).T)
    values = reals(measurements, "measurements", (columns.shape[1],))
    return model(lib.model_quadratic_sensing, columns, *columns.shape, values, rank)


def poisson_completion(
    rows: int,
    cols: int,
    rank: int,
    row_indices: ArrayLike,
    col_indices: ArrayLike,
    counts: ArrayLike,
    *,
    prior_counts: float | None = None,
) -> Problem:
    """The sum of y - counts * log(y), where y = X[row_indices, col_indices], on FixedRankDense(rows, cols, rank).

    A prior that is worth `prior_counts` counts in all keeps every rate positive. By default there is none unless some
    count is 0, and then it has ten counts for each degree of freedom of X.
    """
    observed = observations(row_indices, col_indices, counts, "counts")
    if prior_counts is not None:
        return model(lib.model_poisson_completion_with_prior, rows, cols, rank, *observed, prior_counts)
    return model(lib.model_poisson_completion, rows, cols, rank, *observed)


def robust_completion(
    rows: int, cols: int, rank: int, row_indices: ArrayLike, col_indices: ArrayLike, values: ArrayLike
) -> Problem:
    """The sum of |X[row_indices, col_indices] - values| on FixedRankDense(rows, cols, rank).

    The result's `prox_point` differs from `values` exactly at the observations that it finds wrong.
    """
    observed = observations(row_indices, col_indices, values, "values")
    return model(lib.model_robust_completion, rows, cols, rank, *observed, terms=[ArrayLayout(np.shape(values))])

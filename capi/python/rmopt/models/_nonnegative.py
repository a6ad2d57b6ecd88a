"""Nonnegative matrix factorisation."""

from numpy.typing import ArrayLike

from rmopt._arrays import reals
from rmopt._library import lib
from rmopt.models._building import MATRIX, model
from rmopt.problem import Problem


def nonnegative_factorisation(data: ArrayLike, rank: int) -> Problem:
    """|data - W @ H|^2 / 2 over the points (W, H) with no negative entry, where W has `rank` columns (NMF)."""
    matrix = reals(data, "data", MATRIX)
    return model(lib.model_nonnegative_factorisation, matrix, *matrix.shape, rank)

"""Matrices of a given rank."""

from rmopt._layout import ArrayLayout, TupleLayout
from rmopt._library import lib
from rmopt.manifolds.base import Manifold


class FixedRankDense(Manifold):
    """rows x cols matrices of the given rank, stored whole, under the Euclidean metric."""

    def __init__(self, rows: int, cols: int, rank: int) -> None:
        self._create(lib.manifold_fixed_rank_dense, rows, cols, rank)


class FixedRankFactored(Manifold):
    """The same matrices as X = L R', where a point is the tuple (L, R).

    The cost must depend on L R' alone, and its gradient is with respect to L and R.
    """

    def __init__(self, rows: int, cols: int, rank: int) -> None:
        self._create(lib.manifold_fixed_rank_factored, rows, cols, rank)
        self._layout = TupleLayout([ArrayLayout((rows, rank)), ArrayLayout((cols, rank))])


class PSDFixedRank(Manifold):
    """Positive semidefinite n x n matrices X = Y Y' of the given rank, where a point is the n x rank matrix Y.

    The cost must depend on Y Y' alone, and its gradient is with respect to Y.
    """

    def __init__(self, n: int, rank: int) -> None:
        self._create(lib.manifold_psd_fixed_rank, n, rank)

"""Matrices and tensors of a given rank."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rmopt._arrays import indices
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


class ComplexPSDFixedRank(Manifold):
    """The same for complex Hermitian matrices X = Y Y^H, where a point is the complex n x rank matrix Y."""

    def __init__(self, n: int, rank: int) -> None:
        self._create(lib.manifold_complex_psd_fixed_rank, n, rank)


class FullRank(Manifold):
    """rows x cols matrices of rank cols <= rows, under the Euclidean metric."""

    def __init__(self, rows: int, cols: int) -> None:
        self._create(lib.manifold_full_rank, rows, cols)


def _ranks(ranks: int | Sequence[int], count: int) -> NDArray[np.int64]:
    return indices([ranks] * count if np.ndim(ranks) == 0 else ranks, "ranks", count)


class Tucker(Manifold):
    """Tensors of a shape and a multilinear rank, where a point is the tuple (core, factors).

    The core has the shape `ranks`, and factor k the shape `(shape[k], ranks[k])`. One number stands for equal ranks.
    The cost must depend on the tensor alone, and its gradient is with respect to the core and the factors.
    """

    def __init__(self, shape: Sequence[int], ranks: int | Sequence[int]) -> None:
        sizes = indices(shape, "shape")
        core = _ranks(ranks, sizes.size)
        self._create(lib.manifold_tucker, sizes, core, sizes.size)
        factors = [ArrayLayout(each) for each in zip(sizes, core, strict=True)]
        self._layout = TupleLayout([ArrayLayout(core.tolist()), TupleLayout(factors)])


class TensorTrain(Manifold):
    """Tensors of a shape and a tensor-train rank, where a point is the tuple of the cores.

    There is a rank for each link between two cores, and one number stands for equal ranks. With the rank 1 at both
    ends, which may be listed too, core k has the shape `(ranks[k], shape[k], ranks[k + 1])`. The cost must depend on
    the tensor alone, and its gradient is with respect to the cores.
    """

    def __init__(self, shape: Sequence[int], ranks: int | Sequence[int]) -> None:
        sizes = indices(shape, "shape")
        has_ends = np.size(ranks) == sizes.size + 1
        links = (
            indices(ranks, "ranks") if has_ends else np.pad(_ranks(ranks, max(sizes.size - 1, 0)), 1, constant_values=1)
        )
        self._create(lib.manifold_tensor_train, sizes, links, sizes.size)
        cores = zip(links[:-1], sizes, links[1:], strict=True)
        self._layout = TupleLayout([ArrayLayout(each) for each in cores])

"""Manifolds whose points have their rows shared out between processes, here called ranks.

A rank holds the range `rows` of every point. Its objective gets those rows, and returns its share of the cost and its
rows of the gradient. Every rank must make the same calls in the same order.

`allreduce(values)` returns the sum of a vector over all ranks, with the same bits on each, as mpi4py's
`comm.allreduce` does. It may instead write the sum into `values` and return None.
"""

from collections.abc import Callable

from numpy.typing import ArrayLike

from rmopt._arrays import Reals, require_callable
from rmopt._callback import Callback
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout
from rmopt._library import Function, lib
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold

Allreduce = Callable[[Reals], ArrayLike | None]


class _Distributed(Manifold):
    _is_distributed = True

    def __init__(self, constructor: Function, sizes: tuple[int, ...], rows: range, allreduce: Allreduce) -> None:
        require_callable(allreduce=allreduce)
        if not isinstance(rows, range) or rows.step != 1:
            raise InvalidArgumentError(f"rows is {rows!r}; expected a range of consecutive rows")

        def body(address: int, count: int) -> None:
            layout = ArrayLayout((count,))
            values = layout.read(address)
            sums = allreduce(values)
            layout.write(address, values if sums is None else sums, "the result of allreduce")

        handle = Handle("manifold", constructor, *sizes, rows.start, len(rows), Callback("allreduce_fn", body))
        super().__init__(handle, ArrayLayout((len(rows), *sizes[1:])))

    def _seed(self, seed: int | None) -> int:
        if seed is None:
            raise InvalidArgumentError("a distributed manifold needs a seed, which must be the same on every rank")
        return seed


class DistributedEuclidean(_Distributed):
    """All n x p matrices. See `rmopt.manifolds.distributed` for `rows` and `allreduce`."""

    def __init__(self, n: int, p: int, rows: range, allreduce: Allreduce) -> None:
        super().__init__(lib.manifold_distributed_euclidean, (n, p), rows, allreduce)


class DistributedSphere(_Distributed):
    """Unit vectors of length n. See `rmopt.manifolds.distributed` for `rows` and `allreduce`."""

    def __init__(self, n: int, rows: range, allreduce: Allreduce) -> None:
        super().__init__(lib.manifold_distributed_sphere, (n,), rows, allreduce)


class DistributedStiefel(_Distributed):
    """n x p matrices with X'X = I. See `rmopt.manifolds.distributed` for `rows` and `allreduce`."""

    def __init__(self, n: int, p: int, rows: range, allreduce: Allreduce) -> None:
        super().__init__(lib.manifold_distributed_stiefel, (n, p), rows, allreduce)


class DistributedGrassmann(_Distributed):
    """Subspaces of dimension p in n dimensions. See `rmopt.manifolds.distributed` for `rows` and `allreduce`."""

    def __init__(self, n: int, p: int, rows: range, allreduce: Allreduce) -> None:
        super().__init__(lib.manifold_distributed_grassmann, (n, p), rows, allreduce)

"""Manifolds made of others. Their metric is the sum of the factors'."""

from rmopt._arrays import instance
from rmopt._handle import Handle
from rmopt._layout import TupleLayout
from rmopt._library import lib
from rmopt.errors import ArgumentTypeError
from rmopt.manifolds.base import Manifold


class Product(Manifold):
    """The product of manifolds. A point is a tuple with one point of each."""

    def __init__(self, *factors: Manifold) -> None:
        if len(factors) == 1 and isinstance(factors[0], list | tuple):
            raise ArgumentTypeError("Product takes its factors one by one: Product(a, b), or Product(*factors)")
        handle = self._derive(
            lambda *handles: Handle("manifold", lib.manifold_product, handles, len(handles)),
            *(instance(factor, Manifold, "a factor") for factor in factors),
        )
        super().__init__(handle, TupleLayout([factor._layout for factor in factors]))
        self._blocks = list(factors)


class Power(Manifold):
    """The product of `count` copies of one manifold.

    A point is one array whose first axis counts the copies, as `np.matmul` and `np.linalg` expect. If the points of
    `base` are tuples, it is a tuple of them.
    """

    def __init__(self, base: Manifold, count: int) -> None:
        handle = self._derive(
            lambda each: Handle("manifold", lib.manifold_power, each, count), instance(base, Manifold, "base")
        )
        super().__init__(handle, base._layout.repeated(count))
        self._blocks = [base]

"""Vector spaces, and their open subsets."""

import math

from rmopt._layout import ArrayLayout
from rmopt._library import Function, integer, lib
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold


class _AnyShape(Manifold):
    def __init__(self, constructor: Function, shape: tuple[int, ...]) -> None:
        lengths = [integer(length, "a length of the shape") for length in shape]
        if any(length < 1 for length in lengths):
            raise InvalidArgumentError(f"the shape is {shape}; every length must be at least 1")
        self._create(constructor, math.prod(lengths[:1]), math.prod(lengths[1:]))
        self._layout = ArrayLayout(lengths, self._layout.is_complex)


class Euclidean(_AnyShape):
    """All real arrays of a shape: `Euclidean(n)` for vectors, `Euclidean(m, n)` for matrices, and so on."""

    def __init__(self, *shape: int) -> None:
        super().__init__(lib.manifold_euclidean, shape)


class ComplexEuclidean(_AnyShape):
    """All complex arrays of a shape."""

    def __init__(self, *shape: int) -> None:
        super().__init__(lib.manifold_complex_euclidean, shape)


class PositiveOrthant(_AnyShape):
    """Arrays of a shape with positive entries, under the Euclidean metric of their logarithms."""

    def __init__(self, *shape: int) -> None:
        super().__init__(lib.manifold_positive_orthant, shape)


class Symmetric(Manifold):
    """Symmetric n x n matrices."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_symmetric, n)


class FullRank(Manifold):
    """rows x cols matrices of rank cols <= rows, under the Euclidean metric."""

    def __init__(self, rows: int, cols: int) -> None:
        self._create(lib.manifold_full_rank, rows, cols)

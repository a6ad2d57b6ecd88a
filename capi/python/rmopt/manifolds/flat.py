"""Linear and affine spaces."""

import math

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import numbers, reals
from rmopt._layout import ArrayLayout
from rmopt._library import lib
from rmopt.manifolds._any_shape import AnyShape
from rmopt.manifolds.base import Manifold
from rmopt.manifolds.low_rank import FullRank
from rmopt.manifolds.positive import PositiveOrthant

# The two open subsets of a linear space can be imported from here too.
__all__ = [
    "AffineSubspace",
    "ComplexEuclidean",
    "Euclidean",
    "FullRank",
    "PositiveOrthant",
    "SkewSymmetric",
    "Symmetric",
]


class Euclidean(AnyShape):
    """All real arrays of a shape: `Euclidean(n)` for vectors, `Euclidean(m, n)` for matrices, and so on."""

    def __init__(self, *shape: int) -> None:
        super().__init__(lib.manifold_euclidean, shape)


class ComplexEuclidean(AnyShape):
    """All complex arrays of a shape."""

    def __init__(self, *shape: int) -> None:
        super().__init__(lib.manifold_complex_euclidean, shape)


class Symmetric(Manifold):
    """Symmetric n x n matrices."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_symmetric, n)


class SkewSymmetric(Manifold):
    """n x n matrices with X' = -X."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_skew_symmetric, n)


class AffineSubspace(Manifold):
    """The solutions of a @ x = b. The equations may depend on each other, but not contradict each other.

    For an x of any shape, `a` has the shape `(len(b), *x.shape)`, and equation i is `np.sum(a[i] * x) == b[i]`.
    """

    def __init__(self, a: ArrayLike, b: ArrayLike) -> None:
        equations = np.atleast_2d(numbers(a, "a"))
        rows, *shape = equations.shape
        matrix = reals(equations.reshape((rows, math.prod(shape)), order="F"), "a", (None, None))
        sides = reals(np.atleast_1d(numbers(b, "b")), "b", (rows,))
        self._create(lib.manifold_affine_subspace, matrix, sides, *matrix.shape)
        self._layout = ArrayLayout(shape)

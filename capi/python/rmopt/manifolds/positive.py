"""Positive definite matrices and their kin. A start on the boundary is refused."""

from numpy.typing import ArrayLike

from rmopt._arrays import reals
from rmopt._library import lib
from rmopt.manifolds._any_shape import AnyShape
from rmopt.manifolds.base import Manifold


class SPD(Manifold):
    """Positive definite n x n matrices, under the affine-invariant metric. Retractions: "quadratic", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_spd, n)


class HPD(Manifold):
    """Complex Hermitian positive definite n x n matrices, with the metric and the retractions of `SPD`."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_hpd, n)


class SPDBuresWasserstein(Manifold):
    """Positive definite n x n matrices, with the 2-Wasserstein distance between centred Gaussians."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_spd_bures_wasserstein, n)


class PositiveOrthant(AnyShape):
    """Arrays of a shape with positive entries, under the Euclidean metric of their logarithms."""

    def __init__(self, *shape: int) -> None:
        super().__init__(lib.manifold_positive_orthant, shape)


class Simplex(Manifold):
    """Vectors of n positive entries that sum to 1, under the Fisher metric. Retractions: "softmax", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_simplex, n, is_vector=True)


class DoublyStochastic(Manifold):
    """n x n matrices of positive entries whose rows and columns sum to 1, under the Fisher metric."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_doubly_stochastic, n)


class Couplings(Manifold):
    """Matrices of positive entries with given row and column sums, whose totals must agree, under the Fisher metric."""

    def __init__(self, row_sums: ArrayLike, col_sums: ArrayLike) -> None:
        rows, cols = reals(row_sums, "row_sums", (None,)), reals(col_sums, "col_sums", (None,))
        self._create(lib.manifold_couplings, rows, cols, rows.size, cols.size)


class Hyperbolic(Manifold):
    """Hyperbolic space of dimension n - 1: vectors of length n with x[0] > 0 and x[0]^2 - |x[1:]|^2 = 1."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_hyperbolic, n, is_vector=True)


class PoincareBall(Manifold):
    """Hyperbolic space of dimension n and curvature -1, as the open unit ball. Retractions: "linear", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_poincare_ball, n, is_vector=True)

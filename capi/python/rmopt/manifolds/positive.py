"""Positive definite matrices and their kin. A start on the boundary is refused."""

from rmopt._library import lib
from rmopt.manifolds.base import Manifold


class SPD(Manifold):
    """Positive definite n x n matrices, under the affine-invariant metric. Retractions: "quadratic", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_spd, n)


class SPDBuresWasserstein(Manifold):
    """Positive definite n x n matrices, with the 2-Wasserstein distance between centred Gaussians."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_spd_bures_wasserstein, n)


class Simplex(Manifold):
    """Vectors of n positive entries that sum to 1, under the Fisher metric. Retractions: "softmax", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_simplex, n, is_vector=True)


class Hyperbolic(Manifold):
    """Hyperbolic space of dimension n - 1: vectors of length n with x[0] > 0 and x[0]^2 - |x[1:]|^2 = 1."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_hyperbolic, n, is_vector=True)

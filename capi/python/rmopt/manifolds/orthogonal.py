"""Unit vectors, frames, subspaces and rotations. Each starts with the first retraction that it lists."""

from numpy.typing import ArrayLike

from rmopt._arrays import square
from rmopt._library import lib
from rmopt.manifolds.base import Manifold


class Sphere(Manifold):
    """Unit vectors of length n. Retractions: "polar", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_sphere, n, is_vector=True)


class Stiefel(Manifold):
    """n x p matrices with X'X = I, under the Euclidean metric. Retractions: "qr", "polar", "cayley", "exp"."""

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_stiefel, n, p)


class Grassmann(Manifold):
    """Subspaces of dimension p, as n x p orthonormal bases. Retractions: "qr", "polar", "exp".

    The cost must not depend on the basis.
    """

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_grassmann, n, p)


class Oblique(Manifold):
    """n x p matrices whose columns have norm 1. Retractions: "polar", "exp"."""

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_oblique, n, p)


class Rotations(Manifold):
    """SO(n). A tangent is X W with W skew. Retractions: "qr", "polar", "cayley", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_rotations, n)


class RigidMotions(Manifold):
    """SE(n): the n x (n + 1) matrices [R t] of the maps z -> R z + t. Retractions: those of `Rotations`."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_rigid_motions, n)


class GeneralisedStiefel(Manifold):
    """n x p matrices with X'BX = I, for a positive definite B. Retractions: those of `Stiefel`."""

    def __init__(self, b: ArrayLike, p: int) -> None:
        matrix = square(b, "b")
        self._create(lib.manifold_generalised_stiefel, matrix, len(matrix), p)


class ComplexSphere(Manifold):
    """Complex unit vectors of length n. Retractions: those of `Sphere`."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_complex_sphere, n, is_vector=True)


class ComplexStiefel(Manifold):
    """Complex n x p matrices with X^H X = I; for p = n, the unitary group. Retractions: those of `Stiefel`."""

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_complex_stiefel, n, p)


class ComplexGrassmann(Manifold):
    """Complex subspaces of dimension p, as n x p orthonormal bases. Retractions: those of `Grassmann`."""

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_complex_grassmann, n, p)


class UnitPhases(Manifold):
    """Vectors of n complex numbers of modulus 1. Retractions: "polar", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_unit_phases, n, is_vector=True)

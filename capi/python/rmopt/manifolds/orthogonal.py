"""Unit vectors, frames, subspaces and rotations. Each starts with the first retraction that it lists."""

import functools
from typing import Any

import numpy as np

from rmopt._arrays import square
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout
from rmopt._library import Function, lib
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold
from rmopt.operators import Custom, Flat, Operator

# Up to this order a sparse B is cheap enough to factor as a dense one, so that solvers get its metric too.
_LARGEST_FACTORED = 10000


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


def _factored_late(constructor: Function, b: Any, p: int) -> Handle:
    try:
        return Handle("manifold", constructor, square(b.toarray(order="F"), "b"), b.shape[0], p)
    except MemoryError as error:
        error.add_note("The metric of B needs B as a dense matrix. With factor=False, the metric is the Euclidean one.")
        raise


class _Generalised(Manifold):
    def __init__(self, by_factor: Function, by_products: Function, b: Any, p: int, factor: bool | None) -> None:
        is_matrix_free = hasattr(b, "matvec")
        if factor is None and hasattr(b, "tocsr") and b.shape[0] > _LARGEST_FACTORED:
            self._deferred = functools.cache(functools.partial(_factored_late, by_factor, b.copy(), p))
        elif factor or (factor is None and not is_matrix_free):
            matrix = square(b @ np.eye(b.shape[1]) if is_matrix_free else b, "b")
            self._create(by_factor, matrix, len(matrix), p)
            return
        shape = np.shape(b)
        if len(shape) != 2 or shape[0] != shape[1]:
            raise InvalidArgumentError(f"b has shape {shape}; expected a square matrix")
        operator: Operator = Custom(b.matvec, b.matvec, shape[0]) if is_matrix_free else Flat(b)
        handle, _ = operator._fit(ArrayLayout(shape[:1]))
        self._create(by_products, handle, shape[0], p)


class GeneralisedStiefel(_Generalised):
    """n x p matrices with X'BX = I.

    Args:
        b: A positive definite matrix: dense, sparse or a SciPy LinearOperator.
        p: The number of columns.
        factor: Whether to factor B as a dense matrix. The metric is then tr(U'BV), and the operations and retractions
            are those of `Stiefel`. Otherwise only products with B are used, the metric is the Euclidean one, the
            retractions are "qr" and "polar", and there is no exp or log. By default a matrix is factored, and a
            LinearOperator is not. A sparse matrix above the order 10000 is factored only when something first needs its
            metric, such as `norm` or `log`. A solver that can do without works in the Euclidean metric.
    """

    def __init__(self, b: Any, p: int, *, factor: bool | None = None) -> None:
        super().__init__(lib.manifold_generalised_stiefel, lib.manifold_generalised_stiefel_operator, b, p, factor)


class GeneralisedGrassmann(_Generalised):
    """Subspaces of dimension p, as n x p bases with X'BX = I. The arguments are those of `GeneralisedStiefel`.

    The cost must not depend on the basis.
    """

    def __init__(self, b: Any, p: int, *, factor: bool | None = None) -> None:
        super().__init__(lib.manifold_generalised_grassmann, lib.manifold_generalised_grassmann_operator, b, p, factor)


class SymplecticStiefel(Manifold):
    """2n x 2p matrices with X'JX = J, where each J is [[0, I], [-I, 0]]. Retraction: "cayley"."""

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_symplectic_stiefel, n, p)


class Essential(Manifold):
    """The 3 x 3 essential matrices of two cameras, whose singular values are 1, 1 and 0. Retraction: "svd"."""

    def __init__(self) -> None:
        self._create(lib.manifold_essential)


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


class ComplexOblique(Manifold):
    """Complex n x p matrices whose columns have norm 1. Retractions: those of `Oblique`."""

    def __init__(self, n: int, p: int) -> None:
        self._create(lib.manifold_complex_oblique, n, p)


class UnitPhases(Manifold):
    """Vectors of n complex numbers of modulus 1. Retractions: "polar", "exp"."""

    def __init__(self, n: int) -> None:
        self._create(lib.manifold_unit_phases, n, is_vector=True)

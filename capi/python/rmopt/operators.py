"""Linear operators A, for terms h(A x).

In place of an operator, a NumPy matrix, a SciPy sparse matrix or a SciPy LinearOperator stands for `Matrix(a)`,
which is `a @ x`.
"""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import Array, indices, numbers, reals, refuse_mask, require_callable
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point, layout_of
from rmopt._library import Function, integer, lib
from rmopt._part import array_callback
from rmopt._pickling import Recorded
from rmopt.checks import Check
from rmopt.errors import InvalidArgumentError

#: An `Operator`, or what `Matrix` takes.
OperatorLike: TypeAlias = Any


class Operator(Recorded, ABC):
    """A linear map. It fits itself to its argument, so some methods ask for `like`, any array of that kind."""

    @abstractmethod
    def _fit(self, layout: Layout) -> tuple[Handle, Layout]:
        """The library's operator on arguments of a layout, and the layout of its results."""

    def _parts(self, layout: Layout) -> tuple[Handle, Layout, Layout]:
        """The operator on its own, which the library applies to real arrays unless it is complex itself."""
        handle, output = self._fit(layout)
        if isinstance(layout, ArrayLayout) and output.is_complex and not self._is_complex:
            layout = layout.real()
            handle, output = self._fit(layout)
        return handle, layout, output

    _is_complex = False

    def _layout_like(self, like: Point) -> Layout:
        layout = layout_of(like, "x")
        return ArrayLayout(layout.shape, True) if self._is_complex and isinstance(layout, ArrayLayout) else layout

    def apply(self, x: Point) -> Point:
        """The product A x."""
        whole = self._layout_like(x)
        handle, layout, output = self._parts(whole)

        def product(part: Point) -> Point:
            y = np.empty(lib.operator_output_size(handle, layout.size))
            lib.operator_apply(handle, layout.flatten(part, "x"), layout.size, y, y.size)
            return output.unflatten(y)

        return product(x) if layout is whole else product(np.real(x)) + 1j * product(np.imag(x))

    def apply_adjoint(self, y: Point, like: Point) -> Point:
        """The product A' y."""
        whole = self._layout_like(like)
        handle, layout, output = self._parts(whole)

        def product(part: Point) -> Point:
            x = np.empty(layout.size)
            lib.operator_apply_adjoint(handle, output.flatten(part, "y"), output.size, x, x.size)
            return layout.unflatten(x)

        return product(y) if layout is whole else product(np.real(y)) + 1j * product(np.imag(y))

    def norm(self, like: Point) -> float:
        """The spectral norm that solvers use: the one given or known, or else an estimate from below."""
        handle, layout, _ = self._parts(self._layout_like(like))
        return float(lib.operator_norm(handle, layout.size))

    def check_adjoint(self, like: Point, seed: int = 0) -> Check:
        """Compares y . (A x) with (A' y) . x for random arrays."""
        handle, layout, _ = self._parts(self._layout_like(like))
        passed, error = lib.operator_check_adjoint(handle, layout.size, seed)
        return Check(
            bool(passed), f"the adjoint is {'right' if passed else 'wrong'}: its relative error is {error:.1e}"
        )


def _handle(constructor: Function, *arguments: object) -> Handle:
    return Handle("operator", constructor, *arguments)


def _is_sparse(a: object) -> bool:
    return hasattr(a, "tocsr")


def _is_matrix_free(a: object) -> bool:
    return hasattr(a, "rmatvec")


def _kept_matrix(a: Any) -> Any:
    """A copy of a matrix of any of the three kinds, as far as it can be copied."""
    if not _is_matrix_free(a):
        a = (a if _is_sparse(a) else numbers(a, "the operator", allow_complex=True)).copy()
    if len(a.shape) != 2:
        raise InvalidArgumentError(f"the operator has shape {a.shape}; expected a matrix")
    return a


def _advice_for_a_power(cols: int, layout: ArrayLayout) -> str:
    count = layout.shape[0]
    ways = []
    if cols == count:
        ways.append(f"To combine the copies, use rmopt.operators.Flat(np.kron(a, np.eye({layout.size // count}))).")
    if layout.shape[layout.stacked :][:1] == (cols,) and not layout.is_complex:
        ways.append(f"To multiply each copy, use rmopt.operators.Flat(np.kron(np.eye({layout.size // cols}), a)).")
    return f"a matrix operator acts on one vector or matrix, but x is a point of a Power, of shape {layout.shape}. " + (
        " ".join(ways) or f"rmopt.operators.Flat takes a matrix with {layout.size} columns, for all of its entries."
    )


class Identity(Operator):
    """x itself, which is what a term gets without an operator."""

    def __init__(self) -> None:
        pass

    def _fit(self, layout: Layout) -> tuple[Handle, Layout]:
        return _handle(lib.operator_identity), layout


class Matrix(Operator):
    """x -> a @ x, on a vector or a matrix, for a dense or sparse matrix or a LinearOperator.

    On a complex x, `a` is made dense. On a Grassmann manifold it must be given dense.
    """

    def __init__(self, a: Any) -> None:
        self._a = _kept_matrix(a)
        self._is_complex = np.dtype(self._a.dtype).kind == "c"

    def _fit(self, layout: Layout) -> tuple[Handle, Layout]:
        a = self._a
        rows, cols = a.shape
        if isinstance(layout, ArrayLayout) and layout.stacked:
            raise InvalidArgumentError(_advice_for_a_power(cols, layout))
        if not isinstance(layout, ArrayLayout) or len(layout.shape) > 2 or layout.shape[:1] != (cols,):
            raise InvalidArgumentError(
                f"a @ x does not fit, for a of shape {a.shape} and x of shape {layout.shape}; x must be one vector or "
                f"matrix of {cols} rows, and rmopt.operators.Flat(a) acts on all entries of any point"
            )
        output = ArrayLayout((rows, *layout.shape[1:]), layout.is_complex)
        if self._is_complex and not layout.is_complex:
            raise InvalidArgumentError(f"the operator is complex ({a.dtype}), but x is real (float64)")
        if layout.is_complex or isinstance(a, np.ndarray):
            dense = a @ np.eye(cols) if _is_matrix_free(a) else a
            entries = ArrayLayout(a.shape, self._is_complex).flatten(dense, "the operator")
            constructor = lib.operator_complex_left_multiply if self._is_complex else lib.operator_left_multiply
            return _handle(constructor, entries, rows, cols), output
        if _is_matrix_free(a):
            return Custom(a.dot, a.H.dot, output.shape)._fit(layout)
        # One copy of the matrix for each column of x, down the diagonal.
        a, copies = a.tocoo(), np.arange(math.prod(layout.shape[1:]))[:, None]
        places = (a.row + rows * copies).ravel(), (a.col + cols * copies).ravel()
        values = reals(np.tile(a.data, len(copies)), "the operator", (None,))
        return _handle(lib.operator_sparse_triplets, *places, values, values.size, output.size, layout.size), output


class Flat(Operator):
    """x -> a @ manifold.flatten(x), on any point, for a real dense or sparse matrix or a LinearOperator.

    For a real matrix x that is `a @ x.ravel(order="F")`.
    """

    def __init__(self, a: Any) -> None:
        self._a = _kept_matrix(a)

    def _fit(self, layout: Layout) -> tuple[Handle, Layout]:
        a = self._a
        rows, cols = a.shape
        if cols != layout.size:
            raise InvalidArgumentError(
                f"the operator has shape {a.shape}, but x has shape {layout.shape}; expected {layout.size} columns"
            )
        output = ArrayLayout((rows,))
        if _is_matrix_free(a):
            return Custom(a.matvec, a.rmatvec, output.shape)._fit(ArrayLayout((cols,)))
        if not _is_sparse(a):
            return _handle(lib.operator_dense, reals(a, "the operator", a.shape), rows, cols), output
        a = a.tocsr()
        places = indices(a.indptr, "indptr"), indices(a.indices, "indices")
        values = reals(a.data, "the operator", (None,))
        return _handle(lib.operator_sparse_rows, *places, values, values.size, rows, cols), output


class Selection(Operator):
    """x -> x[index], for any NumPy index: `Selection(rows, cols)`, `Selection(mask)` or `Selection(np.s_[::2])`."""

    def __init__(self, *index: Any) -> None:
        refuse_mask(index, "the index")
        self._index = copy.deepcopy(index[0] if len(index) == 1 else index)

    def _fit(self, layout: Layout) -> tuple[Handle, Layout]:
        if not isinstance(layout, ArrayLayout):
            raise InvalidArgumentError(f"x is a tuple of shapes {layout.shape}; a selection acts on one block of it")
        places: Array = layout.real().unflatten(np.arange(layout.entries, dtype=float))
        try:
            chosen = np.atleast_1d(places[self._index])
        except IndexError as error:
            raise InvalidArgumentError(f"the selection does not fit x of shape {layout.shape}: {error}") from None
        flat = chosen.ravel("F").astype(np.int64)
        return _handle(lib.operator_selection, flat, flat.size), ArrayLayout(chosen.shape, layout.is_complex)


class Custom(Operator):
    """An operator of your own. A solver refuses to start if the adjoint is wrong.

    Args:
        apply: `apply(x)` takes a point to a real array.
        adjoint: `adjoint(y)` takes such an array to one of the shape of a point.
        output_shape: The shape of y.
        norm: The spectral norm or a bound on it. It is estimated if it is 0.
    """

    def __init__(
        self,
        apply: Callable[[Point], ArrayLike],
        adjoint: Callable[[Array], Point],
        output_shape: int | tuple[int, ...],
        norm: float = 0.0,
    ) -> None:
        require_callable(apply=apply, adjoint=adjoint)
        lengths = output_shape if isinstance(output_shape, tuple | list) else (output_shape,)
        self._output = ArrayLayout([integer(length, "a length of output_shape") for length in lengths])
        self._apply, self._adjoint, self._norm = apply, adjoint, norm
        self._fit(self._output)

    def _fit(self, layout: Layout) -> tuple[Handle, Layout]:
        apply = array_callback("operator_fn", "the operator", self._apply, layout, self._output)
        adjoint = array_callback("operator_fn", "the adjoint", self._adjoint, self._output, layout)
        return _handle(lib.operator_custom, apply, adjoint, self._output.size, layout.size, self._norm), self._output

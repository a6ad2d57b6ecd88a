"""A map and its Jacobian from a framework, as the two functions that `rmopt.maps.Map` takes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rmopt._arrays import Array
from rmopt._automatic.derivatives import Derivatives, arrays_of
from rmopt._layout import Layout, Point
from rmopt.errors import InvalidArgumentError

# A dense Jacobian takes a product for each row or for each column. Beyond this many, iterating on products is cheaper.
_MOST_PRODUCTS = 1000


def _point(entries: Array, layout: Layout) -> Point:
    """The inverse of `np.ravel`, factor after factor."""
    if not layout.parts:
        return (entries.astype(complex) if layout.is_complex else entries.real.astype(float)).reshape(layout.shape)
    ends = np.cumsum([part.entries for part in layout.parts])
    return tuple(map(_point, np.split(entries, ends[:-1]), layout.parts))


class _Products:
    """The Jacobian at a point, with the part of SciPy's LinearOperator that a map uses."""

    def __init__(self, derivatives: Derivatives, layout: Layout, x: Point, rows: int) -> None:
        self._derivatives, self._layout, self._x = derivatives, layout, x
        self.shape = rows, layout.entries

    def matvec(self, v: Array) -> Array:
        """Only its real part, which is all that a real map has use for."""
        return np.ravel(self._derivatives.jacobian_product(self._x, _point(v.conj(), self._layout)))

    def rmatvec(self, w: Array) -> Array:
        return np.concatenate(
            [np.ravel(part) for part in arrays_of(self._derivatives.adjoint_product(self._x, w))]
        ).conj()


def _column_groups(pattern: Any) -> Array:
    """A group for each column, such that no two of a group share a row."""
    columns = pattern.tocsc()
    # Bit k of a row's number says that it has an entry in group k.
    taken = [0] * pattern.shape[0]
    groups = np.empty(pattern.shape[1], np.int64)
    for column in range(len(groups)):
        rows = columns.indices[columns.indptr[column] : columns.indptr[column + 1]].tolist()
        barred = 0
        for row in rows:
            barred |= taken[row]
        lowest_free = ~barred & (barred + 1)
        for row in rows:
            taken[row] |= lowest_free
        groups[column] = lowest_free.bit_length() - 1
    return groups


def _on_pattern(sparsity: Any) -> Callable[[_Products], Any]:
    """Gives the sparse matrix, from one product for each group of columns, or two if x is complex."""
    pattern = sparsity.tocsr(copy=True)
    pattern.sum_duplicates()
    groups = _column_groups(pattern)
    places = groups[pattern.indices], np.repeat(np.arange(pattern.shape[0]), np.diff(pattern.indptr))

    def matrix(products: _Products) -> Any:
        if products.shape != pattern.shape:
            raise InvalidArgumentError(f"the sparsity has shape {pattern.shape}; expected {products.shape}")

        def entries(unit: complex) -> Array:
            sums = np.array([products.matvec(unit * (groups == group)) for group in range(groups.max() + 1)])
            return np.asarray(sums[places])

        values = entries(1.0) + 1j * entries(-1j) if products._layout.is_complex else entries(1.0)
        return type(pattern)((values, pattern.indices, pattern.indptr), pattern.shape)

    return matrix


def map_functions(
    framework: str, fun: Callable[..., Any], layout: Layout, args: tuple[object, ...] = (), sparsity: Any = None
) -> tuple[Callable[[Point], Any], Callable[[Point], Any]]:
    """The values and the Jacobian of `fun(x, *args)`: sparse on a SciPy pattern, else dense, or products if large."""
    derivatives = Derivatives(framework, fun, layout, args)
    as_sparse = _on_pattern(sparsity) if hasattr(sparsity, "tocsr") else None
    rows = 0

    def values(x: Point) -> Any:
        nonlocal rows
        result = derivatives.values(x)
        rows = rows or np.size(result)
        return result

    def jacobian(x: Point) -> Any:
        products = _Products(derivatives, layout, x, rows or np.size(values(x)))
        if as_sparse:
            return as_sparse(products)
        return derivatives.jacobian(x) if min(products.shape) <= _MOST_PRODUCTS else products

    return values, jacobian

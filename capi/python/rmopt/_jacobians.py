"""A map and its Jacobian, in SciPy's conventions, as callbacks."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rmopt._arrays import Array, Reals, numbers
from rmopt._callback import Callback
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point
from rmopt._library import lib
from rmopt.errors import ArgumentTypeError, InvalidArgumentError

# A sparse Jacobian of up to this many entries is made dense, which is no slower and needs no fixed pattern.
_SMALL_JACOBIAN = 4096


class PatternError(InvalidArgumentError):
    """A sparse Jacobian has an entry outside its pattern. The attribute `pattern` is a matrix that has room for it."""

    pattern: Any


def _arrays(point: Point) -> list[Array]:
    return [array for part in point for array in _arrays(part)] if isinstance(point, tuple) else [point]


class Columns:
    """Where the columns of a Jacobian, one for each entry of `np.ravel(x)`, lie among the library's doubles."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        parts = _arrays(layout.unflatten(np.arange(layout.size, dtype=float)))
        self.shapes = [part.shape for part in parts]
        places = np.concatenate([part.ravel() for part in parts])
        self.count = len(places)
        self.real = places.real.astype(np.int64)
        #: The imaginary part of such an entry follows its real part.
        self.is_complex = places.imag > 0
        self.is_in_order = np.array_equal(self.real, np.arange(layout.size))

    def to_library(self, array: Array) -> Array:
        """Reorders the last axis, and splits its complex entries."""
        if self.is_in_order:
            return array
        result = np.empty((*array.shape[:-1], self.layout.size))
        result[..., self.real] = array.real
        result[..., self.real[self.is_complex] + 1] = array.imag[..., self.is_complex]
        return result

    def from_library(self, flat: Reals) -> Array:
        """The inverse, for a vector."""
        if not self.layout.is_complex:
            return flat[self.real]
        result = flat[self.real].astype(complex)
        result.imag[self.is_complex] = flat[self.real[self.is_complex] + 1]
        return result


def _is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocsr")


def _places(matrix: Any) -> Array:
    """The position of each entry of a matrix in compressed rows, counted row by row."""
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    places: Array = rows * matrix.shape[1] + matrix.indices
    return places


class BoundMap:
    """A map on the points of one layout. It is called once at x, to learn its shape and the form of its Jacobian.

    Where x is the start of a run that follows at once, `is_start` saves those results for the run's first calls.
    """

    def __init__(
        self,
        fun: Callable[[Point], Any],
        jac: Callable[[Point], Any] | None,
        sparsity: Any,
        layout: Layout,
        x: Point,
        is_start: bool,
    ) -> None:
        self._fun, self._jac, self._layout, self._sparsity = fun, jac, layout, sparsity
        self._columns = Columns(layout)
        self._flat = ArrayLayout((layout.size,))
        start = layout.flatten(x, "x")
        values = self._values(fun(layout.unflatten(start)))
        #: Its values lie in the order of `np.ravel`.
        self.output = ArrayLayout(values.shape, stacked=values.ndim)
        self._shape = (values.size, self._columns.count)
        if jac is not None and not np.isfinite(values).all():
            raise InvalidArgumentError("fun has no finite value at the start; give a start inside its domain")
        self._first = None if jac is None else jac(layout.unflatten(start))
        self._saved = {"fun": (start, values.copy()), "jac": (start, self._first)} if is_start else {}
        self._operator: tuple[Reals, Any] | None = None
        self._latest = dict(self._saved)
        self.jacobian_calls = int(jac is not None)

    @staticmethod
    def _values(result: object) -> Array:
        if isinstance(result, tuple) and any(np.ndim(part) > 0 for part in result):
            raise ArgumentTypeError("fun returned a tuple of arrays; return one, or pass jac=True with a Jacobian")
        values = np.atleast_1d(numbers(result, "the result of fun", allow_complex=True))
        if values.dtype.kind == "c":
            raise ArgumentTypeError("the result of fun is complex; stack its real and imaginary parts")
        if values.size == 0:
            raise InvalidArgumentError("the result of fun is empty")
        return values

    def _call(self, name: str, function: Any, x: int) -> Any:
        point, saved = self._flat.read(x), self._saved.pop(name, None)
        if saved is not None and np.array_equal(saved[0], point):
            return saved[1]
        self._saved = {}
        self.jacobian_calls += name == "jac"
        result = function(self._layout.read(x))
        self._latest[name] = point, result
        return result

    def results_at(self, x: Point) -> tuple[Array, Any]:
        """The values as a vector, and the user's Jacobian or None. Neither is called again at its latest point."""
        point = self._layout.flatten(x, "x")

        def result(name: str, function: Any) -> Any:
            latest = self._latest.get(name, (point[:0], None))
            return latest[1] if np.array_equal(latest[0], point) else self._call(name, function, point.ctypes.data)

        values = self._values(result("fun", self._fun)).astype(float).ravel()
        return values, None if self._jac is None else result("jac", self._jac)

    def handle(self) -> Handle:
        """The library's map."""

        def value(x: int, out: int) -> None:
            # The user's data may have changed since an earlier run.
            if (latest := self._operator) is not None and np.array_equal(latest[0], self._flat.read(x)):
                self._operator = None
            self.output.write(out, self._values(self._call("fun", self._fun, x)), "the result of fun")

        callback, sizes = Callback("map_fn", value), (self.output.size, self._layout.size)
        first: Any = self._first
        self._first = None
        if hasattr(first, "rmatvec"):
            self._require_shape(first.shape, "the result of jac")
            return Handle("map", lib.map_matrix_free, callback, *self._products(), *sizes)
        is_sparse = _is_sparse(first) and math.prod(self._shape) > _SMALL_JACOBIAN
        if is_sparse or (self._jac is None and self._sparsity is not None):
            jacobian, rows, cols = self._sparse(first)
            return Handle("map", lib.map_sparse, callback, jacobian, rows, cols, len(rows), *sizes)
        if self._jac is not None:
            self._matrix(first)
        return Handle("map", lib.map_dense, callback, None if self._jac is None else self._dense(), *sizes)

    def _require_shape(self, shape: tuple[int, ...], name: str) -> None:
        if shape != self._shape:
            raise InvalidArgumentError(
                f"{name} has shape {shape}; expected {self._shape}, a row for each value of fun and a column for each "
                "entry of x"
            )

    def _matrix(self, jacobian: object) -> Array:
        matrix = numbers(jacobian, "the result of jac", allow_complex=self._layout.is_complex)
        if matrix.shape != self._shape and len(self._columns.shapes) == 1:
            rows = [self.output.shape, self._shape[:1], *([()] if self._shape[0] == 1 else [])]
            cols = [self._columns.shapes[0], self._shape[1:], *([()] if self._shape[1] == 1 else [])]
            if any(matrix.shape == (*row, *col) for row in rows for col in cols):
                return matrix.reshape(self._shape)
        matrix = np.atleast_2d(matrix)
        self._require_shape(matrix.shape, "the result of jac")
        return matrix

    def _dense(self) -> Callback:
        target = ArrayLayout((self.output.size, self._layout.size))

        def body(x: int, out: int) -> None:
            matrix = self._matrix(self._call("jac", self._jac, x))
            target.write(out, self._columns.to_library(matrix), "the result of jac")

        return Callback("jacobian_fn", body)

    def _compressed(self, matrix: Any, name: str) -> Any:
        if not _is_sparse(matrix):
            raise ArgumentTypeError(f"{name} is {matrix!r:.80}; expected a sparse matrix, as at the first call")
        self._require_shape(matrix.shape, name)
        return matrix.tocsr()

    def _pattern(self, first: Any) -> Array:
        found = [] if first is None else [_places(self._compressed(first, "the result of jac"))]
        if _is_sparse(self._sparsity):
            found.append(_places(self._compressed(self._sparsity, "the sparsity")))
        elif self._sparsity is not None:
            marks = numbers(self._sparsity, "the sparsity")
            self._require_shape(marks.shape, "the sparsity")
            found.append(np.flatnonzero(marks))
        places = np.concatenate(found)
        return places if np.all(places[1:] > places[:-1]) else np.unique(places)

    def _sparse(self, first: Any) -> tuple[Callback | None, Array, Array]:
        places = self._pattern(first)
        rows, cols = np.divmod(places, self._shape[1])
        starts = np.searchsorted(rows, np.arange(self._shape[0] + 1))
        split = np.flatnonzero(self._columns.is_complex[cols])
        target = ArrayLayout((len(places) + len(split),))

        def body(x: int, out: int) -> None:
            matrix = self._compressed(self._call("jac", self._jac, x), "the result of jac")
            entries = matrix.data
            if not (np.array_equal(matrix.indptr, starts) and np.array_equal(matrix.indices, cols)):
                entries = self._entries_on(places, matrix)
            if len(split):
                entries = np.concatenate([entries.real, entries.imag[split]])
            target.write(out, entries, "the result of jac")

        real = self._columns.real[cols]
        callback = None if self._jac is None else Callback("jacobian_fn", body)
        return callback, np.concatenate([rows, rows[split]]), np.concatenate([real, real[split] + 1])

    def _entries_on(self, places: Array, matrix: Any) -> Array:
        given = _places(matrix)
        positions = np.searchsorted(places, given)
        is_inside = np.append(places, -1)[positions] == given
        outside = given[~is_inside & (matrix.data != 0)]
        if len(outside):
            row, col = divmod(int(outside[0]), self._shape[1])
            error = PatternError(
                f"the result of jac has an entry at ({row}, {col}), where it had none at the first call; store its "
                "zeros too, or give the sparsity"
            )
            union = np.union1d(places, given)
            error.pattern = type(matrix)((np.ones(len(union)), np.divmod(union, self._shape[1])), shape=self._shape)
            raise error
        entries = np.zeros(len(places), np.result_type(matrix.data, float))
        np.add.at(entries, positions[is_inside], matrix.data[is_inside])
        return entries

    def _products(self) -> tuple[Callback, Callback]:
        image = ArrayLayout((self.output.size,))

        def operator_at(x: int) -> Any:
            point, latest = self._flat.read(x), self._operator
            if latest is None or not np.array_equal(latest[0], point):
                latest = self._operator = point, self._call("jac", self._jac, x)
            return latest[1]

        # As in a gradient, a complex column is d/dRe + i d/dIm.
        def product(x: int, v: int, out: int) -> None:
            result = operator_at(x).matvec(self._columns.from_library(self._flat.read(v)).conj())
            image.write(out, np.ravel(result).real, "the product with the Jacobian")

        def adjoint(x: int, w: int, out: int) -> None:
            result = np.ravel(operator_at(x).rmatvec(image.read(w))).conj()
            self._flat.write(out, self._columns.to_library(result), "the product with the Jacobian's transpose")

        return Callback("jacobian_product_fn", product), Callback("jacobian_product_fn", adjoint)

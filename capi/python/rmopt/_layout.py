"""How points in their natural shapes map to the library's flat, column-major arrays of doubles."""

import ctypes
import itertools
import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from rmopt._arrays import Array, Reals, numbers, scalar
from rmopt.errors import InvalidArgumentError

#: An array, or for a product a tuple of points. Tangents and gradients have the shape of their point.
Point: TypeAlias = Any

# One type serves arrays of every length, since NumPy takes only what the shape asks for.
_memory_at: Callable[[int], Any] = (ctypes.c_char * (sys.maxsize // 2)).from_address
_double_at = ctypes.c_double.from_address


def write_scalar(address: int, value: object, name: str) -> float:
    """Stores a callback's number, and returns it."""
    number = _double_at(address).value = value if isinstance(value, float) else scalar(value, name)
    return number


def read_indices(address: int, count: int) -> Array:
    """A copy of the library's integers."""
    return np.ndarray(count, np.int64, _memory_at(address)).copy()


class Layout(ABC):
    """The shape of a point. What it reads is a copy, which a callback may keep or change."""

    #: The number of doubles.
    size: int
    #: A tuple of lengths, or of shapes.
    shape: tuple[Any, ...]
    #: Whether any entry is complex.
    is_complex: bool
    #: The number of entries, where a complex number is one.
    entries: int
    #: The layouts of the parts of a tuple.
    parts: Sequence["Layout"] = ()

    @abstractmethod
    def entry_of_each_double(self) -> Array:
        """The place of each double's entry in `np.ravel(x)`, taken factor after factor."""

    @abstractmethod
    def read(self, address: int) -> Point:
        """A copy of the point at an address."""

    @abstractmethod
    def write(self, address: int, value: Point, name: str) -> None:
        """Checks a point, and stores it at an address."""

    def flatten(self, value: Point, name: str) -> Reals:
        """The flat doubles of a point."""
        flat = np.empty(self.size)
        self.write(flat.ctypes.data, value, name)
        return flat

    def unflatten(self, flat: Reals) -> Point:
        """The point that `size` contiguous doubles stand for."""
        return self.read(flat.ctypes.data)

    def repeated(self, count: int) -> "Layout":
        """The layout of `count` such points, one after the other."""
        return TupleLayout([self] * count)


class ArrayLayout(Layout):
    """One array. It is column-major, except that each of the first `stacked` axes counts whole points."""

    def __init__(self, shape: Sequence[int], is_complex: bool = False, stacked: int = 0) -> None:
        self.shape = tuple(map(int, shape))
        self.is_complex = is_complex
        self.stacked = stacked
        self.entries = math.prod(self.shape)
        self.size = self.entries * (2 if is_complex else 1)
        self._dtype = np.dtype(np.complex128 if is_complex else np.float64)
        self._strides = tuple(
            self._dtype.itemsize * math.prod(self.shape[axis + 1 :] if axis < stacked else self.shape[stacked:axis])
            for axis in range(len(self.shape))
        )

    # A view is never given a name: a traceback would keep it after the library had freed its memory.
    def _view(self, address: int) -> Array:
        return np.ndarray(self.shape, self._dtype, _memory_at(address), 0, self._strides)

    def read(self, address: int) -> Array:
        return self._view(address).copy("K") if self.size else np.empty(self.shape, self._dtype)

    def write(self, address: int, value: Point, name: str) -> None:
        is_ready = type(value) is np.ndarray and value.dtype is self._dtype
        array = value if is_ready else numbers(value, name, allow_complex=self.is_complex)
        if array.shape != self.shape:
            raise InvalidArgumentError(f"{name} has shape {array.shape}; expected {self.shape}")
        if self.size:
            self._view(address)[...] = array

    def entry_of_each_double(self) -> Array:
        places = self.real().flatten(np.arange(self.entries).reshape(self.shape), "places").astype(np.int64)
        return np.repeat(places, 2) if self.is_complex else places

    def repeated(self, count: int) -> Layout:
        return ArrayLayout((count, *self.shape), self.is_complex, self.stacked + 1)

    def real(self) -> "ArrayLayout":
        """The layout with one real number for each entry."""
        return ArrayLayout(self.shape, False, self.stacked)


class TupleLayout(Layout):
    """Several points, one after the other."""

    def __init__(self, parts: Sequence[Layout]) -> None:
        self.size = sum(part.size for part in parts)
        self.shape = tuple(part.shape for part in parts)
        self.is_complex = any(part.is_complex for part in parts)
        self.entries = sum(part.entries for part in parts)
        self.parts = parts
        offsets = itertools.accumulate((8 * part.size for part in parts), initial=0)
        self._parts = list(zip(parts, offsets, strict=False))

    def entry_of_each_double(self) -> Array:
        starts = itertools.accumulate((part.entries for part in self.parts), initial=0)
        return np.concatenate([part.entry_of_each_double() + at for part, at in zip(self.parts, starts, strict=False)])

    def read(self, address: int) -> tuple[Point, ...]:
        return tuple(part.read(address + offset) for part, offset in self._parts)

    def write(self, address: int, value: Point, name: str) -> None:
        if not isinstance(value, tuple | list):
            found = f"one array of shape {value.shape}" if hasattr(value, "shape") else f"{value!r:.80}"
            raise InvalidArgumentError(f"{name} is {found}; expected a tuple of shapes {self.shape}")
        if len(value) != len(self._parts):
            raise InvalidArgumentError(f"{name} has {len(value)} parts; expected {len(self._parts)}: {self.shape}")
        for index, (part, offset) in enumerate(self._parts):
            part.write(address + offset, value[index], f"part {index} of {name}")


def layout_of(value: Point, name: str) -> Layout:
    """The layout of a point that comes with no manifold. A tuple that holds arrays is a point of a product."""
    if isinstance(value, tuple) and any(hasattr(part, "shape") and np.ndim(part) > 0 for part in value):
        return TupleLayout([layout_of(part, name) for part in value])
    array = numbers(value, name, allow_complex=True)
    return ArrayLayout(array.shape, array.dtype.kind == "c")


def snapshot(value: Point, name: str) -> Point:
    """A copy of a point, which later changes to the user's arrays do not reach."""
    layout = layout_of(value, name)
    return layout.unflatten(layout.flatten(value, name))


def spread(value: Point, layout: Layout, name: str) -> Reals:
    """The flat doubles of a point, or of one number in place of each entry."""
    if isinstance(value, tuple) or np.ndim(value) > 0:
        return layout.flatten(value, name)
    if isinstance(layout, ArrayLayout):
        return layout.flatten(np.full(layout.shape, numbers(value, name, allow_complex=True)), name)
    return np.full(layout.size, scalar(value, name))


def bounds(lower: Point, upper: Point, layout: Layout) -> tuple[Reals, Reals, int]:
    """The arguments of a box: its two sides, and their length. A number bounds every double."""
    sides = {"lower": lower, "upper": upper}
    is_number = {name: not isinstance(side, tuple) and np.ndim(side) == 0 for name, side in sides.items()}
    size = 1 if all(is_number.values()) else layout.size
    low, high = (
        np.full(size, scalar(side, name)) if is_number[name] else layout.flatten(side, name)
        for name, side in sides.items()
    )
    return low, high, size

"""Manifolds whose points are arrays of any shape."""

import math

from rmopt._layout import ArrayLayout
from rmopt._library import Function, integer
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold


class AnyShape(Manifold):
    """The library sees the first axis as the rows, and all the others as the columns."""

    def __init__(self, constructor: Function, shape: tuple[int, ...]) -> None:
        lengths = [integer(length, "a length of the shape") for length in shape]
        if any(length < 1 for length in lengths):
            raise InvalidArgumentError(f"the shape is {shape}; every length must be at least 1")
        self._create(constructor, math.prod(lengths[:1]), math.prod(lengths[1:]))
        self._layout = ArrayLayout(lengths, self._layout.is_complex)

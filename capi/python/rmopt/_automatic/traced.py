"""What a framework must offer.

It sees lists of real arrays, the leaves of a point. The frameworks disagree on the gradient at a complex number, so a
complex array is two leaves, and is put together inside the function.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from rmopt._arrays import Array

Leaves: TypeAlias = list[Any]


class Traced(ABC):
    """The derivatives of `function(leaves, *extra)`. They take and give NumPy arrays."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @abstractmethod
    def value(self, x: Leaves, *extra: Any) -> Any:
        """The function itself."""

    def cost(self, x: Leaves, *extra: Any) -> Any:
        """The same, for a function whose gradient is wanted at other points."""
        return self.value(x, *extra)

    @abstractmethod
    def value_and_gradient(self, x: Leaves, *extra: Any) -> tuple[Any, Leaves]:
        """For a function with one value."""

    @abstractmethod
    def hessian(self, x: Leaves) -> Callable[[Leaves], Leaves]:
        """The product v -> H v, for a function with one value."""

    @abstractmethod
    def pushforward(self, x: Leaves) -> Callable[[Leaves], Any]:
        """The product v -> J v."""

    @abstractmethod
    def pullback(self, x: Leaves) -> tuple[Any, Callable[[Array], Leaves]]:
        """The value, and the product w -> J' w for w in its shape."""

    def jacobian(self, x: Leaves) -> Array:
        """A row for each value, and a column for each entry of the leaves, by whichever takes fewer products."""
        value, pull = self.pullback(x)
        ends = np.cumsum([leaf.size for leaf in x])
        if value.size <= ends[-1]:
            rows = (pull(unit.reshape(value.shape)) for unit in np.eye(value.size))
            return np.array([np.concatenate([np.ravel(leaf) for leaf in row]) for row in rows])
        push = self.pushforward(x)
        units = (zip(np.split(unit, ends[:-1]), x, strict=True) for unit in np.eye(ends[-1]))
        return np.array([np.ravel(push([part.reshape(leaf.shape) for part, leaf in unit])) for unit in units]).T

"""Bounds in SciPy's forms, as a set or as a term."""

import dataclasses
import math
from collections.abc import Collection
from typing import Any, Self

import numpy as np

from rmopt._arrays import Reals, numbers, refuse_mask
from rmopt._declarations import WHOLE_POINT
from rmopt._handle import Handle
from rmopt._layout import Layout
from rmopt._library import lib
from rmopt.errors import InvalidArgumentError, UnsupportedError
from rmopt.manifolds.base import Manifold


def _pairs(bounds: Any, layout: Layout) -> Reals:
    refuse_mask(bounds, "bounds")
    pairs = bounds if isinstance(bounds, np.ndarray) else np.array(list(bounds) if np.iterable(bounds) else (), object)
    if pairs.shape not in ((2,), (1, 2), (layout.entries, 2), (*layout.shape, 2)):
        raise InvalidArgumentError(
            f"bounds is {bounds!r:.80}; expected a pair (min, max) for each of the {layout.entries} entries of x, one "
            "pair for all of them, or scipy.optimize.Bounds(lower, upper)"
        )
    if pairs.dtype == object:
        pairs = np.where(np.equal(pairs, np.array(None)), [-math.inf, math.inf], pairs).tolist()
    return np.asarray(numbers(pairs, "bounds"), np.float64)


def _side(side: object, name: str, layout: Layout) -> Reals:
    values = numbers(side, name)
    if values.size != 1 and values.shape not in ((layout.entries,), layout.shape):
        raise InvalidArgumentError(f"{name} has shape {values.shape}; expected {layout.shape} or ({layout.entries},)")
    return np.broadcast_to(values.ravel(), layout.entries).astype(np.float64)[layout.entry_of_each_double()]


@dataclasses.dataclass(frozen=True)
class Bounds:
    """The lower and the upper bound of each double. The bounds of a complex entry hold for both of its parts."""

    lower: Reals
    upper: Reals
    manifold: Manifold
    #: SciPy's keep_feasible: every iterate must be inside.
    must_hold: bool

    @classmethod
    def parse(cls, bounds: Any, manifold: Manifold) -> Self:
        """From pairs (min, max), or from SciPy's `Bounds`."""
        layout = manifold._layout
        if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
            sides = bounds.lb, bounds.ub
        else:
            sides = tuple(np.moveaxis(_pairs(bounds, layout), -1, 0))
        lower, upper = _side(sides[0], "the lower bound", layout), _side(sides[1], "the upper bound", layout)
        return cls(lower, upper, manifold, bool(np.any(getattr(bounds, "keep_feasible", False))))

    def __post_init__(self) -> None:
        is_empty = ~(self.lower <= self.upper) | (self.lower == math.inf) | (self.upper == -math.inf)
        if is_empty.any():
            place = np.argmax(is_empty)
            raise InvalidArgumentError(
                f"the bounds of entry {self.manifold._layout.entry_of_each_double()[place]} are "
                f"({self.lower[place]}, {self.upper[place]}), and no number lies between them"
            )

    def intersection(self, other: "Bounds | None") -> "Bounds":
        """The bounds that hold where both do."""
        if other is None:
            return self
        lower, upper = np.maximum(self.lower, other.lower), np.minimum(self.upper, other.upper)
        return Bounds(lower, upper, self.manifold, self.must_hold or other.must_hold)

    def _boxes(self) -> list[tuple[int, Layout, tuple[Reals, Reals, int]]]:
        """The block, its layout and the arguments of its box, for each factor of a product that has a finite bound."""
        layout = self.manifold._layout
        pieces = [(WHOLE_POINT, layout, slice(None))]
        if layout.parts and self.manifold.block_count > 1:
            pieces = [(block, part, self.manifold.block_slice(block)) for block, part in enumerate(layout.parts)]
        return [
            (block, part, (self.lower[doubles], self.upper[doubles], part.size))
            for block, part, doubles in pieces
            if np.isfinite(self.lower[doubles]).any() or np.isfinite(self.upper[doubles]).any()
        ]

    def add_as_sets(self, problem: Handle, taken: Collection[int | None]) -> bool:
        """Whether they all could be: each on a Euclidean factor that is not among the blocks that have a set."""
        for block, _, box in self._boxes():
            if taken and (block == WHOLE_POINT or block in taken or None in taken):
                return False
            # In a subspace, as of the symmetric matrices, clipping the entries could leave the manifold.
            factor = self.manifold if block == WHOLE_POINT else self.manifold.block(block)
            if factor.dimension < factor.size:
                return False
            try:
                problem.set(lib.problem_set_constraint, block, Handle("constraint", lib.constraint_box, *box))
            except UnsupportedError:
                return False
        return True

    def add_as_terms(self, problem: Handle) -> list[Layout]:
        """Returns the layouts of the new terms."""
        if self.must_hold:
            raise UnsupportedError(
                "keep_feasible needs bounds on Euclidean factors that have no other set, and a method that can keep to "
                "a set together with the other parts; without it, the bounds are met in the limit"
            )
        boxes = self._boxes()
        for block, _, box in boxes:
            problem.set(lib.problem_add_term, block, Handle("term", lib.term_box, *box), None)
        return [layout for _, layout, _ in boxes]

"""Models that are sums of distances on a manifold."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import instance, numbers, reals
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Point
from rmopt._library import lib
from rmopt.errors import InvalidArgumentError
from rmopt.manifolds.base import Manifold, listed_points
from rmopt.problem import Problem


def geodesic_median(
    manifold: Manifold, points: Sequence[Point] | ArrayLike, weights: ArrayLike | None = None
) -> Problem:
    """The weighted mean of distance(x, point) over the points: a centre that outliers do not carry off."""
    flat, size, count = listed_points(manifold, points)
    shares = None if weights is None else reals(weights, "weights", (count,))
    handle = Handle("problem", lib.model_geodesic_median, manifold._geometry, flat, size, count, shares)
    return Problem.__new__(Problem)._adopt(handle, manifold, [manifold._layout])


def _grid_of(manifold: Manifold, data: ArrayLike | Sequence[Point]) -> tuple[Point, tuple[int, ...], ArrayLike]:
    """The data without a mask, the shape of their grid, and which of its points have a masked entry."""
    layout = instance(manifold, Manifold, "manifold")._layout
    if not isinstance(layout, ArrayLayout):
        return data, (len(instance(data, Sequence, "data")),), False  # type: ignore[type-abstract]
    array = numbers(data.data if isinstance(data, np.ma.MaskedArray) else data, "data", allow_complex=True)
    order = array.ndim - len(layout.shape)
    if order < 1 or array.shape[order:] != layout.shape:
        raise InvalidArgumentError(
            f"data has shape {array.shape}; expected the axes of a grid, and then {layout.shape}"
        )
    mask = np.ma.getmaskarray(data) if isinstance(data, np.ma.MaskedArray) else np.zeros(array.shape, bool)
    return array, array.shape[:order], mask.any(axis=tuple(range(order, array.ndim)))


def total_variation(
    manifold: Manifold,
    data: ArrayLike | Sequence[Point],
    variation_weight: float,
    weights: ArrayLike | None = None,
    *,
    power: int = 2,
) -> Problem:
    """Denoising and inpainting of a signal, an image or a volume whose entries lie on a manifold.

    The cost is the sum of weights * distance(x, data) ** power / power over the entries, plus `variation_weight` times
    the distances between neighbours along each axis. The power 2 suits Gaussian noise, and 1 outliers.

    `data` and x have the axes of the grid and then those of a point; where a point is a tuple, they are a list of
    them. `weights` has the shape of the grid. An entry of weight 0, or with a mask, is missing, and may hold anything.
    """
    values, grid, is_masked = _grid_of(manifold, data)
    layout = manifold._layout
    for length in reversed(grid):
        layout = layout.repeated(length)
    shares = np.where(is_masked, 0.0, np.ones(grid) if weights is None else reals(weights, "weights", grid))
    arguments = layout.flatten(values, "data"), manifold.size, np.array(grid[::-1], np.int64), len(grid)
    handle = Handle(
        "problem", lib.model_total_variation, manifold._geometry, *arguments, shares.ravel(), variation_weight, power
    )
    image = Manifold(Handle("manifold", lib.problem_get_manifold, handle), layout)
    image._blocks = [manifold]
    return Problem.__new__(Problem)._adopt(handle, image, [layout, layout])

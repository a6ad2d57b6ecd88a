"""The loss of a problem's residuals, and the covariance of its estimate."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from rmopt import _arrays, losses
from rmopt._arrays import Reals
from rmopt._jacobians import Columns
from rmopt._layout import Point
from rmopt._library import lib
from rmopt.errors import ArgumentTypeError, InvalidArgumentError

if TYPE_CHECKING:
    from rmopt.problem import Problem


def loss_arguments(loss: str | losses.Loss, scale: float = 1.0) -> tuple[str, float, int]:
    """The library's name, scale and group size. A name takes the scale that is given beside it."""
    if isinstance(loss, str):
        return "squared" if loss == "linear" else loss, scale, 1
    if not isinstance(loss, losses.Loss):
        raise ArgumentTypeError(f'loss is {loss!r:.80}; expected a name such as "huber", or one of rmopt.losses')
    if scale != 1:
        raise InvalidArgumentError(f"the loss {loss} has a scale of its own, and {scale} is given beside it")
    return loss._name, loss.scale, loss.group_size


def covariance(
    problem: "Problem", x: Point, indices: ArrayLike | None = None, *, absolute_sigma: bool = False
) -> Reals:
    """The covariance of a least-squares estimate x, or of the entries of `np.ravel(x)` that `indices` lists.

    The variance of the residuals is estimated from them, unless `absolute_sigma` says that it is 1. A complex entry
    gets two rows, for its real and its imaginary part.
    """
    columns = Columns(problem._layout)
    chosen = np.arange(columns.count) if indices is None else _arrays.indices(indices, "indices")
    if chosen.size == 0 or chosen.min() < -columns.count or chosen.max() >= columns.count:
        raise InvalidArgumentError(f"indices is {indices!r:.80}; expected some of the {columns.count} entries of x")
    parts = np.column_stack([np.ones(len(chosen), bool), columns.is_complex[chosen]])
    doubles = (columns.real[chosen, None] + [0, 1])[parts]
    result = np.empty((len(doubles), len(doubles)), order="F")
    flat = problem._layout.flatten(x, "x")
    lib.problem_covariance(problem._handle, flat, flat.size, doubles, len(doubles), not absolute_sigma, result)
    return result

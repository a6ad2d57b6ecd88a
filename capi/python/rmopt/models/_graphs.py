"""Problems on graphs."""

import numpy as np
from numpy.typing import ArrayLike

from rmopt._arrays import Reals, indices, numbers, reals
from rmopt._handle import Handle
from rmopt._library import lib
from rmopt._residuals import loss_arguments
from rmopt.errors import InvalidArgumentError
from rmopt.losses import Loss
from rmopt.manifolds.composite import Power
from rmopt.manifolds.orthogonal import RigidMotions
from rmopt.problem import Problem


def _edge_weights(weights: ArrayLike | None, name: str, count: int) -> Reals | None:
    if weights is None:
        return None
    return reals(np.full(count, weights) if np.ndim(weights) == 0 else weights, name, (count,))


def pose_graph(
    pairs: ArrayLike,
    measurements: ArrayLike,
    rotation_weights: ArrayLike | None = None,
    translation_weights: ArrayLike | None = None,
    *,
    loss: str | Loss = "squared",
    f_scale: float = 1.0,
) -> Problem:
    """Poses [R t] in the plane or in space, from measured motions between them, on `Power(RigidMotions(d), n)`.

    An edge from pose i to pose j costs z = rotation_weight |Rj - Ri R|^2 + translation_weight |tj - ti - Ri t|^2, and f
    is the sum of the z. Its own start is the chordal one. Moving all poses rigidly does not change f, so none is fixed.

    Args:
        pairs: The poses (i, j) of each of m edges. They are numbered from 0, and the edges must connect them all.
        measurements: The motion [R t] of each edge, of shape (m, d, d + 1), with d = 2 or 3.
        rotation_weights: A positive number for each edge, or one for all. By default 1.
        translation_weights: Likewise.
        loss: For false loop closures, a robust loss as for `least_squares`, such as "cauchy". An edge then costs
            scale^2 rho(z / scale^2).
        f_scale: The scale of a loss that is given by name.
    """
    ends, motions = numbers(pairs, "pairs"), numbers(measurements, "measurements")
    if ends.ndim != 2 or ends.shape[1] != 2 or len(ends) == 0:
        raise InvalidArgumentError(f"pairs has shape {ends.shape}; expected (m, 2), with at least one edge")
    count = len(ends)
    if motions.shape not in ((count, 2, 3), (count, 3, 4)):
        raise InvalidArgumentError(
            f"measurements has shape {motions.shape}; expected {(count, 2, 3)} or {(count, 3, 4)}"
        )
    name, scale, group_size = loss_arguments(loss, f_scale)
    if group_size != 1:
        raise InvalidArgumentError(f"the loss has group_size {group_size}; leave it out, since each edge is a group")
    d = motions.shape[1]
    handle = Handle(
        "problem",
        lib.model_pose_graph,
        indices(ends[:, 0], "pairs"),
        indices(ends[:, 1], "pairs"),
        np.asfortranarray(motions.transpose(1, 2, 0), np.float64),
        count,
        d,
        _edge_weights(rotation_weights, "rotation_weights", count),
        _edge_weights(translation_weights, "translation_weights", count),
        name,
        scale,
    )
    return Problem.__new__(Problem)._adopt(handle, Power(RigidMotions(d), int(ends.max()) + 1), [])

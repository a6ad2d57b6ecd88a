"""The cost of residuals: half the sum of scale^2 rho(|r|^2 / scale^2), where r runs over groups of residuals."""

import dataclasses
from typing import ClassVar


@dataclasses.dataclass(frozen=True)
class Loss:
    """What the losses share.

    Attributes:
        scale: The norm of a group beyond which it counts as an outlier.
        group_size: How many consecutive residuals make one measurement, such as the two coordinates of a pixel.
    """

    scale: float = 1.0
    group_size: int = 1
    _name: ClassVar[str] = "squared"


class Squared(Loss):
    """rho(z) = z: plain least squares."""


class Huber(Loss):
    """rho(z) = z up to 1, and 2 sqrt(z) - 1 beyond. An outlier pulls with a constant force."""

    _name = "huber"


class SoftL1(Loss):
    """rho(z) = 2 sqrt(1 + z) - 2, a smooth form of Huber's."""

    _name = "soft_l1"


class Cauchy(Loss):
    """rho(z) = log(1 + z). A far outlier hardly pulls at all, but there may be local minima."""

    _name = "cauchy"


class Arctan(Loss):
    """rho(z) = arctan(z), which bounds the cost of an outlier."""

    _name = "arctan"

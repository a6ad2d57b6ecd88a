"""The outcome of a check of a derivative, a manifold or an adjoint."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """It is true if the check passed, and prints as its verdict."""

    passed: bool
    verdict: str
    #: For a derivative, the slope of the Taylor model's error on log axes: 2 for a right gradient, 3 for a Hessian.
    slope: float | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.verdict

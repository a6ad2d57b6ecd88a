"""Optimisation on Riemannian manifolds.

    result = rmopt.minimize(cost, rmopt.Stiefel(100, 3), jac=gradient)

`minimize` solves a problem in one call. `Problem` describes one, and `Solver` steps and resumes. The manifolds are
here, and the other parts of a problem in `terms`, `operators`, `constraints`, `references` and `mirror_maps`.
`models` has ready-made problems, and `catalogue` lists the algorithms and their options.
"""

from rmopt import catalogue, constraints, errors, losses, maps, mirror_maps, models, operators, references, terms
from rmopt._library import lib as _lib
from rmopt._minimize import minimize
from rmopt.checks import Check
from rmopt.errors import Error, Undefined
from rmopt.manifolds.base import Manifold
from rmopt.manifolds.composite import Power, Product
from rmopt.manifolds.custom import CustomManifold
from rmopt.manifolds.distributed import (
    DistributedEuclidean,
    DistributedGrassmann,
    DistributedSphere,
    DistributedStiefel,
)
from rmopt.manifolds.flat import ComplexEuclidean, Euclidean, FullRank, PositiveOrthant, Symmetric
from rmopt.manifolds.low_rank import FixedRankDense, FixedRankFactored, PSDFixedRank
from rmopt.manifolds.orthogonal import (
    ComplexGrassmann,
    ComplexSphere,
    ComplexStiefel,
    GeneralisedStiefel,
    Grassmann,
    Oblique,
    RigidMotions,
    Rotations,
    Sphere,
    Stiefel,
    UnitPhases,
)
from rmopt.manifolds.positive import SPD, Hyperbolic, Simplex, SPDBuresWasserstein
from rmopt.problem import Problem
from rmopt.result import Result
from rmopt.solver import Solver

__version__: str = _lib.version()

__all__ = [
    "SPD",
    "Check",
    "ComplexEuclidean",
    "ComplexGrassmann",
    "ComplexSphere",
    "ComplexStiefel",
    "CustomManifold",
    "DistributedEuclidean",
    "DistributedGrassmann",
    "DistributedSphere",
    "DistributedStiefel",
    "Error",
    "Euclidean",
    "FixedRankDense",
    "FixedRankFactored",
    "FullRank",
    "GeneralisedStiefel",
    "Grassmann",
    "Hyperbolic",
    "Manifold",
    "Oblique",
    "PSDFixedRank",
    "PositiveOrthant",
    "Power",
    "Problem",
    "Product",
    "Result",
    "RigidMotions",
    "Rotations",
    "SPDBuresWasserstein",
    "Simplex",
    "Solver",
    "Sphere",
    "Stiefel",
    "Symmetric",
    "Undefined",
    "UnitPhases",
    "catalogue",
    "constraints",
    "errors",
    "losses",
    "maps",
    "minimize",
    "mirror_maps",
    "models",
    "operators",
    "references",
    "terms",
]

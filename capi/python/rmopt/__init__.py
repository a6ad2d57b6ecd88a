"""Optimisation on Riemannian manifolds.

    result = rmopt.minimize(cost, rmopt.Stiefel(100, 3), jac=gradient)

`minimize` solves a problem in one call. `Problem` describes one, and `Solver` steps and resumes. The manifolds are
here, and the other parts of a problem in `terms`, `operators`, `constraints`, `references` and `mirror_maps`.
`models` has ready-made problems, and `catalogue` lists the algorithms and their options.
"""

from rmopt import catalogue, constraints, errors, losses, maps, mirror_maps, models, operators, references, terms
from rmopt._least_squares import least_squares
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
from rmopt.manifolds.flat import AffineSubspace, ComplexEuclidean, Euclidean, SkewSymmetric, Symmetric
from rmopt.manifolds.low_rank import (
    ComplexPSDFixedRank,
    FixedRankDense,
    FixedRankFactored,
    FullRank,
    PSDFixedRank,
    TensorTrain,
    Tucker,
)
from rmopt.manifolds.orthogonal import (
    ComplexGrassmann,
    ComplexOblique,
    ComplexSphere,
    ComplexStiefel,
    Essential,
    GeneralisedGrassmann,
    GeneralisedStiefel,
    Grassmann,
    Oblique,
    RigidMotions,
    Rotations,
    Sphere,
    Stiefel,
    SymplecticStiefel,
    UnitPhases,
)
from rmopt.manifolds.positive import (
    HPD,
    SPD,
    Couplings,
    DoublyStochastic,
    Hyperbolic,
    PoincareBall,
    PositiveOrthant,
    Simplex,
    SPDBuresWasserstein,
)
from rmopt.problem import Problem
from rmopt.result import Result
from rmopt.solver import Solver

__version__: str = _lib.version()

__all__ = [
    "HPD",
    "SPD",
    "AffineSubspace",
    "Check",
    "ComplexEuclidean",
    "ComplexGrassmann",
    "ComplexOblique",
    "ComplexPSDFixedRank",
    "ComplexSphere",
    "ComplexStiefel",
    "Couplings",
    "CustomManifold",
    "DistributedEuclidean",
    "DistributedGrassmann",
    "DistributedSphere",
    "DistributedStiefel",
    "DoublyStochastic",
    "Error",
    "Essential",
    "Euclidean",
    "FixedRankDense",
    "FixedRankFactored",
    "FullRank",
    "GeneralisedGrassmann",
    "GeneralisedStiefel",
    "Grassmann",
    "Hyperbolic",
    "Manifold",
    "Oblique",
    "PSDFixedRank",
    "PoincareBall",
    "PositiveOrthant",
    "Power",
    "Problem",
    "Product",
    "Result",
    "RigidMotions",
    "Rotations",
    "SPDBuresWasserstein",
    "Simplex",
    "SkewSymmetric",
    "Solver",
    "Sphere",
    "Stiefel",
    "Symmetric",
    "SymplecticStiefel",
    "TensorTrain",
    "Tucker",
    "Undefined",
    "UnitPhases",
    "catalogue",
    "constraints",
    "errors",
    "least_squares",
    "losses",
    "maps",
    "minimize",
    "mirror_maps",
    "models",
    "operators",
    "references",
    "terms",
]

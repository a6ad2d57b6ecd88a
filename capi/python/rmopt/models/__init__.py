"""Ready-made problems, which run wholly in the library: `rmopt.minimize(rmopt.models.kohn_sham(500, 10))`.

A model copies its data and brings its own start. Terms and constraints can be added to it. Wherever data is a set of
samples, the first axis counts them.
"""

from rmopt.models._blocks import (
    cp_decomposition,
    gaussian_inference,
    optimistic_likelihood,
    robust_pca,
    subspace_tracking,
)
from rmopt.models._distances import geodesic_median, total_variation
from rmopt.models._general import eigenspace, frechet_mean, kohn_sham, procrustes, sparse_pca, sparse_pca_covariance
from rmopt.models._graphs import pose_graph
from rmopt.models._nonnegative import nonnegative_factorisation
from rmopt.models._recovery import poisson_completion, quadratic_sensing, robust_completion

__all__ = [
    "cp_decomposition",
    "eigenspace",
    "frechet_mean",
    "gaussian_inference",
    "geodesic_median",
    "kohn_sham",
    "nonnegative_factorisation",
    "optimistic_likelihood",
    "poisson_completion",
    "pose_graph",
    "procrustes",
    "quadratic_sensing",
    "robust_completion",
    "robust_pca",
    "sparse_pca",
    "sparse_pca_covariance",
    "subspace_tracking",
    "total_variation",
]

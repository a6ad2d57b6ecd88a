"""The wheel's OpenBLAS works at the same time as those of NumPy and SciPy, and the system's is never loaded."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import scipy.linalg

import rmopt

SIZE = 200


def distance_three_ways(seed):
    factor = np.random.default_rng(seed).normal(size=(SIZE, 2 * SIZE))
    matrix = factor @ factor.T
    ours = rmopt.SPD(SIZE).distance(np.eye(SIZE), matrix)
    return [ours, *(np.linalg.norm(np.log(each(matrix))) for each in (np.linalg.eigvalsh, scipy.linalg.eigvalsh))]


with ThreadPoolExecutor(4) as pool:
    distances = np.array(list(pool.map(distance_three_ways, range(16))))
assert np.allclose(distances, distances[:, :1], rtol=1e-12, atol=0)

loaded = set(re.findall(r"/\S*/lib[^/\s]*(?:blas|lapack)\S*", Path("/proc/self/maps").read_text()))
assert {Path(path).parent.name for path in loaded} == {"numpy.libs", "scipy.libs", "rmopt.libs"}, loaded

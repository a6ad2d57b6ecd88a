"""Each algorithm's resident memory after 20 iterations on St(20000, 10), in multiples of the size of a point."""

import ctypes
import mmap
from pathlib import Path

import numpy as np

import rmopt
from problems import orthonormal

# With a fixed M_MMAP_THRESHOLD, glibc gives every large array back at once, so that no solver inherits another's.
ctypes.CDLL(None).mallopt(-3, 1 << 16)


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE


def points_held(problem, algorithm, start):
    before = resident_bytes()
    try:
        solver = rmopt.Solver(problem, algorithm, x0=start)
    except rmopt.errors.UnsupportedError:
        return ""
    for _ in range(20):
        solver.step()
    return f"{(resident_bytes() - before) / start.nbytes:.0f}"


if __name__ == "__main__":
    data, x0 = np.random.default_rng(0).standard_normal((40, 20000)), orthonormal(20000, 10)
    problems = [rmopt.models.sparse_pca(data, 10, weight) for weight in (0, 10)]
    print(f"{'':<36}smooth with l1")
    for name in rmopt.catalogue.algorithms():
        print(f"{name:<36}" + "".join(f"{points_held(problem, name, x0):>6}" for problem in problems), flush=True)

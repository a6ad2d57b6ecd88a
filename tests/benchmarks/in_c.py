"""A case of problems.py solved through the C API, with the objective of race/objectives.c and default options."""

import ctypes
import os
from pathlib import Path

import numpy as np

from problems import SPARSE_WEIGHT

# It links librmopt, and so finds that library's functions too.
library = ctypes.CDLL(str(Path(os.environ["RMOPT_LIBRARY"]).parent / "tests/benchmarks/libbenchmark_race.so"))
library.rmopt_last_error.restype = ctypes.c_char_p


class RaceData(ctypes.Structure):
    _fields_ = [(name, ctypes.c_int) for name in ("n", "p", "samples")] + [
        (name, ctypes.c_void_p) for name in ("data", "work")
    ]


def to_c(value):
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    return {int: ctypes.c_int64, float: ctypes.c_double}.get(type(value), lambda same: same)(value)


def call(name, *arguments):
    if getattr(library, name)(*map(to_c, arguments)) != 0:
        raise RuntimeError(library.rmopt_last_error().decode())


def create(name, *arguments):
    handle = ctypes.c_void_p()
    call(name, *arguments, ctypes.byref(handle))
    return handle


class InC:
    """Calling it solves the case `repeats` times, each with a new solver, and returns the point."""

    def __init__(self, case, repeats=1, *, algorithm="auto", with_hessian=False):
        self.case, self.repeats, self.start = case, repeats, np.asfortranarray(case.start)
        self.algorithm = algorithm.encode()
        n, p = self.start.reshape(len(self.start), -1).shape
        p //= 2 if case.kind == "fixed_rank" else 1
        data = np.zeros(1) if case.data is None else case.data
        self.data = np.asfortranarray(
            np.linalg.cholesky(data).transpose(1, 2, 0) if case.in_c == "spd_spread" else data
        )
        self.work = np.zeros(8 * (n + case.samples) * (p + 1) + 4000)
        self.user = RaceData(n, p, case.samples, to_c(self.data), to_c(self.work))
        shapes = {
            "sphere": ("sphere", n),
            "spd": ("spd", n),
            "sparse": ("stiefel", n, p),
            "fixed_rank": ("fixed_rank_factored", n, n, p),
        }
        name, *sizes = shapes.get(case.kind, (case.kind, n, p))
        self.problem = create("rmopt_problem_create", create("rmopt_manifold_" + name, *sizes))
        call("rmopt_problem_set_objective", self.problem, getattr(library, case.in_c), ctypes.byref(self.user))
        if with_hessian:
            call(
                "rmopt_problem_set_hessian",
                self.problem,
                getattr(library, case.in_c + "_hessian"),
                ctypes.byref(self.user),
            )
        if case.kind == "sparse":
            call("rmopt_problem_add_term", self.problem, -1, create("rmopt_term_l1", SPARSE_WEIGHT), None)
        self.statistics = {}

    def __call__(self):
        task = self.problem, self.algorithm, self.case.tolerance, self.start, self.start.size
        solver = create("solve_repeatedly", *task, ctypes.c_int(self.repeats))
        x, value = np.empty_like(self.start), np.empty(1)
        call("rmopt_solver_get_point", solver, x, x.size)
        for name in ("evaluations", "hessian_products", "seconds", "callback_seconds"):
            call("rmopt_solver_get_statistic", solver, name.encode(), value)
            self.statistics[name] = value[0]
        library.rmopt_solver_destroy(solver)
        return x

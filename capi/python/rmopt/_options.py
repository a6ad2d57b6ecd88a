"""Options by keyword, in Python's types and with SciPy's names for the common ones."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from rmopt import catalogue
from rmopt._handle import Handle
from rmopt._library import integer, lib
from rmopt.errors import ArgumentTypeError, InvalidArgumentError, UnknownNameError

_SCIPY_NAMES = {
    "tol": "tolerance",
    "gtol": "tolerance",
    "maxiter": "max_iterations",
    "maxfev": "max_evaluations",
    "maxfun": "max_evaluations",
    "disp": "verbosity",
    "verbose": "verbosity",
}
# The keywords of SciPy and Pymanopt whose counterparts here have another name, or take something else.
_HINTS = {
    "bounds": "bounds= on rmopt.minimize or rmopt.Problem",
    "constraints": "constraints= on rmopt.minimize or rmopt.Problem",
    "hess": "hessp=, the Hessian times a direction",
    "ftol": "cost_tolerance",
    "xtol": "step_tolerance",
    "x_scale": "nothing in its place: levenberg_marquardt scales by the Jacobian itself",
    "maxcor": "memory",
    "initial_point": "x0",
    "euclidean_gradient": "jac=",
    "euclidean_hessian": "hessp=",
    "riemannian_gradient": "jac= with riemannian_derivatives=True",
    "riemannian_hessian": "hessp= with riemannian_derivatives=True",
    "min_gradient_norm": "tolerance",
    "min_step_size": "step_tolerance",
    "max_time": "max_seconds",
    "max_cost_evaluations": "max_evaluations",
    "log_verbosity": "keep_history or keep_iterates",
}
_SCIPY_METHODS = {
    "lbfgs": ("bfgs", "l-bfgs-b"),
    "conjugate_gradient": ("cg",),
    "trust_region": ("newton-cg", "tnc", "trust-ncg", "trust-krylov", "trust-exact"),
    "augmented_lagrangian": ("slsqp", "trust-constr", "cobyla", "cobyqa"),
    "cma_es": ("nelder-mead", "powell"),
}


def refuse_scipy_method(method: object) -> None:
    """Names the nearest algorithm, where the library could only list them all."""
    for nearest, names in _SCIPY_METHODS.items():
        if isinstance(method, str) and method.lower() in names:
            raise UnknownNameError(
                f'"{method}" is an algorithm of SciPy, and the nearest here is "{nearest}". Without a method, one is '
                "picked that suits the bounds and the constraints"
            )


def merged(*groups: Mapping[str, Any]) -> dict[str, Any]:
    """Options under the library's names. As in SciPy, `gtol` overrides `tol`, and `hess=None` says nothing."""
    has_gtol = any(group.get("gtol") is not None for group in groups)
    options: dict[str, Any] = {}
    for group in groups:
        for given, value in group.items():
            if (given == "tol" and has_gtol) or (given in _HINTS and value is None):
                continue
            name = _SCIPY_NAMES.get(given, given)
            if options.get(name) is None:
                options[name] = value
            elif value is not None:
                raise InvalidArgumentError(f'the option "{name}" is given twice, as {options[name]!r} and {value!r}')
    return options


def _type_of(solver: Handle, algorithm: str, name: str) -> type:
    option = catalogue.options(algorithm).get(name)
    if option is None:
        if name in _HINTS:
            raise UnknownNameError(f'there is no option "{name}"; use {_HINTS[name]}')
        # The library refuses it, and suggests the nearest name.
        lib.solver_get_real(solver, name)
        raise AssertionError(name)
    return option.type


def write(solver: Handle, algorithm: str, name: str, value: Any) -> None:
    """Sets an option. None leaves it as it is, and a count may be written as 1e6 or infinity."""
    # With an option of another algorithm, "auto" may choose anew. If it does not, the library refuses the name.
    if value is not None and name not in catalogue.options(algorithm):
        algorithm = next((each for each in catalogue.algorithms() if name in catalogue.options(each)), algorithm)
    kind = _type_of(solver, algorithm, name)
    if value is None:
        return
    if isinstance(value, str):
        lib.solver_set_string(solver, name, value)
    elif not isinstance(value, int | float | np.integer | np.floating | np.bool_):
        raise ArgumentTypeError(f'the option "{name}" is {value!r:.80}; expected a value of type {kind.__name__}')
    elif kind is int and value == math.inf:
        lib.solver_set_int(solver, name, 2**63 - 1)
    elif kind is int and value % 1 == 0:
        lib.solver_set_int(solver, name, integer(int(value), f'the option "{name}"'))
    else:
        lib.solver_set_real(solver, name, float(value))


def read(solver: Handle, algorithm: str, name: str) -> float | int | str:
    """The value of an option, which is "auto" where the library chooses."""
    name = _SCIPY_NAMES.get(name, name)
    kind = _type_of(solver, algorithm, name)
    getter = lib.solver_get_real if kind is float else lib.solver_get_int if kind is int else lib.solver_get_string
    value: float | int | str = getter(solver, name)
    is_unset = value == -1 if kind is int else isinstance(value, float) and math.isnan(value)
    return "auto" if is_unset and catalogue.options(algorithm)[name].default == "auto" else value

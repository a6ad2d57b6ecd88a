"""What goes into the library's problem only when a solver is made, because it depends on the method."""

import contextlib
from collections.abc import Callable
from typing import TYPE_CHECKING

from rmopt._handle import Handle
from rmopt._layout import Layout
from rmopt._library import lib
from rmopt._part import array_callback
from rmopt.errors import UnsupportedError

if TYPE_CHECKING:
    from rmopt.problem import Problem

# Only these get a framework's Hessian. It would make "auto" pick trust_region, which is slower than lbfgs when a
# product costs as much as a gradient, and JAX would compile it for the stopping test alone.
_NEWTON_METHODS = ("trust_region", "proximal_newton")


def _twin(problem: "Problem", wants_hessian: bool) -> Handle:
    """A second problem in the library, with the same parts and callbacks, to which more can be added."""
    twin = Handle("problem", lib.problem_create, problem._geometry)
    for setter, arguments in problem._handle.changes:
        twin.set(setter, *arguments)
    if wants_hessian and (hessp := _automatic_hessian(problem)):
        twin.set(lib.problem_set_hessian, array_callback("hessian_fn", "hessp", hessp, problem._layout))
    return twin


def use_geometry(problem: "Problem") -> bool:
    """Moves the problem to the geometry that its manifold has deferred, and says whether there was one to move to."""
    if problem._is_model or problem._geometry is problem.manifold._geometry:
        return False
    problem._geometry = problem.manifold._geometry
    problem._handle = _twin(problem, False)
    return True


def _automatic_hessian(problem: "Problem") -> Callable[..., object] | None:
    if problem._derivatives is None or problem._has_own_hessian or not problem.manifold.supports("hessian"):
        return None
    return problem._derivatives.hessian_product


def with_hessian(problem: "Problem") -> Handle:
    """The library's problem, with the framework's Hessian unless the user gave one."""
    return _twin(problem, True) if _automatic_hessian(problem) else problem._handle


def create_solver(problem: "Problem", method: str) -> tuple[Handle, list[Layout]]:
    """The library's solver, and the layouts of the terms that stand for bounds where those cannot be sets."""
    try:
        return _create_solver(problem, method)
    except UnsupportedError:
        if not use_geometry(problem):
            raise
    return _create_solver(problem, method)


def _create_solver(problem: "Problem", method: str) -> tuple[Handle, list[Layout]]:
    bounds, wants_hessian = problem._bounds, method in _NEWTON_METHODS
    if bounds is None:
        handle = with_hessian(problem) if wants_hessian else problem._handle
        return Handle("solver", lib.solver_create, handle, method), []
    if bounds.add_as_sets(twin := _twin(problem, wants_hessian), problem._blocks_with_sets):
        with contextlib.suppress(UnsupportedError):
            return Handle("solver", lib.solver_create, twin, method), []
    layouts = bounds.add_as_terms(twin := _twin(problem, wants_hessian))
    return Handle("solver", lib.solver_create, twin, method), layouts

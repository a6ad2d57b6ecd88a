"""The description of a problem."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from rmopt import _residuals
from rmopt._arrays import Reals, instance, require_callable
from rmopt._assembly import use_geometry, with_hessian
from rmopt._automatic import Derivatives, is_framework
from rmopt._bounds import Bounds
from rmopt._callback import Callback
from rmopt._declarations import WHOLE_POINT
from rmopt._handle import Handle
from rmopt._layout import Layout, Point, write_scalar
from rmopt._library import Function, lib
from rmopt._messages import CONJUGATE_HINT
from rmopt._objective import (
    Cost,
    Evaluation,
    Jacobian,
    as_tuple,
    automatic_evaluation,
    batch_objective,
    evaluation,
    is_by_differences,
    objective,
)
from rmopt._part import array_callback
from rmopt._pickling import Call, Recorded, recorded
from rmopt._scipy_constraints import parse_constraints
from rmopt.checks import Check
from rmopt.constraints import Constraint
from rmopt.errors import ArgumentTypeError, InvalidArgumentError, UnsupportedError
from rmopt.losses import Loss
from rmopt.manifolds.base import Manifold
from rmopt.maps import Map
from rmopt.mirror_maps import MirrorMap
from rmopt.operators import Identity, Matrix, Operator, OperatorLike
from rmopt.references import Reference
from rmopt.terms import Term

_ONLY_EUCLIDEAN = (
    "differences and frameworks give no Riemannian gradient and no distributed one; give jac as a function"
)


def require_manifold(fun: object, manifold: object) -> None:
    """Refuses what is not a manifold, with a hint for those who are used to another order of arguments."""
    if not isinstance(manifold, Manifold):
        hint = "x0 comes third, and rmopt.Euclidean(n) is the manifold of a problem without one"
        if isinstance(fun, Manifold):
            hint = "The cost comes first, then the manifold"
        elif isinstance(manifold, type):
            hint = "Call the class with the sizes"
        raise ArgumentTypeError(f"manifold is {manifold!r:.80}; expected one such as rmopt.Sphere(n). {hint}")


class Problem(Recorded):
    """Minimise f(x) + the sum of h(A x) or h(c(x)), over x in a subset of a manifold.

    The arguments are those of `minimize`. The methods add more, such as parts for one factor of a product, whose
    index is `block`. A solver takes a snapshot of its problem, and does not see later changes.

    A map or a nonlinear constraint is called once when it is added, to learn its shape: at the point `at`, or else at a
    random one.
    """

    def __init__(
        self,
        fun: Cost | None,
        manifold: Manifold,
        *,
        args: object = (),
        jac: Jacobian = None,
        hessp: Callable[..., Point] | None = None,
        preconditioner: Callable[..., Point] | None = None,
        riemannian_derivatives: bool = False,
        sample_count: int | None = None,
        term: Term | Sequence[Term] | None = None,
        operator: OperatorLike | Map = None,
        constraint: Constraint | None = None,
        bounds: Any = None,
        constraints: Any = None,
        at: Point = None,
        reference: Reference | None = None,
        mirror_map: MirrorMap | None = None,
    ) -> None:
        require_manifold(fun, manifold)
        self._adopt(Handle("problem", lib.problem_create, manifold._handle), manifold, [])
        self._is_model = False
        if riemannian_derivatives:
            self.set_riemannian_derivatives(True)
        if sample_count is not None:
            self.set_batch_objective(fun, sample_count, jac=jac, args=args)  # type: ignore[arg-type]  # It checks.
        elif fun is not None or jac is not None:
            self.set_objective(fun, jac=jac, args=args)  # type: ignore[arg-type]  # It checks.
        if hessp is not None:
            self.set_hessian(hessp, args=args)
        if preconditioner is not None:
            self.set_preconditioner(preconditioner, args=args)
        terms = [] if term is None else term if isinstance(term, Sequence) else [term]
        if operator is not None and len(terms) != 1:
            raise InvalidArgumentError(f"operator goes with one term, not with {len(terms)}; see Problem.add_term")
        for each in terms:
            self.add_term(each, operator, at=at)
        if constraints is not None:
            self.add_constraints(constraints, at=at)
        if constraint is not None:
            self.set_constraint(constraint)
        if bounds is not None:
            self.add_bounds(bounds)
        if reference is not None:
            self.set_reference(reference)
        if mirror_map is not None:
            self.set_mirror_map(mirror_map)

    def _adopt(self, handle: Handle, manifold: Manifold, term_layouts: list[Layout]) -> Self:
        self._handle = handle
        self._manifold = manifold
        #: The library's manifold that a problem other than a model is on.
        self._geometry = manifold._handle
        self._layout = manifold._layout
        self._term_layouts = term_layouts
        self._has_python_objective = self._needs_euclidean = self._is_riemannian = False
        self._has_complex_gradient = self._has_own_hessian = False
        self._is_model = True
        self._by_differences: dict[str, bool] = {}
        #: Those of the objective, if a framework gives them.
        self._derivatives: Derivatives | None = None
        self._bounds: Bounds | None = None
        self._blocks_with_sets: set[int | None] = set()
        return self

    def _record(self, calls: tuple[Call, ...]) -> None:
        self._calls, self._recorded_changes = calls, len(self._handle.changes)

    def _recorded_calls(self) -> tuple[Call, ...]:
        return self._calls if self._calls and self._recorded_changes == len(self._handle.changes) else ()

    def __copy__(self) -> Self:
        return self._rebuilt()

    def __repr__(self) -> str:
        return f"<rmopt.Problem on {self._manifold}>"

    @property
    def manifold(self) -> Manifold:
        """Where the points lie."""
        return self._manifold

    def _block(self, block: int | None) -> tuple[int, Manifold]:
        if block is None:
            return WHOLE_POINT, self._manifold
        return block, self._manifold.block(block)

    def _evaluation(
        self, fun: Cost, jac: Jacobian, args: tuple[object, ...], block: tuple[Layout, int] | None = None
    ) -> tuple[Evaluation, Derivatives | None]:
        """The body of a callback, and the derivatives of a framework, which then have `args` built in."""
        is_euclidean = is_framework(jac) or is_by_differences(jac)
        if is_euclidean and (self._is_riemannian or self._manifold._is_distributed):
            raise UnsupportedError(_ONLY_EUCLIDEAN)
        derivatives = Derivatives(jac, fun, self._layout, args) if is_framework(jac) else None
        if derivatives:
            evaluate = automatic_evaluation(derivatives, self._layout, block)
        else:
            evaluate = evaluation(fun, jac, self._layout, block)
        self._needs_euclidean |= is_euclidean
        self._has_complex_gradient |= self._layout.is_complex and not is_euclidean
        return evaluate, derivatives

    @recorded
    def set_objective(self, fun: Cost, *, jac: Jacobian = None, args: object = ()) -> None:
        """Sets f, as `fun(x, *args)`. The objective of a model cannot be replaced."""
        evaluate, derivatives = self._evaluation(fun, jac, as_tuple(args))
        self._handle.set(lib.problem_set_objective, objective(evaluate, () if derivatives else as_tuple(args)))
        self._note_objective("plain", jac)
        self._derivatives = derivatives

    @recorded
    def set_batch_objective(self, fun: Cost, sample_count: int, *, jac: Jacobian = None, args: object = ()) -> None:
        """Sets f as a mean over samples: `fun(x, samples, *args)` is the mean over an array of their indices.

        With `sample_count` 0 the stream is endless, and the indices are random seeds. A plain objective beside it must
        be the same function, and serves for the whole sum.
        """
        evaluate, derivatives = self._evaluation(fun, jac, as_tuple(args))
        callback = batch_objective(evaluate, () if derivatives else as_tuple(args))
        self._handle.set(lib.problem_set_batch_objective, callback, sample_count)
        self._note_objective("batch", jac)

    def _note_objective(self, kind: str, jac: Jacobian) -> None:
        self._has_python_objective = True
        self._by_differences[kind] = is_by_differences(jac)
        # The library has one switch for both. If only one lacks a gradient, its callback takes the differences.
        self._handle.set(lib.problem_set_differences, all(self._by_differences.values()))

    def _linear_map(self, kind: str, name: str, function: Callable[..., Point] | None, args: object) -> Callback | None:
        if function is None:
            return None
        require_callable(**{name: function})
        extra = as_tuple(args)
        return array_callback(kind, name, (lambda x, v: function(x, v, *extra)) if extra else function, self._layout)

    @recorded
    def set_hessian(self, hessp: Callable[..., Point] | None, *, args: object = ()) -> None:
        """Sets `hessp(x, v, *args)`, the Hessian of f at x times v. None removes it."""
        self._handle.set(lib.problem_set_hessian, self._linear_map("hessian_fn", "hessp", hessp, args))
        self._has_own_hessian = hessp is not None

    @recorded
    def set_preconditioner(self, preconditioner: Callable[..., Point] | None, *, args: object = ()) -> None:
        """Sets `preconditioner(x, v, *args)`, a positive definite guess at the inverse Hessian. None removes it."""
        callback = self._linear_map("preconditioner_fn", "preconditioner", preconditioner, args)
        self._handle.set(lib.problem_set_preconditioner, callback)

    @recorded
    def set_riemannian_derivatives(self, riemannian: bool) -> None:
        """Says whether `jac` and `hessp` are Riemannian. By default they are Euclidean."""
        if riemannian and self._needs_euclidean:
            raise UnsupportedError(_ONLY_EUCLIDEAN)
        if riemannian:
            use_geometry(self)
        self._handle.set(lib.problem_set_riemannian_derivatives, bool(riemannian))
        self._is_riemannian = bool(riemannian)

    @recorded
    def add_term(
        self, term: Term, operator: OperatorLike | Map = None, *, block: int | None = None, at: Point = None
    ) -> None:
        """Adds h(A x), or h(c(x)) for a `rmopt.maps.Map`. Both x and `at` are the point or one block of it."""
        index, factor = self._block(block)
        if isinstance(operator, Map):
            function, image = operator._fit(factor, at)
            self._handle.set(lib.problem_add_mapped_term, index, instance(term, Term, "term")._build(image), function)
            self._term_layouts.append(image)
            return
        if inspect.isroutine(operator):
            raise ArgumentTypeError("operator is a function; expected a matrix, or rmopt.maps.Map(function, jac)")
        if not isinstance(operator, Operator):
            operator = Identity() if operator is None else Matrix(operator)
        handle, layout = operator._fit(factor._layout)
        if layout.is_complex and not lib.manifold_shape(factor._handle)[2]:
            raise UnsupportedError(f"a term takes the complex factors of {factor} one at a time; name a block")
        self._handle.set(lib.problem_add_term, index, instance(term, Term, "term")._build(layout), handle)
        self._term_layouts.append(layout)

    @recorded
    def add_residuals(
        self, residuals: Map, loss: str | Loss = "squared", *, block: int | None = None, at: Point = None
    ) -> None:
        """Adds the cost of residuals c(x) to f. Both x and `at` are the point or one block of it."""
        index, factor = self._block(block)
        function = instance(residuals, Map, "residuals")._fit(factor, at)[0]
        self._handle.set(lib.problem_add_residuals, index, function, *_residuals.loss_arguments(loss))
        self._has_python_objective = True

    @recorded
    def add_constraints(self, constraints: Any, *, block: int | None = None, at: Point = None) -> None:
        """Adds equations and inequalities on the point or one block of it, in the forms that `minimize` takes."""
        index, factor = self._block(block)
        terms = parse_constraints(constraints, factor, at)
        # Trying them on an empty problem leaves this one as it was if any is refused.
        for problem in (Handle("problem", lib.problem_create, self._manifold._handle), self._handle) if terms else ():
            for term in terms:
                problem.set(term.add, index, term.box, term.argument)
        self._term_layouts += [term.layout for term in terms]

    @recorded
    def set_constraint(self, constraint: Constraint, *, block: int | None = None) -> None:
        """Keeps the point, or one block of it, in a set. It replaces an earlier set of that block, but not bounds."""
        index, factor = self._block(block)
        if isinstance(constraint, dict | list | tuple) or hasattr(constraint, "lb"):
            raise ArgumentTypeError(
                f"constraint is {constraint!r:.80}; expected one of rmopt.constraints. SciPy's forms go to "
                "constraints= and bounds=, or to Problem.add_constraints and Problem.add_bounds"
            )
        handle = instance(constraint, Constraint, "constraint")._build(factor._layout)
        use_geometry(self)
        self._handle.set(lib.problem_set_constraint, index, handle)
        self._blocks_with_sets.add(block if self._manifold.block_count > 1 else None)

    @recorded
    def add_bounds(self, bounds: Any) -> None:
        """Adds bounds on the entries of x, in the forms that `minimize` takes."""
        parsed = Bounds.parse(bounds, self._manifold).intersection(self._bounds)
        # Placing them on an empty problem refuses now what no solver could take.
        trial = Handle("problem", lib.problem_create, self._manifold._handle)
        if self._is_model or not parsed.add_as_sets(trial, self._blocks_with_sets):
            parsed.add_as_terms(trial)
        if self._is_model:
            # A model cannot be made twice cheaply, and may have sets of its own that a box would replace.
            self._term_layouts += parsed.add_as_terms(self._handle)
        else:
            self._bounds = parsed

    @recorded
    def set_oracle(self, oracle: Callable[[Point, Point], Point] | None, *, block: int | None = None) -> None:
        """Gives the conditional gradient methods a solver of their subproblem. None removes it.

        `oracle(x, gradient)` returns the y that minimises <gradient, log(x, y)> + h(y) over the block's set.
        """
        index, factor = self._block(block)
        self._handle.set(lib.problem_set_oracle, index, array_callback("oracle_fn", "oracle", oracle, factor._layout))

    @recorded
    def set_reference(self, reference: Reference) -> None:
        """Sets the function whose Bregman distance the Bregman and mirror methods use."""
        self._handle.set(lib.problem_set_reference, instance(reference, Reference, "reference")._build(self._layout))

    @recorded
    def set_mirror_map(self, mirror_map: MirrorMap | None) -> None:
        """Sets the map of mirror descent. None removes it."""
        handle = None if mirror_map is None else instance(mirror_map, MirrorMap, "mirror_map")._build(self._layout)
        if handle is not None:
            use_geometry(self)
        self._handle.set(lib.problem_set_mirror_map, handle)

    @recorded
    def set_block_objective(self, fun: Cost | None, *, block: int, jac: Jacobian = None) -> None:
        """Gives "block_mm" a cheaper f for while one block moves. None removes it.

        `fun(x)` gets the whole point, and may leave out what does not depend on the block. The gradient is the block's.
        """
        place = self._manifold.block(block)._layout, self._manifold.block_slice(block).start
        callback = None if fun is None else objective(self._evaluation(fun, jac, (), place)[0])
        self._handle.set(lib.problem_set_block_objective, block, callback)

    @recorded
    def set_block_surrogate(self, name: str, *, block: int | None = None) -> None:
        """Chooses what "block_mm" minimises in place of f, for one block or for all.

        The names are "auto", "prox_linear", "euclidean_proximal", "riemannian_proximal", "linear" and "exact".
        """
        self._handle.set(lib.problem_set_block_surrogate, self._block(block)[0], name)

    @recorded
    def set_block_linear_surrogate(self, surrogate: Callable[[Point], Point], *, block: int) -> None:
        """Gives "block_mm" the surrogate -2 Re tr(R'U) for a block U with orthonormal columns: R is `surrogate(x)`."""
        layout = self._manifold.block(block)._layout
        callback = array_callback("linear_surrogate_fn", "surrogate", surrogate, self._layout, layout)
        self._handle.set(lib.problem_set_block_linear_surrogate, block, callback)

    @recorded
    def set_block_update(self, update: Callable[[Point, float], Point] | None, *, block: int) -> None:
        """Gives "block_mm" a block's next value, `update(x, weight)`, at no higher cost. None removes it."""
        whole, layout, callback = self._layout, self._manifold.block(block)._layout, None
        if update is not None:
            require_callable(update=update)

            def body(x: int, weight: float, updated: int) -> None:
                layout.write(updated, update(whole.read(x), weight), "the result of update")

            callback = Callback("block_update_fn", body)
        self._handle.set(lib.problem_set_block_update, block, callback)

    @recorded
    def set_block_lambda(self, weight: float, decay: float = 1.0, *, block: int | None = None) -> None:
        """Sets the proximal weight of "block_mm" to weight * decay**sweep, for one block or for all."""
        self._handle.set(lib.problem_set_block_lambda, self._block(block)[0], weight, decay)

    @recorded
    def set_block_schedule(self, schedule: Callable[[int], float] | None, *, block: int | None = None) -> None:
        """Sets that weight to `schedule(sweep)`, from sweep 0. None removes the weights."""
        callback = None
        if schedule is not None:
            require_callable(schedule=schedule)

            def body(sweep: int, weight: int) -> None:
                write_scalar(weight, schedule(sweep), "the result of schedule")

            callback = Callback("schedule_fn", body)
        self._handle.set(lib.problem_set_block_schedule, self._block(block)[0], callback)

    def evaluate(self, x: Point) -> tuple[float, Point]:
        """The whole objective at x, and the Euclidean gradient of f."""
        gradient = np.empty(self._layout.size)
        cost = lib.problem_evaluate(self._handle, self._layout.flatten(x, "x"), gradient.size, gradient)
        return cost, self._layout.unflatten(gradient)

    def covariance(self, x: Point, indices: ArrayLike | None = None, *, absolute_sigma: bool = False) -> Reals:
        """The covariance of a least-squares estimate x, or of the entries of `np.ravel(x)` that `indices` lists.

        The variance of the residuals is estimated from them, unless `absolute_sigma` says that it is 1. A complex entry
        gets two rows, for its real and its imaginary part.
        """
        return _residuals.covariance(self, x, indices, absolute_sigma=absolute_sigma)

    def least_eigenvalue(self, x: Point, seed: int = 0) -> tuple[float, Point]:
        """The least eigenvalue of the Riemannian Hessian of f at x, and an eigenvector. At a saddle it is negative."""
        flat, direction = self._layout.flatten(x, "x"), np.empty(self._layout.size)
        value = lib.problem_least_eigenvalue(with_hessian(self), flat, flat.size, seed, direction)
        return value, self._layout.unflatten(direction)

    def _check(self, function: Function, x: Point, seed: int) -> Check:
        flat = None if x is None else self._layout.flatten(x, "x")
        passed, slope, verdict = function(with_hessian(self), flat, self._layout.size, seed)
        if not passed and self._has_complex_gradient and function is lib.problem_check_gradient:
            verdict = verdict.rstrip(".") + CONJUGATE_HINT
        return Check(bool(passed), verdict, slope)

    def check_gradient(self, x: Point = None, seed: int = 0) -> Check:
        """Compares f with its linear model along a random curve from x, or from a random point."""
        return self._check(lib.problem_check_gradient, x, seed)

    def check_hessian(self, x: Point = None, seed: int = 0) -> Check:
        """Compares f with its quadratic model along a random curve from x, or from a random point."""
        return self._check(lib.problem_check_hessian, x, seed)

"""Mirror maps, for "mirror_descent" and "stochastic_mirror_descent". A problem without one gets one that fits."""

from collections.abc import Callable

from rmopt._arrays import instance, require_callable
from rmopt._callback import Callback
from rmopt._layout import ArrayLayout, Layout, Point
from rmopt._library import Function, integer, lib
from rmopt._part import Part
from rmopt.errors import ArgumentTypeError
from rmopt.references import Reference


class MirrorMap(Part):
    """A map from around the iterate to a dual space, where the step is taken."""

    _kind = "mirror_map"


class Potential(MirrorMap):
    """The gradient of a reference: classical mirror descent. It makes the reference that of the problem too."""

    def __init__(self, reference: Reference) -> None:
        like = instance(reference, Reference, "reference")._trial_layout
        super().__init__(lambda layout: (lib.mirror_map_potential, reference._build(layout)), like)


class Logarithm(MirrorMap):
    """The logarithm at x: gradient descent along geodesics."""

    def __init__(self) -> None:
        super().__init__(lambda _: (lib.mirror_map_logarithm,))


class Cayley(MirrorMap):
    """The inverse of the Cayley transform at x: curvilinear descent, on matrices with orthonormal columns."""

    def __init__(self) -> None:
        super().__init__(lambda _: (lib.mirror_map_cayley,))


class Retraction(MirrorMap):
    """The inverse of the manifold's retraction at x: gradient descent along that retraction."""

    def __init__(self) -> None:
        super().__init__(lambda _: (lib.mirror_map_retraction,))


class Custom(MirrorMap):
    """A map phi of your own, centred at the iterate x.

    Args:
        to_dual: `to_dual(x, tangent)` returns phi(x) and the derivative of phi along the tangent.
        to_primal: `to_primal(x, dual_point, dual_step)` returns the point that phi takes to the end of that step, or
            raises `Undefined` to ask for a shorter one.
        dual_shape: The shape of real dual arrays, if they are not like points.
    """

    def __init__(
        self,
        to_dual: Callable[[Point, Point], tuple[Point, Point]],
        to_primal: Callable[[Point, Point, Point], Point],
        dual_shape: tuple[int, ...] | None = None,
    ) -> None:
        require_callable(to_dual=to_dual, to_primal=to_primal)
        own = None
        if dual_shape is not None:
            own = ArrayLayout([integer(length, "a length") for length in instance(dual_shape, tuple, "dual_shape")])

        def recipe(layout: Layout) -> tuple[Function, Callback, Callback, int, int]:
            dual = own or layout

            def there(x: int, tangent: int, dual_point: int, dual_tangent: int) -> None:
                pair = to_dual(layout.read(x), layout.read(tangent))
                if not isinstance(pair, tuple | list) or len(pair) != 2:
                    raise ArgumentTypeError(f"to_dual returned {pair!r:.80}; expected a pair of dual arrays")
                dual.write(dual_point, pair[0], "the dual point")
                dual.write(dual_tangent, pair[1], "the dual tangent")

            def back(x: int, dual_point: int, dual_step: int, y: int) -> None:
                point = to_primal(layout.read(x), dual.read(dual_point), dual.read(dual_step))
                layout.write(y, point, "the result of to_primal")

            callbacks = Callback("to_dual_fn", there), Callback("to_primal_fn", back)
            return lib.mirror_map_custom, *callbacks, layout.size, dual.size

        super().__init__(recipe)

"""What terms, constraints, references and mirror maps share."""

from collections.abc import Callable
from typing import ClassVar

from rmopt._arrays import require_callable
from rmopt._callback import Callback
from rmopt._handle import Handle
from rmopt._layout import ArrayLayout, Layout, Point, layout_of
from rmopt._library import Function
from rmopt._pickling import Recorded

#: Gives a constructor of the library, and its arguments, for points of a layout.
Recipe = Callable[[Layout], tuple[Function, *tuple[object, ...]]]


class Part(Recorded):
    """A part of a problem. It is built anew for each use, so that its arrays and callbacks get the right shapes."""

    _kind: ClassVar[str]

    def __init__(self, recipe: Recipe, *like: Point | Layout) -> None:
        """Builds it once, for the first of `like` with a shape, so that bad arguments are refused at once."""
        self._recipe = recipe
        layouts = (each if isinstance(each, Layout) else layout_of(each, "an array") for each in like)
        self._trial_layout: Layout = next((each for each in layouts if each.shape), ArrayLayout((1, 1)))
        self._build(self._trial_layout)

    def _build(self, layout: Layout) -> Handle:
        return Handle(self._kind, *self._recipe(layout))


def array_callback(
    kind: str, name: str, function: Callable[..., Point] | None, source: Layout, target: Layout | None = None
) -> Callback | None:
    """The callback of a function that takes arrays of the layout `source` to one of `target`, or of the same."""
    if function is None:
        return None
    require_callable(**{name: function})
    read, write, label = source.read, (target or source).write, f"the result of {name}"

    def body(*addresses: int) -> None:
        write(addresses[-1], function(*map(read, addresses[:-1])), label)

    return Callback(kind, body)

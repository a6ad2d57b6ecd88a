"""Derivatives from autograd."""

from collections.abc import Callable
from typing import Any

import autograd.builtins
import autograd.extend
import autograd.tracer
import numpy as np
from autograd.core import make_vjp

from rmopt._arrays import Array
from rmopt._automatic.traced import Leaves, Traced
from rmopt.errors import Undefined

_ONE = np.float64(1)


def _linearise(function: Callable[..., Any], x: Leaves, *extra: Any) -> tuple[Any, Callable[[Any], Leaves]]:
    is_single = len(x) == 1

    def traced(argument: Any) -> Any:
        value = function([argument] if is_single else argument, *extra)
        # Otherwise autograd warns that the value does not depend on x.
        if isinstance(value, float) and not value < np.inf:
            raise Undefined
        return value

    # Tracing a list costs as much as a short function does.
    pull, value = make_vjp(traced, x[0] if is_single else autograd.builtins.list(x))
    return value, (lambda w: [pull(w)]) if is_single else pull


class WithAutograd(Traced):
    """Every product replays a trace that is made once for its point."""

    def value_and_gradient(self, x: Leaves, *extra: Any) -> tuple[Any, Leaves]:
        value, pull = _linearise(self._function, x, *extra)
        return value, pull(_ONE if isinstance(value, float) else autograd.extend.vspace(value).ones())

    def value(self, x: Leaves, *extra: Any) -> Any:
        return self._function(x, *extra)

    def hessian(self, x: Leaves) -> Callable[[Leaves], Leaves]:
        def gradient(leaves: Leaves) -> Any:
            parts = self.value_and_gradient(leaves)[1]
            # A constant gradient, as of a linear cost, would draw the same warning.
            parts = [part if autograd.tracer.isbox(part) else part + 0 * leaves[k] for k, part in enumerate(parts)]
            return parts[0] if len(x) == 1 else autograd.builtins.list(parts)

        pull = _linearise(gradient, x)[1]
        return lambda v: pull(v[0] if len(x) == 1 else v)

    def pullback(self, x: Leaves) -> tuple[Any, Callable[[Array], Leaves]]:
        value, pull = _linearise(self._function, x)
        return np.asarray(value), pull

    def pushforward(self, x: Leaves) -> Callable[[Leaves], Any]:
        # Many operations have no forward mode, so this transposes the pullback, which is linear.
        value, pull = self.pullback(x)
        push: Callable[[Leaves], Any] = make_vjp(lambda w: autograd.builtins.list(pull(w)), 0.0 * value)[0]
        return push

"""Derivatives from PyTorch."""

from collections.abc import Callable
from typing import Any

import numpy as np
import torch

from rmopt._arrays import Array
from rmopt._automatic.traced import Leaves, Traced
from rmopt.errors import ArgumentTypeError, InvalidArgumentError, Undefined


def _recording() -> Any:
    """Leaving inference mode also turns gradients on, for a solve that is called under torch.no_grad."""
    return torch.inference_mode(False)


def _array(tensor: Any) -> Any:
    return tensor.numpy(force=True) if isinstance(tensor, torch.Tensor) else tensor


def _pull(outputs: Leaves, weights: Leaves, inputs: Leaves, *, again: bool = False) -> Leaves:
    """The weights times the Jacobian, with zeros where the outputs do not depend on an input."""
    live = [k for k, output in enumerate(outputs) if output.requires_grad]
    parts = [None] * len(inputs)
    if live:
        ends, seeds = [outputs[k] for k in live], [torch.as_tensor(weights[k]).to(outputs[k]) for k in live]
        parts = torch.autograd.grad(ends, inputs, seeds, retain_graph=True, create_graph=again, allow_unused=True)
    return [torch.zeros_like(leaf) if part is None else part for part, leaf in zip(parts, inputs, strict=True)]


class WithTorch(Traced):
    """Every product replays a graph that is made once for its point."""

    def _graph(self, x: Leaves, *extra: Any) -> tuple[Leaves, Any]:
        inputs = [torch.from_numpy(leaf).requires_grad_() for leaf in x]
        value = self._function(inputs, *extra)
        if isinstance(value, tuple | list):
            raise ArgumentTypeError(f'fun returned {value!r:.80}; with jac="torch", expected one tensor')
        if not getattr(value, "requires_grad", False):
            if not np.all(_array(value) < np.inf):
                raise Undefined
            raise InvalidArgumentError(
                "PyTorch cannot trace what fun returned back to x; compute it with torch operations, and without "
                "item(), float(), detach() or torch.tensor()"
            )
        return inputs, value

    def value(self, x: Leaves, *extra: Any) -> Any:
        # The cost may take derivatives of its own, so gradients stay on.
        with _recording():
            return _array(self._function([torch.from_numpy(leaf).requires_grad_() for leaf in x], *extra))

    def value_and_gradient(self, x: Leaves, *extra: Any) -> tuple[Any, Leaves]:
        with _recording():
            inputs, value = self._graph(x, *extra)
            return _array(value), list(map(_array, _pull([value], [torch.ones_like(value)], inputs)))

    def hessian(self, x: Leaves) -> Callable[[Leaves], Leaves]:
        with _recording():
            inputs, value = self._graph(x)
            gradient = _pull([value], [torch.ones_like(value)], inputs, again=True)
        return lambda v: list(map(_array, _pull(gradient, v, inputs)))

    def pullback(self, x: Leaves) -> tuple[Any, Callable[[Array], Leaves]]:
        with _recording():
            inputs, value = self._graph(x)
        return _array(value), lambda w: list(map(_array, _pull([value], [w], inputs)))

    def pushforward(self, x: Leaves) -> Callable[[Leaves], Any]:
        # Many operations have no forward mode, so this transposes the pullback, which is linear.
        with _recording():
            inputs, value = self._graph(x)
            weights = torch.zeros_like(value, requires_grad=True)
            pulled = _pull([value], [weights], inputs, again=True)
        return lambda v: _array(_pull(pulled, v, [weights])[0])

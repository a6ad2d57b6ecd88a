"""Derivatives from JAX, compiled, and in double precision whatever the user's settings."""

import functools
from collections.abc import Callable
from typing import Any

import jax
import jax.experimental
import jax.numpy as jnp
import numpy as np

from rmopt._arrays import Array
from rmopt._automatic.traced import Leaves, Traced

# It holds for one thread, and only inside the `with`. Older versions have it as an experiment.
_double_precision = (jax if hasattr(jax, "enable_x64") else jax.experimental).enable_x64

# What a function raises when it branches on its argument, or indexes a NumPy array with it.
_NEEDS_VALUES = (
    jax.errors.ConcretizationTypeError,
    jax.errors.NonConcreteBooleanIndexError,
    jax.errors.TracerArrayConversionError,
    jax.errors.TracerIntegerConversionError,
)


def _value(function: Callable[..., Any], x: Leaves, *extra: Any) -> Any:
    return function(x, *extra)


def _value_and_gradient(function: Callable[..., Any], x: Leaves, *extra: Any) -> Any:
    # jax.value_and_grad would refuse a complex cost with advice that does not apply here.
    value, pull = jax.vjp(lambda leaves: function(leaves, *extra), x)
    return value, pull(jax.tree_util.tree_map(jnp.ones_like, value))[0]


def _hessian_product(function: Callable[..., Any], x: Leaves, v: Leaves) -> Any:
    return jax.jvp(lambda leaves: _value_and_gradient(function, leaves)[1], (x,), (v,))[1]


def _push(function: Callable[..., Any], x: Leaves, v: Leaves) -> Any:
    return jax.jvp(function, (x,), (v,))[1]


def _pull(function: Callable[..., Any], x: Leaves, w: Array) -> Any:
    value, pull = jax.vjp(function, x)
    return pull(jnp.asarray(w, value.dtype))[0]


def _jacobian(function: Callable[..., Any], x: Leaves) -> Any:
    rows = function(x).size
    differentiate = jax.jacrev if rows < sum(leaf.size for leaf in x) else jax.jacfwd
    return jnp.concatenate([part.reshape(rows, -1) for part in differentiate(function)(x)], axis=1)


class WithJax(Traced):
    """The function is traced once, and each kind of derivative is compiled at its first use."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._traced_once = jax.jit(function)
        self._compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
        self._can_compile = True

    def _run(self, derivative: Callable[..., Any], *arguments: Any) -> Any:
        with _double_precision(True):
            if self._can_compile:
                if derivative not in self._compiled:
                    self._compiled[derivative] = jax.jit(functools.partial(derivative, self._traced_once))
                try:
                    return jax.tree_util.tree_map(np.asarray, self._compiled[derivative](*arguments))
                except _NEEDS_VALUES:
                    self._can_compile = False
            arrays = jax.tree_util.tree_map(jnp.asarray, arguments)
            return jax.tree_util.tree_map(np.asarray, derivative(self._function, *arrays))

    def cost(self, x: Leaves, *extra: Any) -> Any:
        # A second compilation would cost more than the gradients that it saves.
        return self.value_and_gradient(x, *extra)[0]

    def value(self, x: Leaves, *extra: Any) -> Any:
        return self._run(_value, x, *extra)

    def value_and_gradient(self, x: Leaves, *extra: Any) -> tuple[Any, Leaves]:
        value, gradient = self._run(_value_and_gradient, x, *extra)
        return value, gradient

    def hessian(self, x: Leaves) -> Callable[[Leaves], Leaves]:
        return functools.partial(self._run, _hessian_product, x)

    def pushforward(self, x: Leaves) -> Callable[[Leaves], Any]:
        return functools.partial(self._run, _push, x)

    def pullback(self, x: Leaves) -> tuple[Any, Callable[[Array], Leaves]]:
        return self.value(x), functools.partial(self._run, _pull, x)

    def jacobian(self, x: Leaves) -> Array:
        return np.asarray(self._run(_jacobian, x))

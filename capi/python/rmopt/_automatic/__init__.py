"""Derivatives from autograd, JAX or PyTorch."""

from rmopt._automatic.derivatives import Derivatives, is_framework
from rmopt._automatic.jacobians import map_functions

__all__ = ["Derivatives", "is_framework", "map_functions"]

"""Derivatives from autograd, JAX or PyTorch."""

from rmopt._automatic.derivatives import Derivatives, is_framework

__all__ = ["Derivatives", "is_framework"]

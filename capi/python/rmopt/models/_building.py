"""What the models share: a problem from a constructor of the library, and checks of its data."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from rmopt._arrays import indices, reals
from rmopt._handle import Handle
from rmopt._layout import Layout, TupleLayout
from rmopt._library import Function, lib
from rmopt.manifolds.base import Manifold, matrix_layout
from rmopt.problem import Problem

MATRIX = (None, None)


def model(
    constructor: Function, *arguments: object, vector_block: int | None = None, terms: Sequence[Layout] = ()
) -> Problem:
    problem = Handle("problem", constructor, *arguments)
    handle = Handle("manifold", lib.problem_get_manifold, problem)
    factors = [Handle("manifold", lib.manifold_block, handle, k) for k in range(lib.manifold_block_count(handle))]
    blocks = [Manifold(each, matrix_layout(each, is_vector=k == vector_block)) for k, each in enumerate(factors)]
    manifold = blocks[0]
    if len(blocks) > 1:
        manifold = Manifold(handle, TupleLayout([block._layout for block in blocks]))
        manifold._blocks = blocks
    return Problem.__new__(Problem)._adopt(problem, manifold, list(terms))


def observations(row_indices: ArrayLike, col_indices: ArrayLike, values: ArrayLike, name: str) -> tuple[object, ...]:
    observed = reals(values, name, (None,))
    count = len(observed)
    return indices(row_indices, "row_indices", count), indices(col_indices, "col_indices", count), observed, count

"""Races the CP model against TensorLy's alternating least squares, from one start to a relative error of 1e-6."""

import numpy as np
import tensorly
from tensorly.decomposition import parafac

import rmopt
from timing import interleaved

TARGET = 1e-6


def race(shape, rank):
    random = np.random.default_rng(0)
    planted = [random.standard_normal((size, rank)) for size in shape]
    tensor = tensorly.cp_to_tensor((None, planted))
    # From an unrelated start, alternating least squares may end at a local minimum.
    start = tuple(factor + 2 * random.standard_normal(factor.shape) for factor in planted)
    model = rmopt.models.cp_decomposition(tensor, rank)

    def ours(sweeps):
        return rmopt.Solver(model, "block_mm", x0=start, tolerance=0, max_iterations=sweeps).run().x

    def theirs(sweeps):
        return parafac(tensor, rank, n_iter_max=sweeps, init=(np.ones(rank), [f.copy() for f in start]), tol=0).factors

    def is_fitted(factors):
        return np.linalg.norm(tensorly.cp_to_tensor((None, list(factors))) - tensor) <= TARGET * np.linalg.norm(tensor)

    def fewest_sweeps(solve):
        low, high = 0, 8
        while not is_fitted(solve(high)):
            low, high = high, 2 * high
            if high > 512:
                raise RuntimeError(f"no fit of {shape} in {low} sweeps")
        while high > low + 1:
            middle = (low + high) // 2
            low, high = (low, middle) if is_fitted(solve(middle)) else (middle, high)
        return high

    # Neither side then pays for a stopping test of its own.
    our_sweeps, their_sweeps = fewest_sweeps(ours), fewest_sweeps(theirs)
    contestants = {
        "model": lambda: rmopt.models.cp_decomposition(tensor, rank),
        "rmopt": lambda: ours(our_sweeps),
        "TensorLy": lambda: theirs(their_sweeps),
    }
    making, solving, peer = interleaved(contestants, 9)[0].values()
    print(
        f"{shape}, rank {rank}: rmopt {our_sweeps} sweeps in {1e3 * solving:.4g} ms, TensorLy {their_sweeps} in"
        f" {1e3 * peer:.4g} ms: {peer / solving:.1f}x, or {peer / (making + solving):.1f}x with making the model",
        flush=True,
    )


if __name__ == "__main__":
    race((30, 20, 10), 3)
    race((40, 40, 40, 40), 5)
    race((100, 100, 100), 10)
    race((200, 200, 200), 10)

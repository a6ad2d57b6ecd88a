import numpy as np
import pytest

import rmopt


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("rank", [1, 3])
def test_the_factors_multiply_to_a_planted_product(rank, seed):
    random = np.random.default_rng(seed)
    data = np.maximum(random.normal(size=(30, rank)), 0) @ np.maximum(random.normal(size=(rank, 20)), 0)
    result = rmopt.Solver(rmopt.models.nonnegative_factorisation(data, rank)).run()
    w, h = result.x
    assert result.success
    assert (w.shape, h.shape) == ((30, rank), (rank, 20))
    assert min(w.min(), h.min()) >= 0
    np.testing.assert_allclose(w @ h, data, atol=1e-5)

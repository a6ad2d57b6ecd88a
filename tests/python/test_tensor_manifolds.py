"""Tucker tensors and tensor trains, against the whole tensor where it is small, and by completion where it is not."""

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

import rmopt
from rmopt import errors


def cores_of(x):
    return [x[0], *x[1]] if isinstance(x[1], tuple) else list(x)


def whole(manifold, x):
    tensor, *others = cores_of(x)
    for core in others:
        tensor = np.tensordot(tensor, core, (0, 1) if isinstance(manifold, rmopt.Tucker) else 1)
    return tensor.squeeze()


def jacobian(manifold, flat):
    """Of the whole tensor with respect to the cores. It is linear in each entry, so a unit difference is exact."""
    moved = [whole(manifold, manifold.unflatten(flat + unit)).ravel() for unit in np.eye(flat.size)]
    return np.transpose(moved - whole(manifold, manifold.unflatten(flat)).ravel())


SMALL = [rmopt.Tucker((4, 3, 5, 3), (2, 2, 3, 2)), rmopt.TensorTrain((4, 3, 5, 3), (2, 3, 2))]


@pytest.mark.parametrize("manifold", SMALL, ids=repr)
def test_the_metric_gradient_and_hessian_are_those_of_the_whole_tensor_in_any_gauge(manifold):
    generator = np.random.default_rng(0)
    flat, pull = generator.standard_normal(manifold.size), generator.standard_normal(180)
    x, j = manifold.unflatten(flat), jacobian(manifold, flat)
    v = manifold.random_tangent(x, 1)
    step = 1e-5 * manifold.flatten(v)
    ahead, behind = jacobian(manifold, flat + step), jacobian(manifold, flat - step)

    def tangent_part(derivative, tensor):
        return derivative @ np.linalg.lstsq(derivative, tensor, rcond=1e-9)[0]

    gradient, product = manifold.unflatten(j.T @ pull), manifold.unflatten((ahead - behind).T @ pull / 2e-5)
    assert np.linalg.matrix_rank(j, 1e-8) == manifold.dimension
    assert np.linalg.norm(j @ manifold.flatten(v)) == pytest.approx(1)
    assert j @ manifold.flatten(manifold.gradient(x, gradient)) == pytest.approx(tangent_part(j, pull), abs=1e-10)
    change = (tangent_part(ahead, pull) - tangent_part(behind, pull)) / 2e-5
    assert j @ manifold.flatten(manifold.hessian(x, gradient, product, v)) == pytest.approx(
        tangent_part(j, change), abs=1e-6
    )


@pytest.mark.parametrize("manifold", SMALL, ids=repr)
def test_the_nearest_tensor_matches_alternating_least_squares(manifold):
    planted = manifold.random_point(5)
    target = whole(manifold, planted).ravel() + 0.05 * np.random.default_rng(1).standard_normal(180)

    def misfit(x):
        error = whole(manifold, x).ravel() - target
        return error @ error / 2, manifold.unflatten(jacobian(manifold, manifold.flatten(x)).T @ error)

    flat, ends = manifold.flatten(planted), np.cumsum([0] + [core.size for core in cores_of(planted)])
    for _ in range(20):
        for part in map(slice, ends, ends[1:]):
            flat[part] = np.linalg.lstsq(jacobian(manifold, flat)[:, part], target, rcond=None)[0]
    result = rmopt.minimize(misfit, manifold, jac=True)
    assert result.success, result.message
    assert whole(manifold, result.x) == pytest.approx(whole(manifold, manifold.unflatten(flat)), abs=1e-6)


def test_ranks_that_no_tensor_has_are_refused():
    with pytest.raises(errors.InvalidArgumentError, match=r"ranks\[2\] .* is 5; .* at most 4"):
        rmopt.Tucker((9, 9, 9), (2, 2, 5))
    with pytest.raises(errors.InvalidArgumentError, match=r"ranks\[1\] .* is 3; .* at most 2"):
        rmopt.TensorTrain((2, 9, 9), 3)


@pytest.mark.parametrize("manifold", SMALL, ids=repr)
def test_cores_of_lower_rank_are_refused_and_can_be_mended(manifold):
    flat = manifold.unflatten(np.ones(manifold.size))
    with pytest.raises(errors.NotOnManifoldError, match="lower ranks"):
        manifold.norm(flat, flat)
    mended = manifold.nearest_point(flat)
    assert manifold.infeasibility(mended) == 0
    assert whole(manifold, mended) == pytest.approx(whole(manifold, flat), rel=1e-9)


def scattered(index, rows, length):
    """Adds up the rows that have the same index."""
    return np.stack([np.bincount(index, column, length) for column in rows.T], axis=1)


def tucker_entries(x, places):
    """The entries at these places, and the map from weights on them to the gradient."""
    core, factors = x
    u, v, w = (factor[index] for factor, index in zip(factors, places, strict=True))
    pairs = (u[:, :, None] * v[:, None, :]).reshape(len(u), -1)
    third = pairs @ core.reshape(-1, core.shape[2])

    def pull_back(weights):
        slices = (weights[:, None] * w @ core.reshape(-1, core.shape[2]).T).reshape(-1, *core.shape[:2])
        rows = np.einsum("sab,sb->sa", slices, v), np.einsum("sab,sa->sb", slices, u), weights[:, None] * third
        on_factors = tuple(map(scattered, places, rows, map(len, factors)))
        return (pairs.T @ (weights[:, None] * w)).reshape(core.shape), on_factors

    return np.einsum("sc,sc->s", third, w), pull_back


def train_entries(cores, places):
    slices = [core.transpose(1, 0, 2)[index] for core, index in zip(cores, places, strict=True)]
    lefts = [np.ones((places.shape[1], 1))]
    for matrices in slices:
        lefts.append(np.einsum("sa,sab->sb", lefts[-1], matrices))

    def pull_back(weights):
        gradient, right = [], weights[:, None]
        for k in reversed(range(len(cores))):
            a, n, b = cores[k].shape
            outer = (lefts[k][:, :, None] * right[:, None, :]).reshape(-1, a * b)
            gradient.insert(0, scattered(places[k], outer, n).reshape(n, a, b).transpose(1, 0, 2))
            right = np.einsum("sab,sb->sa", slices[k], right)
        return tuple(gradient)

    return lefts[-1][:, 0], pull_back


def leading_vectors(places, values, mode, n, rank):
    """Of the Gram matrix of an unfolding of the sample. Its diagonal is left out, since sampling inflates it."""
    first, second = np.delete(places, mode, axis=0)
    unfolding = scipy.sparse.csr_matrix((values, (places[mode], first * n + second)), (n, n * n))
    gram = (unfolding @ unfolding.T).toarray()
    np.fill_diagonal(gram, 0)
    return scipy.linalg.eigh(gram, subset_by_index=(n - rank, n - 1))[1]


def spectral_start(kind, places, values, n, rank):
    """From a random start, a fit to so few entries usually ends on spikes that match only some of them."""
    u, v, w = (leading_vectors(places, values, mode, n, rank) for mode in range(3))
    weights = values * n**3 / len(values)
    if kind is rmopt.Tucker:
        return np.einsum("s,sa,sb,sc->abc", weights, u[places[0]], v[places[1]], w[places[2]]), (u, v, w)
    outer = np.einsum("s,sa,sc->sac", weights, u[places[0]], w[places[2]]).reshape(len(values), -1)
    return u[None], scattered(places[1], outer, n).reshape(n, rank, rank).transpose(1, 0, 2), w.T[:, :, None]


@pytest.mark.parametrize(("kind", "entries"), [(rmopt.Tucker, tucker_entries), (rmopt.TensorTrain, train_entries)])
def test_a_tensor_of_a_billion_entries_is_completed_from_a_sparse_sample(kind, entries):
    manifold = kind((1000, 1000, 1000), 2)
    planted = manifold.random_point(7)
    seen, unseen = np.split(np.random.default_rng(2).integers(1000, size=(3, 410_000)), [400_000], axis=1)
    values = entries(planted, seen)[0]

    def misfit(x):
        fitted, pull_back = entries(x, seen)
        return np.sum((fitted - values) ** 2) / 2, pull_back(fitted - values)

    result = rmopt.minimize(misfit, manifold, spectral_start(kind, seen, values, 1000, 2), jac=True, max_iterations=100)
    assert result.success, result.message
    assert entries(result.x, unseen)[0] == pytest.approx(entries(planted, unseen)[0], abs=1e-5)

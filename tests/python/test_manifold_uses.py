"""Each manifold on the problem that people use it for, against an independent answer."""

import itertools

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
import scipy.sparse
import scipy.sparse.linalg

import rmopt
from rmopt import errors


def complex_normal(generator, *shape):
    return generator.standard_normal(shape) + 1j * generator.standard_normal(shape)


def solve(fun, manifold, x0=None, **options):
    result = rmopt.minimize(fun, manifold, x0, jac=True, **options)
    assert result.success, result.message
    return result


def nearest(manifold, a):
    return solve(lambda x: (np.linalg.norm(x - a) ** 2 / 2, x - a), manifold).x


def test_the_mean_of_two_hermitian_matrices_is_their_geometric_mean():
    a, b = (z @ z.conj().T for z in complex_normal(np.random.default_rng(0), 2, 5, 9))
    result = rmopt.minimize(rmopt.models.frechet_mean(rmopt.HPD(5), [a, b]))
    assert result.x == pytest.approx(a @ scipy.linalg.sqrtm(np.linalg.solve(a, b)), abs=1e-8)


def test_tylers_estimate_of_a_radar_covariance_is_the_fixed_point_of_his_iteration():
    generator = np.random.default_rng(1)
    z = complex_normal(generator, 4, 4) @ complex_normal(generator, 4, 60) * generator.exponential(size=60)

    def weighted_scatter(x):
        squares = np.sum(z.conj() * np.linalg.solve(x, z), axis=0).real
        return 4 / 60 * (z / squares) @ z.conj().T, squares

    def likelihood(x):
        scatter, squares = weighted_scatter(x)
        inverse = np.linalg.inv(x)
        return 4 * np.log(squares).mean() + np.linalg.slogdet(x)[1], inverse - inverse @ scatter @ inverse

    expected = np.eye(4)
    for _ in range(300):
        expected = weighted_scatter(expected)[0]
    found = solve(likelihood, rmopt.HPD(4)).x
    assert found / np.trace(found) == pytest.approx(expected / np.trace(expected), abs=1e-6)


def test_the_nearest_quantum_state_of_low_rank_keeps_the_leading_eigenvalues():
    a = complex_normal(np.random.default_rng(2), 8, 8)
    a += a.conj().T
    values, vectors = np.linalg.eigh(a)

    def misfit(y):
        error = y @ y.conj().T - a
        return np.linalg.norm(error) ** 2 / 2, 2 * error @ y

    y = solve(misfit, rmopt.ComplexPSDFixedRank(8, 2)).x
    assert y @ y.conj().T == pytest.approx(vectors[:, -2:] * values[-2:] @ vectors[:, -2:].conj().T, abs=1e-6)


def test_phasecut_on_the_complex_oblique_manifold_retrieves_the_signal():
    generator = np.random.default_rng(3)
    a, signal = complex_normal(generator, 60, 6), complex_normal(generator, 6)
    moduli = abs(a @ signal)
    m = moduli[:, None] * (np.eye(60) - a @ np.linalg.pinv(a)) * moduli
    y = solve(lambda y: (np.vdot(y, y @ m).real, 2 * y @ m), rmopt.ComplexOblique(2, 60)).x
    phases = np.linalg.svd(y)[2][0].conj()
    found = np.linalg.lstsq(a, moduli * phases / abs(phases), rcond=None)[0]
    assert np.outer(found, found.conj()) == pytest.approx(np.outer(signal, signal.conj()), abs=1e-5)


@pytest.mark.parametrize("shape", [(12, 7), (7, 12)])
def test_entropic_transport_matches_sinkhorns_iteration(shape):
    generator = np.random.default_rng(4)
    cost, rows, cols = generator.random(shape), *(generator.dirichlet(np.full(n, 3)) for n in shape)
    expected = np.exp(-cost / 0.1)
    for _ in range(1000):
        expected *= (rows / expected.sum(1))[:, None]
        expected *= cols / expected.sum(0)
    plan = solve(
        lambda x: (np.sum(x * (cost + 0.1 * np.log(x) - 0.1)), cost + 0.1 * np.log(x)), rmopt.Couplings(rows, cols)
    )
    assert plan.x == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("n", [4, 15])
def test_a_linear_cost_on_doubly_stochastic_matrices_leads_to_the_best_matching(n):
    cost = np.random.default_rng(5).random((n, n))
    result = solve(lambda x: (np.sum(cost * x), cost), rmopt.DoublyStochastic(n))
    assert result.x == pytest.approx(np.eye(n)[scipy.optimize.linear_sum_assignment(cost)[1]], abs=1e-6)


@pytest.mark.parametrize("size", [0.02, 1, 100])
def test_the_nearest_doubly_stochastic_matrix_is_beaten_by_no_vertex(size):
    a = size * np.random.default_rng(6).standard_normal((9, 9))
    manifold = rmopt.DoublyStochastic(9)
    x = manifold.nearest_point(a)
    assert manifold.infeasibility(x) < 1e-14
    assert np.sum((x - a) * x) - (x - a)[scipy.optimize.linear_sum_assignment(x - a)].sum() < 1e-11 * (1 + size) ** 2
    assert nearest(manifold, a) == pytest.approx(x, abs=1e-6)


def test_a_transport_plan_of_least_cost_matches_linear_programming():
    generator = np.random.default_rng(15)
    cost, rows, cols = generator.random((9, 6)), generator.dirichlet(np.ones(9)), generator.dirichlet(np.ones(6))
    sums = np.vstack([np.kron(np.eye(9), np.ones(6)), np.kron(np.ones(9), np.eye(6))])
    expected = scipy.optimize.linprog(cost.ravel(), A_eq=sums, b_eq=[*rows, *cols]).x.reshape(9, 6)
    assert solve(lambda x: (np.sum(cost * x), cost), rmopt.Couplings(rows, cols)).x == pytest.approx(expected, abs=1e-8)


def test_marginals_that_fit_no_positive_matrix_are_refused():
    with pytest.raises(errors.InvalidArgumentError, match="add up to 3 and col_sums to 4"):
        rmopt.Couplings([1, 2], [2, 2])
    with pytest.raises(errors.InvalidArgumentError, match=r"col_sums\[1\] is 0"):
        rmopt.Couplings([1, 2], [3, 0])


def band(n, diagonal, beside):
    return scipy.sparse.diags(
        [np.full(n - 1, beside), diagonal + np.zeros(n), np.full(n - 1, beside)], [-1, 0, 1]
    ).tocsr()


@pytest.mark.parametrize("kind", [rmopt.GeneralisedStiefel, rmopt.GeneralisedGrassmann])
@pytest.mark.parametrize(
    ("n", "form"),
    [(40, scipy.sparse.csr_matrix.toarray), (40, scipy.sparse.linalg.aslinearoperator), (20000, lambda b: b)],
)
def test_a_generalised_eigenspace_is_found_from_any_form_of_b(kind, n, form):
    a, b = band(n, np.minimum(np.arange(1.0, n + 1), 10), -0.2), band(n, 4 / 6, 1 / 6)
    result = solve(lambda x: (np.sum(x * (a @ x)), 2 * (a @ x)), kind(form(b), 3))
    assert result.x.T @ (b @ result.x) == pytest.approx(np.eye(3), abs=1e-13)
    assert result.fun == pytest.approx(scipy.sparse.linalg.eigsh(a, 3, b, sigma=0, v0=np.ones(n))[0].sum(), rel=1e-10)


@pytest.fixture
def deferred(monkeypatch):
    """A manifold with a sparse B that counts as large, the same with a dense B, and the calls that have factored B."""
    module, factored = rmopt.manifolds.orthogonal, []
    factor = module._factored_late
    monkeypatch.setattr(module, "_LARGEST_FACTORED", 10)
    monkeypatch.setattr(module, "_factored_late", lambda *arguments: factored.append(1) or factor(*arguments))
    b = band(12, np.arange(1.0, 13), 0.3)
    manifolds = rmopt.GeneralisedStiefel(b, 2), rmopt.GeneralisedStiefel(b.toarray(), 2)
    b.data[:] = 0
    return *manifolds, factored


@pytest.mark.parametrize(
    "build",
    [
        lambda each: each,
        lambda each: each.with_retraction("polar"),
        lambda each: each.with_retraction("cayley"),
        lambda each: rmopt.Power(each, 2),
        lambda each: rmopt.Product(rmopt.Sphere(3), each),
        lambda each: rmopt.Product(rmopt.Sphere(3), each).block(1),
    ],
)
def test_a_large_sparse_b_gives_the_geometry_of_a_dense_one(deferred, build):
    late, dense = map(build, deferred[:2])
    x = dense.random_point(1)
    v = dense.unflatten(0.3 * dense.flatten(dense.random_tangent(x, 2)))
    y = dense.exp(x, v)
    assert late.norm(x, v) == pytest.approx(0.3)
    assert late.distance(x, y) == pytest.approx(0.3)
    assert late.supports("log")
    assert late.flatten(late.log(x, y)) == pytest.approx(dense.flatten(v), abs=1e-9)
    for name in ("exp", "retract", "gradient"):
        assert late.flatten(getattr(late, name)(x, v)) == pytest.approx(dense.flatten(getattr(dense, name)(x, v)))
    assert deferred[2] == [1]


def test_a_large_sparse_b_is_factored_only_for_a_problem_that_needs_its_metric(deferred):
    late, dense, factored = deferred
    a = band(12, np.arange(12.0, 0, -1), -0.2)

    def cost(x):
        return np.sum(x * (a @ x)), 2 * (a @ x)

    start = late.nearest_point(late.random_point(1))
    least = solve(cost, dense, start).fun
    assert solve(cost, late.with_retraction("polar"), start).fun == pytest.approx(least)
    assert not factored

    def riemannian(x):
        return cost(x)[0], dense.gradient(x, cost(x)[1])

    assert rmopt.Problem(riemannian, late, jac=True, riemannian_derivatives=True).check_gradient()
    for parts in (
        {"constraint": rmopt.constraints.Ball(start, 0.2)},
        {"method": "mirror_descent", "mirror_map": rmopt.mirror_maps.Logarithm()},
        {"method": "accelerated_conditional_gradient", "term": rmopt.terms.L1(0.1)},
    ):
        first, second = (
            rmopt.minimize(cost, each, start, jac=True, max_iterations=3, **parts) for each in (late, dense)
        )
        assert first.fun == pytest.approx(second.fun)
    assert rmopt.minimize(rmopt.models.frechet_mean(late, [start])).x == pytest.approx(start)


def test_an_operator_that_is_no_inner_product_is_refused():
    with pytest.raises(errors.InvalidArgumentError, match="not symmetric"):
        rmopt.GeneralisedStiefel(np.triu(np.ones((5, 5))), 2, factor=False)
    with pytest.raises(errors.InvalidArgumentError, match="not positive definite"):
        rmopt.GeneralisedGrassmann(-np.eye(5), 2, factor=False)


def test_the_best_skew_generator_of_a_flow_solves_a_lyapunov_equation():
    x, y = np.random.default_rng(7).standard_normal((2, 5, 20))
    found = solve(lambda w: (np.sum((w @ x - y) ** 2) / 2, (w @ x - y) @ x.T), rmopt.SkewSymmetric(5)).x
    assert found == pytest.approx(scipy.linalg.solve_continuous_lyapunov(x @ x.T, y @ x.T - x @ y.T), abs=1e-6)


def test_a_portfolio_of_least_variance_keeps_its_equations_whatever_their_units():
    generator = np.random.default_rng(8)
    covariance, returns = np.cov(generator.standard_normal((8, 40))), generator.random(8)
    a, b = np.array([np.ones(8), returns]), np.array([1, 0.6])
    manifold = rmopt.AffineSubspace([a[0], 1e-20 * a[1], a[0] + a[1]], [b[0], 1e-20 * b[1], b.sum()])
    found = solve(lambda x: (x @ covariance @ x, 2 * covariance @ x), manifold).x
    directions = np.linalg.solve(covariance, a.T)
    assert found == pytest.approx(directions @ np.linalg.solve(a @ directions, b), abs=1e-6)
    assert a @ found == pytest.approx(b, abs=1e-14)
    with pytest.raises(errors.InvalidArgumentError, match="no solution: a has 3 rows and rank 2"):
        rmopt.AffineSubspace([a[0], a[1], a[0] + a[1]], [1, 1, 1])


def to_hyperboloid(x):
    return np.append(1 + x @ x, 2 * x) / (1 - x @ x)


def test_the_poincare_ball_has_the_distances_and_means_of_the_hyperboloid():
    points = np.random.default_rng(9).standard_normal((6, 3))
    points *= np.array([[0.1, 0.5, 0.9, 0.99, 0.999, 0.9999]]).T / np.linalg.norm(points, axis=1, keepdims=True)
    ball, sheet, images = rmopt.PoincareBall(3), rmopt.Hyperbolic(4), list(map(to_hyperboloid, points))
    assert ball.distance(points[4], points[5]) == pytest.approx(sheet.distance(images[4], images[5]), abs=1e-10)
    mean = rmopt.minimize(rmopt.models.frechet_mean(ball, points)).x
    assert sheet.distance(to_hyperboloid(mean), rmopt.minimize(rmopt.models.frechet_mean(sheet, images)).x) < 1e-6


def test_a_star_embeds_in_the_poincare_ball_with_the_closed_form_distortion():
    # Three leaves at distance 4 from a centre. By symmetry they lie at one radius, a third of a turn apart.
    ball, pairs = rmopt.PoincareBall(2), list(itertools.combinations(range(4), 2))

    def stress(x):
        cost, gradient = 0, np.zeros_like(x)
        for i, j in pairs:
            length = ball.distance(x[i], x[j])
            error = length - (4 if i == 0 else 8)
            cost += error**2 / 2
            gradient[i] -= error / length * ball.log(x[i], x[j])
            gradient[j] -= error / length * ball.log(x[j], x[i])
        return cost, gradient

    def of_radius(r):
        return 1.5 * ((r - 4) ** 2 + (2 * np.arcsinh(np.sinh(r) * np.sin(np.pi / 3)) - 8) ** 2)

    start = np.array([[0, 0], [0.3, 0.1], [-0.2, 0.4], [0, -0.1]])
    result = solve(stress, rmopt.Power(ball, 4), start, riemannian_derivatives=True)
    assert result.fun == pytest.approx(scipy.optimize.minimize_scalar(of_radius, (3, 5)).fun, rel=1e-7)


def test_the_essential_matrix_of_two_views_comes_from_their_matches():
    generator = np.random.default_rng(10)
    rotation, shift = scipy.linalg.expm(np.cross(np.eye(3), [0.1, -0.3, 0.2])), np.array([0.6, 0, 0.8])
    first = generator.standard_normal((40, 3))
    second = first @ rotation.T + shift
    expected = np.cross(np.eye(3), shift) @ rotation

    def epipolar(e):
        errors = np.sum(second * (first @ e.T), axis=1)
        return errors @ errors / 2, (second.T * errors) @ first

    start = rmopt.Essential().nearest_point(expected + 0.2 * generator.standard_normal((3, 3)))
    assert solve(epipolar, rmopt.Essential(), start).x == pytest.approx(expected, abs=1e-6)


def poisson(n):
    return np.kron([[0, 1], [-1, 0]], np.eye(n))


def test_the_least_trace_on_symplectic_frames_gives_the_symplectic_eigenvalues():
    a = np.cov(np.random.default_rng(11).standard_normal((16, 40)))
    result = solve(lambda x: (np.sum(x * (a @ x)), 2 * a @ x), rmopt.SymplecticStiefel(8, 3))
    assert result.x.T @ poisson(8) @ result.x == pytest.approx(poisson(3), abs=1e-13)
    assert result.fun == pytest.approx(np.sort(abs(np.linalg.eigvals(poisson(8) @ a)))[:6].sum(), rel=1e-10)


def test_the_nearest_symplectic_frame_matches_sequential_quadratic_programming():
    manifold = rmopt.SymplecticStiefel(3, 2)
    start = manifold.random_point(1)
    a = start + 0.3 * np.random.default_rng(12).standard_normal((6, 4))

    def equations(x):
        return (x.reshape(6, 4).T @ poisson(3) @ x.reshape(6, 4) - poisson(2))[np.triu_indices(4, 1)]

    expected = scipy.optimize.minimize(
        lambda x: (np.sum((x - a.ravel()) ** 2) / 2, x - a.ravel()),
        start.ravel(),
        jac=True,
        constraints={"type": "eq", "fun": equations},
        tol=1e-15,
    ).x.reshape(6, 4)
    assert manifold.nearest_point(a) == pytest.approx(expected, abs=1e-6)
    assert nearest(manifold, a) == pytest.approx(expected, abs=1e-6)


def test_nearest_points_match_their_closed_forms():
    generator = np.random.default_rng(13)
    a, z = generator.standard_normal((3, 3)), complex_normal(generator, 3, 3)
    u, _, vt = np.linalg.svd(a)
    definite = z @ z.conj().T + np.eye(3)
    for manifold, array, expected in [
        (rmopt.SkewSymmetric(3), a, (a - a.T) / 2),
        (rmopt.AffineSubspace(np.ones(3), 1), a[0], a[0] + (1 - a[0].sum()) / 3),
        (rmopt.ComplexOblique(3, 3), z, z / np.linalg.norm(z, axis=0)),
        (rmopt.Essential(), a, u[:, :2] @ vt[:2]),
        (rmopt.HPD(3), definite + z - z.conj().T, definite),
        (rmopt.PoincareBall(3), np.array([0.6, 0.7, -0.3]), np.array([0.6, 0.7, -0.3])),
    ]:
        assert nearest(manifold, array) == pytest.approx(expected, abs=1e-6), manifold
        assert manifold.nearest_point(array) == pytest.approx(expected, abs=1e-14), manifold


@pytest.mark.parametrize(
    ("dtype", "kind"), [(np.float64, rmopt.SPD), (np.float64, rmopt.SPDBuresWasserstein), (np.complex128, rmopt.HPD)]
)
def test_a_singular_covariance_is_refused_with_its_rank_however_it_was_rounded(dtype, kind):
    generator = np.random.default_rng(14)
    for _ in range(40):
        signals = generator.standard_normal((6, 100))
        covariance = np.cov((signals - signals.mean(0)) * np.logspace(-6, 2, 6)[:, None]).astype(dtype)
        with pytest.raises(errors.NotOnManifoldError, match=r"points\[1\].* of rank 5 .* multiple of the identity"):
            rmopt.models.frechet_mean(kind(6), [np.eye(6), covariance])


def test_an_indefinite_matrix_is_not_called_singular():
    with pytest.raises(errors.NotOnManifoldError, match="1 of its 2 eigenvalues are negative"):
        rmopt.SPD(2).distance(np.eye(2), [[1, 2], [2, 1]])

"""Points have their natural shapes on every manifold."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.linalg

import quadratic
import rmopt
from rmopt import errors

B = np.diag([1.0, 2, 3, 4])


def orthonormal(x, b=None):
    return np.allclose(x.conj().T @ (x if b is None else b @ x), np.eye(x.shape[1]))


def unit(x, axis=None):
    return np.allclose(np.linalg.norm(x, axis=axis), 1)


def definite(x):
    return np.array_equal(x, x.conj().T) and np.linalg.eigvalsh(x)[0] > 0


CASES = [
    (rmopt.Euclidean(2, 3, 4), (2, 3, 4), 24, np.isrealobj),
    (rmopt.Euclidean(), (), 1, np.isrealobj),
    (rmopt.ComplexEuclidean(2, 3), (2, 3), 12, np.iscomplexobj),
    (rmopt.PositiveOrthant(3), (3,), 3, lambda x: np.all(x > 0)),
    (rmopt.Symmetric(3), (3, 3), 6, lambda x: np.array_equal(x, x.T)),
    (rmopt.FullRank(4, 2), (4, 2), 8, lambda x: np.linalg.matrix_rank(x) == 2),
    (rmopt.Sphere(4), (4,), 3, unit),
    (rmopt.Stiefel(4, 2), (4, 2), 5, orthonormal),
    (rmopt.Stiefel(4, 1).with_retraction("polar"), (4, 1), 3, orthonormal),
    (rmopt.Grassmann(4, 2), (4, 2), 4, orthonormal),
    (rmopt.Oblique(4, 2), (4, 2), 6, lambda x: unit(x, 0)),
    (rmopt.Rotations(3), (3, 3), 3, lambda x: orthonormal(x) and np.linalg.det(x) > 0),
    (rmopt.RigidMotions(3), (3, 4), 6, lambda x: orthonormal(x[:, :3])),
    (rmopt.GeneralisedStiefel(B, 2), (4, 2), 5, lambda x: orthonormal(x, B)),
    (rmopt.ComplexSphere(4), (4,), 7, unit),
    (rmopt.ComplexStiefel(4, 2), (4, 2), 12, orthonormal),
    (rmopt.ComplexGrassmann(4, 2), (4, 2), 8, orthonormal),
    (rmopt.UnitPhases(4), (4,), 4, lambda x: np.allclose(abs(x), 1)),
    (rmopt.SPD(3), (3, 3), 6, definite),
    (rmopt.SPDBuresWasserstein(3), (3, 3), 6, definite),
    (rmopt.Simplex(4), (4,), 3, lambda x: np.isclose(x.sum(), 1)),
    (rmopt.Hyperbolic(4), (4,), 3, lambda x: np.isclose(x[0] ** 2 - x[1:] @ x[1:], 1)),
    (rmopt.FixedRankDense(4, 3, 2), (4, 3), 10, lambda x: np.linalg.matrix_rank(x) == 2),
    (rmopt.FixedRankFactored(4, 3, 2), ((4, 2), (3, 2)), 10, lambda x: np.linalg.matrix_rank(x[0] @ x[1].T) == 2),
    (rmopt.PSDFixedRank(4, 2), (4, 2), 7, lambda x: np.linalg.matrix_rank(x) == 2),
    (rmopt.SkewSymmetric(3), (3, 3), 3, lambda x: np.array_equal(x, -x.T)),
    (rmopt.AffineSubspace([[1, 2, 3]], [4]), (3,), 2, lambda x: np.isclose(x @ [1, 2, 3], 4)),
    (rmopt.AffineSubspace([np.eye(2, 3, 1)], 4), (2, 3), 5, lambda x: np.isclose(np.trace(x, 1), 4)),
    (rmopt.GeneralisedGrassmann(B, 2), (4, 2), 4, lambda x: orthonormal(x, B)),
    (rmopt.GeneralisedStiefel(B, 2, factor=False), (4, 2), 5, lambda x: orthonormal(x, B)),
    (rmopt.SymplecticStiefel(2, 1), (4, 2), 7, lambda x: np.isclose(x[:2, 0] @ x[2:, 1] - x[2:, 0] @ x[:2, 1], 1)),
    (rmopt.Essential(), (3, 3), 5, lambda x: np.allclose(scipy.linalg.svdvals(x), [1, 1, 0])),
    (rmopt.ComplexOblique(4, 2), (4, 2), 14, lambda x: unit(x, 0)),
    (rmopt.HPD(3), (3, 3), 9, definite),
    (rmopt.DoublyStochastic(3), (3, 3), 4, lambda x: np.allclose([x.sum(0), x.sum(1)], 1)),
    (rmopt.Couplings([1, 2, 3], [4, 2]), (3, 2), 2, lambda x: np.allclose([*x.sum(1), *x.sum(0)], [1, 2, 3, 4, 2])),
    (rmopt.PoincareBall(3), (3,), 3, lambda x: x @ x < 1),
    (rmopt.ComplexPSDFixedRank(4, 2), (4, 2), 12, lambda x: np.linalg.matrix_rank(x) == 2),
    (rmopt.Tucker((3, 4), 2), ((2, 2), ((3, 2), (4, 2))), 10, lambda x: all(map(orthonormal, x[1]))),
    (rmopt.TensorTrain((3, 4, 5), (1, 2, 3, 1)), ((1, 3, 2), (2, 4, 3), (3, 5, 1)), 32, lambda x: orthonormal(x[0][0])),
    (rmopt.Power(rmopt.ComplexStiefel(4, 2), 3), (3, 4, 2), 36, lambda x: all(map(orthonormal, x))),
    (rmopt.Power(rmopt.Power(rmopt.Sphere(4), 2), 3), (3, 2, 4), 18, lambda x: unit(x, 2)),
    (rmopt.Product(rmopt.UnitPhases(2), rmopt.SPD(2)), ((2,), (2, 2)), 5, lambda x: definite(x[1])),
    (rmopt.Power(rmopt.Product(rmopt.Sphere(2), rmopt.Sphere(3)), 2), (((2,), (3,)),) * 2, 6, lambda x: unit(x[1][1])),
]


def shape_of(x):
    return tuple(map(shape_of, x)) if isinstance(x, tuple) else x.shape


@pytest.mark.parametrize(("manifold", "shape", "dimension", "holds"), CASES, ids=[repr(case[0]) for case in CASES])
def test_points_have_their_shape_and_their_defining_property(manifold, shape, dimension, holds):
    x = manifold.random_point(seed=1)
    v = manifold.random_tangent(x, seed=2)
    y = manifold.retract(x, manifold.unflatten(0.1 * manifold.flatten(v)))
    assert manifold.shape == shape_of(x) == shape_of(v) == shape
    assert (manifold.dimension, manifold.size) == (dimension, manifold.flatten(x).size)
    assert holds(x)
    assert holds(y)
    assert manifold.norm(x, v) == pytest.approx(1)
    assert manifold.check(x)


def test_the_geometry_of_the_sphere_matches_its_formulas():
    sphere, (x, y, z) = rmopt.Sphere(3), np.eye(3)
    assert sphere.inner(x, y, 2 * y + z) == pytest.approx(2)
    assert sphere.project(x, [1, 2, 3]) == pytest.approx([0, 2, 3])
    assert sphere.gradient(x, [1, 2, 3]) == pytest.approx([0, 2, 3])
    assert sphere.hessian(x, 5 * x, z, y) == pytest.approx(z - 5 * y)
    assert sphere.exp(x, np.pi / 2 * y) == pytest.approx(y)
    assert sphere.log(x, y) == pytest.approx(np.pi / 2 * y)
    assert sphere.distance(x, -x) == pytest.approx(np.pi)
    assert sphere.inverse_retract(x, (x + y) / np.sqrt(2)) == pytest.approx(y)
    assert sphere.transport(x, y, z) == pytest.approx(z)
    assert sphere.nearest_point([3, 4, 0]) == pytest.approx([0.6, 0.8, 0])
    assert sphere.infeasibility(x) < 1e-15 < sphere.infeasibility(2 * x)


def test_what_a_manifold_lacks_is_refused():
    manifold = rmopt.FixedRankDense(3, 3, 1)
    x = manifold.random_point(0)
    assert not manifold.supports("log")
    with pytest.raises(errors.UnsupportedError):
        manifold.log(x, x)


@pytest.mark.parametrize(
    ("n", "p", "message"), [(2, 3, "3"), (-1, 1, "-1"), (2.5, 1, "2.5"), (2**64 + 3, 1, "64 bits")]
)
def test_bad_sizes_are_refused(n, p, message):
    with pytest.raises(errors.InvalidArgumentError, match=message):
        rmopt.Stiefel(n, p)


def test_a_product_gives_its_blocks():
    product = rmopt.Product(rmopt.Sphere(3), rmopt.ComplexStiefel(3, 2))
    assert (product.block_count, product.block(1).shape, product.block_slice(1)) == (2, (3, 2), slice(3, 15))
    with pytest.raises(errors.InvalidArgumentError):
        product.block(2)


def test_a_complex_gradient_leads_to_the_eigenvalues_of_a_hermitian_matrix():
    a = np.random.default_rng(0).standard_normal((6, 12)).view(complex)
    a += a.conj().T
    result = rmopt.minimize(lambda x: np.vdot(x, a @ x).real, rmopt.ComplexGrassmann(6, 2), jac=lambda x: 2 * a @ x)
    assert result.fun == pytest.approx(np.linalg.eigvalsh(a)[:2].sum(), rel=1e-12)


def test_a_power_is_a_stack_of_matrices():
    a = np.random.default_rng(0).standard_normal((3, 4, 2))
    result = rmopt.minimize(lambda x: -np.sum(a * x), rmopt.Power(rmopt.Stiefel(4, 2), 3), jac=lambda x: -a)
    assert result.x == pytest.approx(np.array([scipy.linalg.polar(each)[0] for each in a]), abs=1e-6)


def test_a_custom_manifold_gets_every_operation_with_its_arguments():
    sphere = rmopt.Sphere(3)
    names = "project retract nearest_point inner gradient hessian transport exp log distance inverse_retract"
    operations = {name: getattr(sphere, name) for name in names.split()}
    twin = rmopt.CustomManifold("Twin", (3,), 2, is_compact=True, **operations)
    assert twin.check()
    assert rmopt.minimize(quadratic.cost_and_gradient, twin, jac=True).fun == pytest.approx(1)
    assert not rmopt.CustomManifold("Twin", (3,), 2, **{**operations, "log": lambda x, y: 2 * sphere.log(x, y)}).check()
    with pytest.raises(ZeroDivisionError):
        rmopt.CustomManifold("Twin", (3,), 2, project=sphere.project, nearest_point=lambda a: 1 // 0).random_point(0)
    with pytest.raises(rmopt.Error, match='"retract"'):
        rmopt.CustomManifold("Twin", (3,), 2, project=sphere.project, retraction=sphere.retract)


def on_two_ranks(work):
    barrier, shares = threading.Barrier(2, timeout=60), [None, None]

    def rank(index, rows):
        def allreduce(values):
            shares[index] = values
            barrier.wait()
            total = shares[0] + shares[1]
            barrier.wait()
            return total

        return work(rows, allreduce)

    with ThreadPoolExecutor(2) as pool:
        return [pool.submit(rank, *each) for each in enumerate([range(1), range(1, 6)])]


@pytest.mark.parametrize(
    ("kind", "sizes", "minimum"),
    [
        (rmopt.DistributedEuclidean, (6, 2), 0),
        (rmopt.DistributedSphere, (6,), 1),
        (rmopt.DistributedStiefel, (6, 2), 3),
        (rmopt.DistributedGrassmann, (6, 2), 3),
    ],
)
def test_ranks_with_uneven_rows_reach_the_minimum(kind, sizes, minimum):
    def work(rows, allreduce):
        def fun(x):
            product = ((np.array(rows) + 1) * x.T).T
            return np.sum(x * product), 2 * product

        return rmopt.minimize(fun, kind(*sizes, rows, allreduce), jac=True).fun

    assert [each.result() for each in on_two_ranks(work)] == pytest.approx([minimum] * 2, abs=1e-10)


def test_an_exception_on_one_rank_ends_all():
    def work(rows, allreduce):
        rmopt.minimize(lambda x: (1 // rows.start, x), rmopt.DistributedSphere(6, rows, allreduce), jac=True)

    assert [type(each.exception()) for each in on_two_ranks(work)] == [ZeroDivisionError, errors.CallbackFailedError]

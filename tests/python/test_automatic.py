"""Derivatives from autograd, JAX and PyTorch. RMOPT_FRAMEWORKS lists those to test, and none is ever skipped."""

import importlib
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse

import rmopt
from rmopt._automatic import Derivatives, map_functions

NAMESPACES = {"autograd": "autograd.numpy", "jax": "jax.numpy", "torch": "torch"}
FRAMEWORKS = os.environ.get("RMOPT_FRAMEWORKS", "autograd jax").split()

RANDOM = np.random.default_rng(0)
COMPLEX = RANDOM.normal(size=(12, 12)) + 1j * RANDOM.normal(size=(12, 12))
HERMITIAN = COMPLEX + COMPLEX.conj().T
SYMMETRIC = HERMITIAN.real.copy()


class Framework:
    def __init__(self, name):
        self.name = name
        self.np = importlib.import_module(NAMESPACES[name])
        self.data = self.np.from_numpy if name == "torch" else np.asarray


@pytest.fixture(params=FRAMEWORKS)
def f(request):
    return Framework(request.param)


@pytest.mark.parametrize("method", ["auto", "lbfgs", "trust_region"])
@pytest.mark.parametrize(
    ("manifold", "matrix"), [(rmopt.Grassmann(12, 3), SYMMETRIC), (rmopt.ComplexGrassmann(12, 3), HERMITIAN)]
)
def test_an_eigenvalue_problem_is_solved_in_double_precision_from_the_cost_alone(f, manifold, matrix, method):
    def cost(x, a):
        return f.np.real(f.np.sum(f.np.conj(x) * (a @ x)))

    result = rmopt.minimize(cost, manifold, args=(f.data(matrix),), jac=f.name, method=method)
    assert result.success
    assert result.fun == pytest.approx(np.linalg.eigvalsh(matrix)[:3].sum(), rel=1e-11)


def test_a_nested_product_of_real_and_complex_factors_finds_singular_values(f):
    def cost(point):
        (u, v), scale, _ = point
        return (scale[0] - 2) ** 2 - f.np.real(f.np.sum(f.np.conj(u) * (f.data(COMPLEX) @ v)))

    sphere = rmopt.ComplexSphere(12)
    manifold = rmopt.Product(rmopt.Product(sphere, sphere), rmopt.Euclidean(1), rmopt.Sphere(2))
    problem = rmopt.Problem(cost, manifold, jac=f.name)
    assert problem.check_gradient()
    assert problem.check_hessian()
    assert rmopt.minimize(problem).fun == pytest.approx(-np.linalg.norm(COMPLEX, 2), rel=1e-10)


def test_the_products_are_those_of_the_closed_form_also_at_a_second_point(f):
    manifold = rmopt.ComplexEuclidean(12)
    cost = Derivatives(f.name, lambda z: f.np.sum(f.np.real(z * f.np.conj(z)) ** 2), manifold._layout)
    for z, v in zip(COMPLEX[:2].copy(), COMPLEX[2:4].copy(), strict=True):
        assert cost.hessian_product(z, v) == pytest.approx(4 * abs(z) ** 2 * v + 8 * (z.conj() * v).real * z, rel=1e-13)


@pytest.mark.parametrize("rows", [2, 12])
def test_a_jacobian_has_a_column_for_each_entry_factor_after_factor(f, rows):
    a, b = SYMMETRIC[:rows, :6].copy(), COMPLEX[:rows, :2].copy()

    def residuals(point):
        return f.data(a) @ f.np.reshape(point[0], (-1,)) ** 2 + f.np.real(f.data(b) @ point[1])

    manifold = rmopt.Product(rmopt.Euclidean(2, 3), rmopt.ComplexEuclidean(2))
    x, v, w = manifold.random_point(0), manifold.random_point(1), np.arange(float(rows))
    derivatives = Derivatives(f.name, residuals, manifold._layout)
    expected = np.hstack([2 * a * x[0].ravel(), b.conj()])
    assert derivatives.jacobian(x) == pytest.approx(expected)
    assert derivatives.jacobian_product(x, v) == pytest.approx((expected.conj() @ np.append(*v)).real)
    assert np.append(*derivatives.adjoint_product(x, w)) == pytest.approx(w @ expected)


@pytest.mark.parametrize(("n", "has_pattern"), [(5, False), (1200, False), (1200, True)])
@pytest.mark.parametrize("space", [rmopt.Euclidean, rmopt.ComplexEuclidean])
def test_a_map_takes_the_jacobian_dense_as_products_or_on_a_pattern(f, space, n, has_pattern):
    def chain(x):
        return f.np.real((x[1:] + 1j) * x[:-1] ** 2)

    pattern = scipy.sparse.eye(n - 1, n) + scipy.sparse.eye(n - 1, n, 1) if has_pattern else None
    values, jacobian = map_functions(f.name, chain, space(n)._layout, sparsity=pattern)
    form = jacobian(space(n).random_point(0))
    assert (scipy.sparse.issparse(form), hasattr(form, "rmatvec")) == (has_pattern, n > 5 and not has_pattern)
    check = rmopt.maps.Map(values, jacobian).check_jacobian(space(n))
    assert check, check.verdict


def test_least_squares_fits_a_rotation_from_the_residuals_alone(f):
    source, rotation = SYMMETRIC[:3].copy(), rmopt.Rotations(3).random_point(1)
    points = f.data(source), f.data(rotation @ source)
    result = rmopt.least_squares(lambda x, a, b: x @ a - b, rmopt.Rotations(3), jac=f.name, args=points)
    assert result.success
    assert result.x == pytest.approx(rotation, abs=1e-7)


def test_a_linear_cost_has_a_zero_hessian(f):
    result = rmopt.minimize(lambda x: f.np.sum(x), rmopt.Sphere(4), jac=f.name, method="trust_region")
    assert result.fun == pytest.approx(-2)


def test_a_cost_may_branch_and_have_no_value(f):
    def cost(x):
        return np.inf if x[0] <= 0 else 100 * x[0] - f.np.log(x[0])

    assert rmopt.minimize(cost, rmopt.Euclidean(1), [0.5], jac=f.name).x == pytest.approx([0.01], rel=1e-4)


def test_a_mean_over_samples_gets_its_indices(f):
    def cost(x, samples, rows):
        return f.np.sum((rows[samples] - x) ** 2) / len(samples)

    problem = rmopt.Problem(cost, rmopt.Euclidean(12), jac=f.name, sample_count=12, args=(f.data(SYMMETRIC),))
    assert rmopt.minimize(problem, method="lbfgs").x == pytest.approx(SYMMETRIC.mean(axis=0), abs=1e-6)


def test_a_new_objective_does_not_keep_the_hessian_of_the_old(f):
    problem = rmopt.Problem(lambda x: f.np.sum(x**4), rmopt.Sphere(3), jac=f.name)
    problem.set_objective(np.sum, jac=np.ones_like)
    assert rmopt.minimize(problem, method="trust_region").nhev == 0


def test_what_cannot_work_is_refused(f):
    with pytest.raises(rmopt.Error, match="the cost is complex"):
        rmopt.minimize(lambda z: f.np.sum(z * z), rmopt.ComplexSphere(2), jac=f.name)
    with pytest.raises(rmopt.Error, match="one number"):
        rmopt.minimize(lambda x: x * x, rmopt.Sphere(2), jac=f.name)
    with pytest.raises(rmopt.Error, match="Riemannian"):
        rmopt.Problem(f.np.sum, rmopt.Sphere(2), jac=f.name, riemannian_derivatives=True)


def first_entry(x):
    return x[0]


def test_a_problem_with_automatic_derivatives_can_be_pickled(f):
    problem = pickle.loads(pickle.dumps(rmopt.Problem(first_entry, rmopt.Sphere(3), jac=f.name)))
    assert rmopt.minimize(problem).fun == pytest.approx(-1)


def test_no_framework_is_imported_until_it_is_named():
    program = f"import sys, rmopt; assert not {set(NAMESPACES)} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


if "autograd" in FRAMEWORKS:

    def test_a_function_with_no_second_derivative_still_gets_hessian_products():
        from autograd.extend import defvjp, primitive

        cosh = primitive(lambda x: np.sum(np.cosh(x - 1)))
        sinh = primitive(np.sinh)
        defvjp(cosh, lambda _, x: lambda g: g * sinh(x - 1))
        problem = rmopt.Problem(cosh, rmopt.Euclidean(3), jac="autograd")
        assert problem.check_hessian()
        assert rmopt.minimize(problem, method="trust_region").x == pytest.approx(np.ones(3), abs=1e-6)


if "jax" in FRAMEWORKS:

    def test_jax_traces_once_and_keeps_its_settings():
        import jax.numpy as jnp

        traces = []

        def cost(x):
            traces.append(x.dtype)
            return x @ SYMMETRIC @ x

        assert rmopt.minimize(cost, rmopt.Sphere(12), jac="jax", method="trust_region").nhev > 0
        assert traces == [np.float64]
        assert jnp.ones(1).dtype == np.float32


if "torch" in FRAMEWORKS:

    def test_torch_works_where_its_gradients_are_off_and_refuses_a_detached_cost():
        import torch

        for context in (torch.no_grad, torch.inference_mode):
            with context():
                result = rmopt.minimize(lambda x: (x**2)[0] - x[1], rmopt.Sphere(3), jac="torch", method="trust_region")
            assert result.fun == pytest.approx(-1)
        with pytest.raises(rmopt.Error, match="cannot trace"):
            rmopt.minimize(lambda x: x.sum().detach(), rmopt.Sphere(3), jac="torch")

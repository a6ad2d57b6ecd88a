"""Arrays cross the boundary by value, whatever their order and type."""

import gc

import numpy as np
import pytest
import scipy.sparse

import quadratic
import rmopt

FORMS = {
    "C order": np.ascontiguousarray,
    "Fortran order": np.asfortranarray,
    "slice": lambda a: np.repeat(a[::-1], 2, axis=1)[::-1, ::2],
    "float32": lambda a: a.astype(np.float32),
    "integers": lambda a: a.astype(np.int16),
    "big-endian": lambda a: a.astype(">f8"),
    "read-only": lambda a: np.broadcast_to(a, a.shape),
    "list": lambda a: a.tolist(),
    "sparse": scipy.sparse.csr_array,
}
SLOPE = np.array([[1.0, 2], [3, 5], [-4, 1]])


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_of_array_gives_the_same_bits(form):
    def solve(form):
        start = form(np.eye(3, 2, -1))
        return rmopt.minimize(lambda x: np.sum(SLOPE * x), rmopt.Stiefel(3, 2), start, jac=lambda x: form(SLOPE))

    u, _, vt = np.linalg.svd(SLOPE, full_matrices=False)
    assert solve(form).x == pytest.approx(-u @ vt, abs=1e-6)
    assert np.array_equal(solve(form).x, solve(np.array).x)


@pytest.mark.parametrize(
    ("manifold", "gradient", "message"),
    [
        (rmopt.Stiefel(3, 2), np.ones((2, 3)), r"\(2, 3\).*\(3, 2\)"),
        (rmopt.Stiefel(3, 2), np.ones(6), r"\(6,\).*\(3, 2\)"),
        (rmopt.Stiefel(3, 2), 1.0, r"\(\).*\(3, 2\)"),
        (rmopt.Sphere(3), np.ones((3, 1)), r"\(3, 1\).*\(3,\)"),
        (rmopt.Sphere(3), np.ones(3, complex), "complex128.*float64"),
        (rmopt.Sphere(3), None, "None"),
        (rmopt.FixedRankFactored(3, 2, 1), np.ones((3, 2)), r"\(3, 2\).*\(\(3, 1\), \(2, 1\)\)"),
        (rmopt.FixedRankFactored(3, 2, 1), [np.ones((3, 1))] * 2, r"part 1.*\(3, 1\).*\(2, 1\)"),
    ],
)
def test_a_gradient_of_the_wrong_kind_is_an_error_that_gives_both(manifold, gradient, message):
    with pytest.raises(ValueError, match=f"(?=.*gradient).*{message}"):
        rmopt.minimize(lambda x: 1.0, manifold, jac=lambda x: gradient)


def test_a_complex_cost_is_refused():
    with pytest.raises(TypeError, match="the cost is complex"):
        rmopt.minimize(lambda x: np.vdot(x, x), rmopt.ComplexSphere(2), jac=lambda x: x)


def test_an_array_that_a_callback_keeps_stays_as_it_was():
    kept = []

    def keep(*arrays):
        kept.extend((array, array.copy()) for array in arrays)

    rmopt.minimize(
        lambda x: keep(x) or quadratic.cost_and_gradient(x),
        rmopt.Sphere(50),
        jac=True,
        hessp=lambda x, v: keep(x, v) or quadratic.cost_and_gradient(v)[1],
        callback=keep,
    )
    gc.collect()
    rmopt.minimize(quadratic.problem(50), seed=1)
    assert len(kept) > 20
    assert all(array.flags.owndata and np.array_equal(array, copy) for array, copy in kept)


def test_a_callback_may_overwrite_its_argument():
    def spoiling(index):
        def function(x):
            value = quadratic.cost_and_gradient(x)[index]
            x[:] = np.nan
            return value

        return function

    result = rmopt.minimize(spoiling(0), rmopt.Sphere(100), jac=spoiling(1), callback=spoiling(0))
    assert np.array_equal(result.x, rmopt.minimize(quadratic.problem()).x)


def test_parts_do_not_see_later_changes_to_their_arrays():
    weights, matrix = np.ones(2), np.eye(2)
    term, operator = rmopt.terms.WeightedL1(weights), rmopt.operators.Matrix(matrix)
    weights[:], matrix[:] = 9, 9
    assert term.value(operator.apply([1, -2])) == 3

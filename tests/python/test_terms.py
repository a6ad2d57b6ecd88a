"""Terms and operators agree with NumPy on what rows, columns and entries are."""

import numpy as np
import pytest
import scipy.sparse
from scipy.sparse.linalg import aslinearoperator

import rmopt
from rmopt import errors, operators, terms

RANDOM = np.random.default_rng(0)
Y, W = RANDOM.standard_normal((3, 2)), RANDOM.random((3, 2))
Z = Y + 1j * W
A = RANDOM.standard_normal((4, 3)) * (RANDOM.random((4, 3)) < 0.7)
FLAT = RANDOM.standard_normal((4, 6))
KINDS = [np.array, np.ndarray.tolist, scipy.sparse.csr_matrix, scipy.sparse.coo_array, aslinearoperator]


def soft(y, threshold):
    return y * np.maximum(1 - threshold / abs(y), 0)


def nearest(target, manifold=None, **keywords):
    manifold = manifold or (rmopt.ComplexEuclidean if np.iscomplexobj(target) else rmopt.Euclidean)(*target.shape)
    result = rmopt.minimize(lambda x: (np.sum(abs(x - target) ** 2) / 2, x - target), manifold, jac=True, **keywords)
    assert result.success
    return result


@pytest.mark.parametrize("y", [Y, Z])
@pytest.mark.parametrize(
    ("term", "formula"),
    [
        (terms.L1(2), lambda y: 2 * abs(y).sum()),
        (terms.WeightedL1(W), lambda y: (W * abs(y)).sum()),
        (terms.L2(2), lambda y: 2 * np.linalg.norm(y)),
        (terms.LInf(2), lambda y: 2 * abs(y).max()),
        (terms.GroupRows(2), lambda y: 2 * np.linalg.norm(y, axis=1).sum()),
        (terms.GroupColumns(2), lambda y: 2 * np.linalg.norm(y, axis=0).sum()),
        (terms.Nuclear(2), lambda y: 2 * np.linalg.norm(y, "nuc")),
        (terms.Huber(2, 10), lambda y: (abs(y) ** 2).sum() / 10),
        (terms.ElasticNet(2, 4), lambda y: 2 * (abs(y) + abs(y) ** 2).sum()),
        (terms.MCP(2, 10), lambda y: (2 * abs(y) - abs(y) ** 2 / 20).sum()),
        (terms.SCAD(5, 3), lambda y: 5 * abs(y).sum()),
        (np.float64(3) * terms.L1().shifted(W), lambda y: 3 * abs(y - W).sum()),
        (terms.WeightedL1(W).shifted(1), lambda y: (W * abs(y - 1)).sum()),
        (terms.Custom(lambda y: abs(y[2, 0]), lambda y, step: y), lambda y: abs(y[2, 0])),
    ],
)
def test_a_term_has_the_value_of_its_formula(term, formula, y):
    assert term.value(y) == pytest.approx(formula(y))


def test_proximal_maps_match_their_formulas():
    assert terms.WeightedL1(W).prox(Z, 0.5) == pytest.approx(soft(Z, 0.5 * W))
    assert terms.Box(-W, 0.1).prox(Y, 1) == pytest.approx(np.clip(Y, -W, 0.1))
    assert terms.Box(lower=0).value(Y) == np.inf
    assert terms.MCP(1, 4).weak_convexity == 0.25


@pytest.mark.parametrize(
    "term", [terms.L1(0.3), terms.Custom(lambda y: 0.3 * abs(y).sum(), lambda y, t: soft(y, 0.3 * t))]
)
@pytest.mark.parametrize("target", [Y, Z])
def test_the_prox_point_has_exact_zeros_in_the_shape_of_the_point(term, target):
    result = nearest(target, term=term)
    assert result.prox_point == pytest.approx(soft(target, 0.3), abs=1e-6)
    assert np.array_equal(result.prox_point == 0, abs(target) < 0.3)
    assert result.multiplier == pytest.approx(target - soft(target, 0.3), abs=1e-6)


def test_several_terms_give_a_tuple():
    result = nearest(Y, term=[terms.L1(0.3), terms.Box(lower=0)])
    for each in (result.x, *result.prox_point):
        assert each == pytest.approx(np.maximum(Y - 0.3, 0), abs=1e-6)


def test_the_rows_of_a_power_are_its_points():
    result = nearest(Y, rmopt.Power(rmopt.Euclidean(2), 3), term=terms.GroupRows(0.3))
    assert result.x == pytest.approx(Y * np.maximum(1 - 0.3 / np.linalg.norm(Y, axis=1)[:, None], 0), abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("a", "target"), [(A[:2], Y[:, 0]), (A[:2], Y), (A[:2], Z), (A[:2] + 1j * A[2:], Z)])
def test_any_kind_of_matrix_gives_the_equation_a_x_equals_zero(kind, a, target):
    result = nearest(target, term=terms.Box(0, 0), operator=kind(a))
    assert result.x == pytest.approx(target - np.linalg.pinv(a) @ a @ target, abs=1e-6)
    assert result.prox_point.shape == (a @ target).shape


@pytest.mark.parametrize(
    ("operator", "x", "expected"),
    [
        (operators.Identity(), Z, Z),
        *[(operators.Matrix(kind(A)), x, A @ x) for kind in KINDS for x in (Y, Z)],
        (operators.Matrix(1j * A), Z, 1j * A @ Z),
        *[(operators.Flat(kind(FLAT)), Y, FLAT @ Y.ravel("F")) for kind in KINDS],
        (operators.Selection([2, 0], [0, -1]), Z, Z[[2, 0], [0, -1]]),
        (operators.Selection(Y > 0), Y, Y[Y > 0]),
        (operators.Selection(np.s_[1:]), Y, Y[1:]),
        (operators.Custom(np.transpose, np.transpose, (2, 3)), Y, Y.T),
    ],
)
def test_an_operator_and_its_adjoint_match_numpy(operator, x, expected):
    assert operator.apply(x) == pytest.approx(expected)
    assert np.vdot(operator.apply_adjoint(expected, x), x) == pytest.approx(np.vdot(expected, expected))
    assert operator.check_adjoint(x)


def test_the_norm_is_the_spectral_one():
    assert operators.Matrix(A).norm(Y) == pytest.approx(np.linalg.norm(A, 2))


def test_a_wrong_adjoint_is_found():
    operator = operators.Custom(lambda x: A @ x, lambda y: -A.T @ y, (4, 2))
    assert not operator.check_adjoint(Y)
    with pytest.raises(rmopt.Error, match="adjoint"):
        nearest(Y, term=terms.L1(), operator=operator)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"term": terms.WeightedL1(W.T)}, r"\(2, 3\).*\(3, 2\)"),
        ({"term": terms.L1(), "operator": FLAT}, r"\(4, 6\).*\(3, 2\).*Flat"),
        ({"term": terms.L1(), "operator": operators.Flat(A)}, "6 columns"),
        ({"term": terms.L1(), "operator": 1j * A}, "complex"),
        ({"term": terms.L1(), "operator": operators.Selection([7])}, "7"),
    ],
)
def test_a_part_that_does_not_fit_is_refused(keywords, message):
    with pytest.raises(errors.InvalidArgumentError, match=message):
        nearest(Y, **keywords)


def test_a_bad_weight_is_refused_at_once():
    with pytest.raises(errors.InvalidArgumentError, match="-1"):
        terms.L1(-1)


def test_complex_factors_are_not_taken_for_pairs_of_reals():
    with pytest.raises(errors.UnsupportedError, match="block"):
        rmopt.Problem(None, rmopt.Product(rmopt.UnitPhases(2), rmopt.Sphere(2)), term=terms.L1())

"""Least squares and pose graphs, against SciPy and closed forms."""

import gzip
import math
import pickle
import runpy
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy.testing import assert_allclose
from scipy.sparse.linalg import aslinearoperator

import rmopt

T = np.linspace(0, 4, 40)
Y = 2.5 * np.exp(-1.3 * T) + 0.5 + np.random.default_rng(0).normal(0, 0.05, len(T))
EXACT = {"ftol": 1e-15, "xtol": 1e-15, "gtol": 1e-15}


def decay(p, y=Y):
    return p[0] * np.exp(-p[1] * T) + p[2] - y


def decay_jacobian(p, y=Y):
    return np.column_stack([np.exp(-p[1] * T), -p[0] * T * np.exp(-p[1] * T), np.ones(len(y))])


@pytest.mark.parametrize("loss", ["linear", "huber", "soft_l1", "cauchy", "arctan"])
@pytest.mark.parametrize("bounds", [(-np.inf, np.inf), (0, [3, 1.1, 1]), scipy.optimize.Bounds([0.6] * 3, [2] * 3)])
@pytest.mark.parametrize("jac", ["2-point", decay_jacobian])
def test_the_answer_is_scipys(loss, bounds, jac):
    settings = {"jac": jac, "loss": loss, "f_scale": 0.3, "bounds": bounds, "kwargs": {"y": Y + (T == 0)}}
    ours = rmopt.least_squares(decay, rmopt.Euclidean(3), [1, 1, 0.7], **settings)
    theirs = scipy.optimize.least_squares(decay, [1, 1, 0.7], **settings, **EXACT)
    assert ours.success
    assert ours.method == "levenberg_marquardt"
    assert_allclose(ours.x, theirs.x, rtol=1e-5)
    assert_allclose(ours.cost, theirs.cost, rtol=1e-9)
    assert_allclose(ours.fun, theirs.fun, atol=1e-5)


@pytest.mark.parametrize("absolute_sigma", [False, True])
def test_the_covariance_is_that_of_curve_fit(absolute_sigma):
    _, theirs = scipy.optimize.curve_fit(lambda _, *p: decay(p, 0), T, Y, [1, 1, 0], absolute_sigma=absolute_sigma)
    ours = rmopt.least_squares(decay, rmopt.Euclidean(3), [1, 1, 0], covariance=True, absolute_sigma=absolute_sigma)
    assert_allclose(pickle.loads(pickle.dumps(ours)).covariance, theirs, rtol=1e-4)


def test_an_undetermined_covariance_is_an_error_that_keeps_the_estimate():
    with pytest.raises(rmopt.errors.NumericalFailureError, match="do not determine") as caught:
        rmopt.least_squares(lambda p: (p[0] + p[1]) * T - 3 * T + 1e-3, rmopt.Euclidean(2), [0, 1], covariance=True)
    assert caught.value.rmopt_result.x.sum() == pytest.approx(3, abs=1e-2)


def test_each_function_is_called_once_at_a_point_and_counted():
    points = {decay: [], decay_jacobian: []}

    def logged(function):
        return lambda p: (points[function].append(tuple(p)), function(p))[1]

    result = rmopt.least_squares(logged(decay), rmopt.Euclidean(3), [1, 1, 0], jac=logged(decay_jacobian))
    assert [len(each) for each in points.values()] == [len(set(each)) for each in points.values()]
    assert [len(each) for each in points.values()] == [result.nfev, result.njev]
    assert_allclose(result.jac, decay_jacobian(result.x))


def entries(x):
    return np.concatenate([np.ravel(part) for part in (x if isinstance(x, tuple) else (x,))])


MANIFOLDS = [
    rmopt.Stiefel(12, 7),
    rmopt.Power(rmopt.RigidMotions(3), 12),
    rmopt.Product(rmopt.SPD(3), rmopt.Euclidean(9, 8), rmopt.ComplexSphere(4)),
]


@pytest.mark.parametrize("manifold", MANIFOLDS, ids=str)
@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, scipy.sparse.coo_matrix, aslinearoperator, None])
def test_a_jacobian_has_a_column_for_each_entry_of_the_raveled_point(manifold, form):
    start, random = manifold.random_point(1), np.random.default_rng(0)
    target = entries(manifold.retract(start, manifold.random_tangent(start, 2)))
    a = random.standard_normal((3 * len(target), len(target))) * (random.random((3 * len(target), len(target))) < 0.1)
    a = a * np.where(target.imag != 0, np.exp(6j * random.random(a.shape)), 1) if np.iscomplexobj(target) else a

    def fun(x):
        return (a.conj() @ (entries(x) - target)).real

    result = rmopt.least_squares(fun, manifold, start, jac=form and (lambda _: form(a)), jac_sparsity=a != 0)
    assert result.success
    assert_allclose(entries(result.x), target, atol=1e-6)


def test_a_dense_jacobian_may_have_the_shape_of_the_point_and_come_with_the_values():
    points = np.random.default_rng(0).standard_normal((3, 10))
    turn = rmopt.Rotations(3).random_point(1)
    jacobian = np.einsum("ik,lj->ijkl", np.eye(3), points).reshape(30, 3, 3)
    result = rmopt.least_squares(lambda r: ((r - turn) @ points, jacobian), rmopt.Rotations(3), np.eye(3), jac=True)
    assert_allclose(result.x, turn, atol=1e-7)


def test_a_sparse_jacobian_may_leave_out_what_is_zero_at_the_start():
    def fun(x):
        return np.concatenate([x - 1, x[1:] * x[:-1] - 1])

    def jac(x):
        return scipy.sparse.csr_array(np.vstack([np.eye(100), (np.diag(x[:-1], 1) + np.diag(np.roll(x, -1)))[:-1]]))

    assert_allclose(rmopt.least_squares(fun, rmopt.Euclidean(100), np.zeros(100), jac=jac).x, 1, atol=1e-7)


def test_bounds_on_a_sphere_go_to_a_method_that_takes_them():
    result = rmopt.least_squares(lambda x: x - [3, -1, 4], rmopt.Sphere(3), [1, 0, 0], bounds=(0, 1))
    assert_allclose(result.x, [0.6, 0, 0.8], atol=1e-5)


def test_a_loss_can_group_residuals():
    corners = np.array([[0, 0], [4, 1], [3, 5], [-1, 2]])
    loss = rmopt.losses.Huber(1e-3, group_size=2)
    median = rmopt.least_squares(lambda x: x - corners, rmopt.Euclidean(2), [3, 3], loss=loss).x
    assert_allclose(median, [27 / 28, 45 / 28], atol=1e-5)  # Where the diagonals cross.


def test_the_check_tells_a_right_jacobian_from_a_wrong_one():
    assert rmopt.maps.Map(decay, decay_jacobian).check_jacobian(rmopt.Euclidean(3))
    assert not rmopt.maps.Map(decay, lambda p: decay_jacobian(p)[:, ::-1]).check_jacobian(rmopt.Euclidean(3))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"jac": lambda p: decay_jacobian(p).T}, r"shape \(3, 40\); expected \(40, 3\)"),
        ({"loss": "hubert"}, "huber"),
        ({"bounds": [(0, 1)] * 3}, r"expected \(lower, upper\)"),
        ({"args": (np.nan,)}, "start"),
        ({"args": (1j,)}, "complex"),
    ],
)
def test_bad_input_is_named(settings, words):
    with pytest.raises(rmopt.Error, match=words):
        rmopt.least_squares(decay, rmopt.Euclidean(3), [1, 1, 0], **settings)


def test_a_pose_graph_closes_its_loop():
    step = [[0, -1, 1], [1, 0, 0]]
    model = rmopt.models.pose_graph([(0, 1), (1, 2), (2, 3), (3, 0)], [step] * 4, 2.0, [1, 2, 3, 4])
    result = rmopt.minimize(pickle.loads(pickle.dumps(model)))
    assert result.success
    assert_allclose(result.x[:, :, 2], [[0, 0], [1, 0], [1, 1], [0, 1]], atol=1e-9)
    with pytest.raises(rmopt.errors.InvalidArgumentError, match="2 pieces"):
        rmopt.models.pose_graph([(0, 1), (2, 3)], [step] * 2)


PLANE = "VERTEX_SE2 5 1 2 0\nFIX 5\nEDGE_SE2 5 70 1 0 0 1 0 0 1 0 1\nEDGE_SE2 70 5 -3 0 0 1 0 0 1 0 1\n"
SPACE = "".join(f"EDGE_SE3:QUAT 1 0 {x} 0 0 0 0 2 2 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n" for x in (1, 3))


def run_example(content, folder, monkeypatch):
    matplotlib.use("agg")
    (folder / "graph").write_bytes(content)
    monkeypatch.setattr(sys, "argv", ["pose_graph.py", str(folder / "graph")])
    return runpy.run_path(str(Path(__file__).parents[2] / "examples" / "python" / "pose_graph.py"))


@pytest.mark.parametrize("text", [PLANE, SPACE])
def test_the_example_reads_g2o_files_as_they_come(text, tmp_path, monkeypatch):
    untidy = "# a comment\n\n" + text.replace(" ", " \t").replace("\n", " # another\r\n").rstrip()
    for content in (untidy.encode("utf-8-sig"), gzip.compress(text.encode("utf-16"))):
        found = run_example(content, tmp_path, monkeypatch)
        assert found["result"].fun == pytest.approx(2)
        assert_allclose(found["after"][0], found["before"][0, :, -1], atol=1e-9)


@pytest.mark.parametrize(
    "line", ["EDGE_SE2 5 6 1 0", "VERTEX_SE2 6 0 zero 0", "VERTEX_XY 6 0 0", "EDGE_SE2 5 6 1 0 0 1 0 0 -1 0 1", SPACE]
)
def test_the_example_names_the_line_that_it_cannot_read(line, tmp_path, monkeypatch):
    with pytest.raises(SystemExit, match="line 5: "):
        run_example((PLANE + line).encode(), tmp_path, monkeypatch)


def test_residuals_are_first_called_at_the_point_that_is_named():
    def residuals(x):
        return [math.log(x[0] - 100) - 1]

    problem = rmopt.Problem(None, rmopt.Euclidean(1))
    problem.add_residuals(rmopt.maps.Map(residuals), at=[102.0])
    assert rmopt.minimize(problem, x0=[102.0]).x == pytest.approx([100 + math.e])

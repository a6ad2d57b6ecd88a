"""The conventions of SciPy, and the result."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import quadratic
import rmopt
from rmopt import errors

D = np.array([1.0, 2.0, 3.0])
SPHERE = rmopt.Sphere(3)


def cost(x, scale=1):
    return scale * x @ (D * x)


def gradient(x, scale=1):
    return 2 * scale * D * x


@pytest.mark.parametrize(
    ("fun", "jac"), [(cost, gradient), (lambda x, c: (cost(x, c), gradient(x, c)), True), (cost, None), (cost, False)]
)
@pytest.mark.parametrize("args", [(5,), 5])
def test_every_form_of_gradient_reaches_the_minimum(fun, jac, args):
    result = rmopt.minimize(fun, SPHERE, jac=jac, args=args)
    assert (result.success, result.status, result.stop_reason) == (True, 0, "converged")
    assert result.fun == pytest.approx(5, abs=1e-12)
    assert np.abs(result.x) == pytest.approx([1, 0, 0], abs=1e-6)


def test_differences_serve_complex_and_tuple_points():
    manifold = rmopt.Product(rmopt.ComplexEuclidean(2), rmopt.Euclidean(2, 2))
    z, m = np.array([1 + 2j, -3j]), np.array([[1, 2], [3, 4]])
    result = rmopt.minimize(lambda x: np.sum(abs(x[0] - z) ** 2) + np.sum((x[1] - m) ** 2), manifold)
    assert result.x[0] == pytest.approx(z, abs=1e-6)
    assert result.x[1] == pytest.approx(m, abs=1e-6)


def test_a_cost_with_few_digits_is_not_taken_for_a_flat_one():
    result = rmopt.minimize(lambda x: round(np.sum((x - D) ** 2), 2), rmopt.Euclidean(3), np.zeros(3))
    assert result.x == pytest.approx(D, abs=0.1)


def test_a_flat_cost_beside_the_edge_of_its_domain_converges():
    result = rmopt.minimize(lambda x: 7 if x[0] > 0 else np.nan, rmopt.Euclidean(1), [1e-4])
    assert (result.success, result.nit) == (True, 0)


@pytest.mark.parametrize(("name", "hint"), [("initial_point", "x0"), ("hess", "hessp"), ("ftol", "cost_tol")])
def test_an_argument_of_scipy_that_differs_here_gets_a_hint(name, hint):
    with pytest.raises(errors.UnknownNameError, match=hint):
        rmopt.minimize(cost, SPHERE, **{name: 1})


def test_a_hessian_and_a_preconditioner_are_used():
    calls = []
    result = rmopt.minimize(
        cost,
        SPHERE,
        args=(2,),
        jac=gradient,
        hessp=lambda x, v, c: gradient(v, c),
        preconditioner=lambda x, v, c: calls.append(c) or v / D,
        method="trust_region",
    )
    assert (result.method, result.success, set(calls)) == ("trust_region", True, {2})
    assert result.nhev > 0


def test_riemannian_derivatives_are_taken_as_they_are():
    def solve(**keywords):
        return rmopt.minimize(lambda x: np.sum(x - np.log(x)), rmopt.PositiveOrthant(2), [2, 3], maxiter=0, **keywords)

    assert solve(jac=lambda x: x * x - x, riemannian_derivatives=True).jac == pytest.approx([2, 6])
    with pytest.raises(errors.UnsupportedError, match="give jac"):
        solve(riemannian_derivatives=True)


def test_the_result_describes_its_point():
    calls = []
    result = rmopt.minimize(lambda x: calls.append(0) or cost(x), SPHERE, jac=gradient, maxiter=2, keep_iterates=-1)
    x = result["x"]
    assert (result.success, result.status, result.stop_reason, result.nit) == (False, 2, "max_iterations", 2)
    assert result.nfev == len(calls)
    assert result.fun == cost(x)
    assert result.jac == pytest.approx(gradient(x) - 2 * cost(x) * x)
    assert result.stationarity == pytest.approx(np.linalg.norm(result.jac))
    assert list(result.history["cost"]) == [cost(each) for each in result.iterates]
    assert result.prox_point is None
    assert "max_iterations" in repr(result)
    assert dict(pickle.loads(pickle.dumps(result)))["fun"] == result.fun


def test_history_and_iterates_follow_their_options():
    assert rmopt.minimize(quadratic.problem(), keep_history=0).history == {}
    result = rmopt.minimize(quadratic.problem(), keep_history=2, keep_iterates=2)
    assert result.history["feasibility"].max() < 1e-14
    assert len(result.iterates) == 2
    assert np.array_equal(result.iterates[-1], result.x)


@pytest.mark.parametrize(
    "options", [{"max_iterations": 3}, {"maxiter": 3.0}, {"options": {"maxiter": np.int32(3)}, "tol": None}]
)
def test_options_take_scipys_names_and_any_type_of_number(options):
    assert rmopt.minimize(quadratic.problem(), tolerance=0, max_evaluations=np.inf, **options).nit == 3


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_iteration": 5}, 'did you mean "max_iterations"'),
        ({"max_iteration": None}, 'did you mean "max_iterations"'),
        ({"max_iterations": 2.5}, "max_iterations"),
        ({"max_iterations": 2**70}, "max_iterations"),
        ({"max_iterations": np.nan}, "max_iterations"),
        ({"tolerance": np.nan}, "tolerance"),
        ({"tolerance": "small"}, "tolerance"),
        ({"tolerance": [1]}, "tolerance"),
        ({"tolerance": 1, "tol": 2}, "twice"),
        ({"line_search": 1}, "line_search"),
        ({"method": "lbgfs"}, 'did you mean "lbfgs"'),
        ({"method": "lbfgs", "term": rmopt.terms.L1()}, "proximal_gradient"),
        ({"jac": "4-point"}, "jac is '4-point'"),
        ({"jac": True}, "pair"),
        ({"callback": 3}, "callback is 3"),
        ({"term": 3}, "term is 3"),
        ({"operator": np.eye(3)}, "one term"),
        ({"x0": [1, 1, 1]}, r"Sphere\(3\)"),
        ({"x0": [1, 0]}, r"\(2,\).*\(3,\)"),
        ({"x0": [np.nan, 0, 0]}, "(?i)nan"),
        ({"manifold": np.ones(3)}, "x0 comes third"),
        ({"fun": quadratic.problem()}, "takes no manifold"),
        ({"fun": quadratic.cost_and_gradient}, "jac=True"),
        ({"fun": lambda x: None}, "the cost is None"),
        ({"fun": None}, "fun is None"),
    ],
)
def test_bad_input_is_refused_by_name(keywords, message):
    with pytest.raises(ValueError, match=message) as caught:
        rmopt.minimize(**{"fun": cost, "manifold": SPHERE, "jac": gradient, **keywords})
    assert isinstance(caught.value, rmopt.Error)


def raise_undefined():
    raise rmopt.Undefined


@pytest.mark.parametrize("outside", [lambda: (np.nan, None), lambda: (np.inf, None), raise_undefined])
def test_a_search_backs_away_from_where_there_is_no_cost(outside):
    def fun(x):
        return (x[0] - np.log(x[0]), 1 - 1 / x) if x[0] > 0 else outside()

    assert rmopt.minimize(fun, rmopt.Euclidean(1), [10], jac=True).x == pytest.approx([1])
    with pytest.raises(rmopt.Error, match="start"):
        rmopt.minimize(fun, rmopt.Euclidean(1), [-1], jac=True)


def test_a_wrong_gradient_is_blamed():
    problem = rmopt.Problem(cost, SPHERE, jac=lambda x: -gradient(x), hessp=lambda x, v: v)
    result = rmopt.minimize(problem, method="lbfgs")
    assert not result.success
    assert "gradient" in result.message
    assert not problem.check_gradient()
    problem.set_objective(cost, jac=gradient)
    assert problem.check_gradient([0.6, 0.8, 0]).slope == pytest.approx(2, abs=0.1)
    assert not problem.check_hessian()
    problem.set_hessian(lambda x, v: gradient(v))
    assert problem.check_hessian()


def test_a_callback_gets_points_or_results_and_can_stop():
    points, results = [], []

    def watch(intermediate_result):
        results.append(intermediate_result)
        if intermediate_result.nit == 3:
            raise StopIteration

    first = rmopt.minimize(quadratic.problem(), callback=lambda x: points.append(x) or len(points) == 3)
    second = rmopt.minimize(quadratic.problem(), callback=watch)
    assert (first.stop_reason, first.nit) == (second.stop_reason, second.nit) == ("user_stop", 3)
    assert np.array_equal(points, [each.x for each in results])
    assert [each.fun for each in results] == list(second.history["cost"][1:])


def test_a_mean_over_samples_serves_stochastic_and_exact_methods():
    data = np.random.default_rng(0).standard_normal((200, 2)) + np.array([5, -5])

    def fun(x, samples, rows):
        return np.mean(np.sum((x - rows[samples]) ** 2, axis=1)), 2 * (x - rows[samples].mean(axis=0))

    problem = rmopt.Problem(fun, rmopt.Euclidean(2), jac=True, args=(data,), sample_count=200)
    assert rmopt.minimize(problem).x == pytest.approx(data.mean(axis=0), abs=1e-6)
    assert rmopt.minimize(problem, method="stochastic_bregman").x == pytest.approx(data.mean(axis=0), abs=0.01)


def test_output_is_only_what_was_asked_for(capfd):
    result = rmopt.minimize(quadratic.problem())
    assert capfd.readouterr() == ("", "")
    rmopt.minimize(quadratic.problem(), disp=True)
    assert "converged" in capfd.readouterr().out
    rmopt.minimize(quadratic.problem(), progress=True, maxiter=1000)
    assert f"{result.nit}/1000" in capfd.readouterr().err
    lines = []
    rmopt.minimize(quadratic.problem(), log=lines.append)
    assert len(lines) > result.nit


def test_the_plot_shows_the_history():
    result = rmopt.minimize(quadratic.problem())
    axes = result.plot(against="evaluations", ax=Figure().subplots())
    assert axes.get_yscale() == "log"
    assert np.array_equal(axes.lines[0].get_data(), [result.history["evaluations"], result.history["stationarity"]])
    with pytest.raises(errors.UnknownNameError, match="gradient"):
        result.plot("gradient")


def test_the_extras_are_optional():
    script = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "tqdm", "matplotlib"]))
import rmopt
problem = rmopt.models.kohn_sham(10, 2)
for use in (rmopt.minimize(problem).plot, lambda: rmopt.minimize(problem, progress=True)):
    try:
        use()
    except ImportError as error:
        print(error)
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "pip install matplotlib" in output
    assert "pip install tqdm" in output

"""What a user of scipy.optimize.minimize writes without thinking."""

from collections.abc import Mapping
from xml.etree import ElementTree

import numpy as np
import pytest

import quadratic
import rmopt


def test_empty_keywords_say_nothing():
    assert rmopt.minimize(quadratic.problem(5), bounds=None, hess=None, constraints=(), tol=None).success


def test_gtol_overrides_tol():
    both = rmopt.minimize(quadratic.problem(), tol=1e-2, options={"gtol": 1e-7})
    assert both.nit == rmopt.minimize(quadratic.problem(), tolerance=1e-7).nit
    assert both.nit > rmopt.minimize(quadratic.problem(), tol=1e-2).nit


@pytest.mark.parametrize("scheme", ["2-point", "3-point", "cs"])
def test_jac_may_name_a_scheme_of_differences(scheme):
    result = rmopt.minimize(lambda x: quadratic.cost_and_gradient(x)[0], rmopt.Sphere(4), jac=scheme)
    assert result.fun == pytest.approx(1)


def test_a_result_reads_like_a_dictionary():
    result = rmopt.minimize(quadratic.problem(5))
    assert isinstance(result, Mapping)
    assert result.get("nit") == dict(result.items())["nit"] == {**result}["nit"] == result.nit
    assert result.get("absent", 7) == 7
    assert list(result) == result.keys()
    assert len(result) == len(result.values())


def test_a_notebook_shows_a_result_as_a_short_table():
    result = rmopt.minimize(quadratic.problem(1000), max_iterations=2)
    table = {name.text: cell.text for name, cell in ElementTree.fromstring(result._repr_html_())}
    assert (table["message"], table["nit"]) == (result.message, "2")
    assert len(table["x"]) < 100


@pytest.mark.parametrize(
    ("keywords", "advice"),
    [
        ({"method": "L-BFGS-B"}, 'nearest here is "lbfgs"'),
        ({"method": "SLSQP"}, 'nearest here is "augmented_lagrangian"'),
        ({"constraint": {"type": "eq", "fun": np.sum}}, "go to constraints="),
        ({"term": rmopt.terms.L1(), "operator": lambda x: x**2}, "rmopt.maps.Map"),
        ({"manifold": None, "x0": np.ones(3)}, "rmopt.Euclidean"),
        ({"manifold": rmopt.Sphere}, "Call the class"),
        ({"fun": lambda x: x @ x + 0j}, "take its real part"),
    ],
)
def test_a_usual_slip_gets_its_advice(keywords, advice):
    with pytest.raises(rmopt.Error, match=advice):
        rmopt.minimize(**{"fun": lambda x: x @ x, "manifold": rmopt.Euclidean(3), **keywords})


def test_least_squares_takes_constraints_and_the_keywords_of_scipy():
    target, plane = np.array([1.0, 2.0, 6.0]), {"type": "eq", "fun": np.sum}
    result = rmopt.least_squares(lambda x: x - target, rmopt.Euclidean(3), jac="cs", verbose=0, constraints=plane)
    assert result.success
    assert result.x == pytest.approx(target - target.mean(), abs=1e-6)
    assert result.fun == pytest.approx(result.x - target)

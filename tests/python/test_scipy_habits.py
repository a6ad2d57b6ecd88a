"""What a user of scipy.optimize.minimize writes without thinking."""

from collections.abc import Mapping
from xml.etree import ElementTree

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

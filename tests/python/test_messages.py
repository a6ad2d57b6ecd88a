"""Messages are in Python's terms, and their advice works."""

import re
from pathlib import Path

import numpy as np
import pytest

import quadratic
import rmopt
from rmopt._messages import in_python_terms

HERMITIAN = np.array([[1, 2j, 0], [-2j, 3, 1j], [0, -1j, 5]])


def test_every_function_that_the_library_names_has_a_name_in_python():
    sources = "".join(path.read_text() for path in (Path(__file__).parents[2] / "src").rglob("*.?pp"))
    messages = re.findall(r'"([^"\n]*\brmopt_[a-z][^"\n]*)"', sources)
    # A name that the library joins from pieces is tested below, whole.
    messages = [text for text in messages if not text.endswith("_")]
    assert messages
    assert [text for text in map(in_python_terms, messages) if "rmopt_" in text] == []


def test_a_start_off_the_manifold_names_the_method_that_mends_it():
    with pytest.raises(rmopt.Error, match=r"rmopt\.Manifold\.nearest_point"):
        rmopt.minimize(quadratic.problem(3), x0=np.ones(3))


@pytest.mark.parametrize(("manifold", "name"), [(rmopt.SPD(2), "PSDFixedRank"), (rmopt.HPD(2), "ComplexPSDFixedRank")])
def test_a_singular_matrix_names_the_class_for_it(manifold, name):
    with pytest.raises(rmopt.Error, match=rf"use rmopt\.{name}"):
        manifold.distance(np.ones((2, 2)), np.eye(2))


def test_a_gradient_that_should_be_conjugated_gets_a_hint():
    def problem(conjugate):
        return rmopt.Problem(
            lambda z: np.vdot(z, HERMITIAN @ z).real, rmopt.ComplexSphere(3), jac=lambda z: conjugate(2 * HERMITIAN @ z)
        )

    assert "conjugate" in rmopt.minimize(problem(np.conj)).message
    assert "conjugate" in problem(np.conj).check_gradient().verdict
    assert "conjugate" not in rmopt.minimize(problem(np.asarray)).message


@pytest.mark.parametrize(("columns", "product"), [(5, lambda a, x: a @ x), (3, lambda a, x: x @ a.T)])
def test_the_advice_for_a_matrix_on_a_power_gives_its_product(columns, product):
    manifold, a = rmopt.Power(rmopt.Sphere(3), 5), np.random.default_rng(0).normal(size=(2, columns))
    with pytest.raises(rmopt.Error, match="Power") as caught:
        rmopt.Problem(None, manifold, term=rmopt.terms.L1(), operator=a)
    advised = eval(re.search(r"use (.*)\.$", str(caught.value))[1])
    x = manifold.random_point(0)
    values = [rmopt.Problem(None, manifold, term=rmopt.terms.L1(), operator=advised).evaluate(x)[0]]
    assert values == pytest.approx([np.abs(product(a, x)).sum()])


@pytest.mark.parametrize(
    ("slip", "hint"),
    [
        (lambda: rmopt.Problem(rmopt.Sphere(3), np.sum), "cost comes first"),
        (lambda: rmopt.Product([rmopt.Sphere(3), rmopt.SPD(2)]), r"Product\(a, b\)"),
        (lambda: rmopt.minimize(np.sum, rmopt.Sphere(3), euclidean_gradient=np.ones_like), "jac="),
        (lambda: rmopt.minimize(np.sum, rmopt.Sphere(3), max_time=1), "max_seconds"),
    ],
)
def test_a_habit_from_pymanopt_gets_a_hint(slip, hint):
    with pytest.raises(rmopt.Error, match=hint):
        slip()

"""Pickles and copies behave as their originals, and stored pickles still open.

With RMOPT_REGENERATE set, a sample that has no file in stored/ gets one. A file that is there must never change.
"""

import copy
import os
import pickle
from pathlib import Path

import joblib
import numpy as np
import pytest
import scipy.sparse

import quadratic
import rmopt
from rmopt import constraints, maps, mirror_maps, models, operators, references, terms

STORED = Path(__file__).with_name("stored")
A = np.array([[2.0, 1, 0], [1, 3, 1], [0, 1, 5]])


def edited_problem():
    problem = rmopt.Problem(quadratic.cost_and_gradient, rmopt.Sphere(3), jac=True, bounds=(-0.9, 0.9))
    problem.add_term(terms.L1(0.1), A)
    return problem


def edited_model():
    problem = models.procrustes(A, A[:, ::-1][:, :2])
    problem.add_term(0.5 * terms.L1())
    return problem


SAMPLES = {
    "manifold": rmopt.Product(rmopt.GeneralisedStiefel(A, 2), rmopt.Power(rmopt.ComplexSphere(2), count=2)),
    "retraction": rmopt.Product(rmopt.SPD(2), rmopt.Stiefel(4, 2).with_retraction("cayley")).block(1),
    "manifold_of_a_model": models.cp_decomposition(np.arange(8.0).reshape(2, 2, 2), 1).manifold,
    "term": (2 * terms.WeightedL1([1, 2, 3])).shifted(A[0]),
    "operator": operators.Matrix(A),
    "map": maps.Map(np.sin, sparsity=np.eye(3)),
    "constraint": constraints.Box(-A[0], upper=0.5),
    "reference": references.Power(3),
    "mirror_map": mirror_maps.Potential(references.Quartic()),
    "problem": edited_problem(),
    "model": edited_model(),
}


def behaviour(sample):
    """Numbers that depend on every argument."""
    if isinstance(sample, rmopt.Manifold):
        x = sample.random_point(0)
        return sample.flatten(sample.retract(x, sample.random_tangent(x, 1)))
    if isinstance(sample, rmopt.Problem):
        return sample.manifold.flatten(rmopt.minimize(sample, max_iterations=5).x)
    parts = {
        terms.Term: {"term": sample},
        operators.Operator: {"term": terms.L1(), "operator": sample},
        maps.Map: {"term": terms.L1(), "operator": sample},
        constraints.Constraint: {"constraint": sample},
        references.Reference: {"reference": sample, "method": "mirror_descent"},
        mirror_maps.MirrorMap: {"mirror_map": sample, "method": "mirror_descent"},
    }
    (keywords,) = (keywords for kind, keywords in parts.items() if isinstance(sample, kind))
    return rmopt.minimize(
        quadratic.cost_and_gradient, rmopt.Euclidean(3), [3, -4, 5], jac=True, max_iterations=2, **keywords
    ).x


def through_pickle(sample):
    return pickle.loads(pickle.dumps(sample))


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, through_pickle])
def test_a_copy_of_a_copy_behaves_as_the_original(name, clone):
    twin = clone(clone(SAMPLES[name]))
    assert type(twin) is type(SAMPLES[name])
    assert np.array_equal(behaviour(twin), behaviour(SAMPLES[name]))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_stored_pickle_still_opens(name):
    path = STORED / f"{name}.pickle"
    if os.environ.get("RMOPT_REGENERATE") and not path.exists():
        path.write_bytes(pickle.dumps(SAMPLES[name]))
    assert behaviour(pickle.loads(path.read_bytes())) == pytest.approx(behaviour(SAMPLES[name]))


def test_a_result_and_an_operator_from_version_1_0_still_open():
    result, operator = pickle.loads((STORED / "version_1_0.pickle").read_bytes())
    assert result.success
    assert result.get("fun") == result.history["cost"][-1] == pytest.approx(1)
    assert np.abs(result.x) == pytest.approx([1, 0, 0], abs=1e-5)
    assert "converged" in repr(result)
    assert set(result) == set(rmopt.minimize(quadratic.problem(3)))
    assert through_pickle(operator).apply([1, 0, 0]) == pytest.approx(A[:, 0])


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, scipy.sparse.lil_array])
def test_a_pickle_has_the_data_as_they_were_given(form):
    data = form(A)
    model = models.eigenspace(data, 1)
    data[0] = [100.0, 1, 0]
    assert rmopt.minimize(through_pickle(model)).fun == pytest.approx(-np.linalg.eigvalsh(A)[-1])


def test_a_map_a_custom_manifold_and_a_model_of_functions_can_be_pickled():
    assert through_pickle(rmopt.maps.Map(np.sin, diagonal_cosine)).check_jacobian(rmopt.Sphere(3))
    line = through_pickle(rmopt.CustomManifold("line", (1,), 1, project=second, retract=np.add))
    assert (repr(line), line.retract([1.0], [2.0])) == ("line", [3])
    model = models.gaussian_inference(quadratic.cost_and_gradient, 2, jac=True)
    assert np.array_equal(behaviour(through_pickle(model)), behaviour(model))


def test_a_problem_of_residuals_keeps_its_loss_and_its_covariance():
    problem, x = rmopt.Problem(None, rmopt.Euclidean(3)), np.array([0.1, 0.2, 0.3])
    problem.add_residuals(rmopt.maps.Map(np.sin, diagonal_cosine), rmopt.losses.Cauchy(2.0))
    twin, weights = through_pickle(problem), 1 + np.sin(x) ** 2 / 4
    assert twin.evaluate(x)[0] == pytest.approx(2 * np.log(weights).sum())
    assert twin.covariance(x, absolute_sigma=True) == pytest.approx(np.diag(weights / np.cos(x) ** 2))


def diagonal_cosine(x):
    return np.diag(np.cos(x))


def second(_, v):
    return v


def test_a_copy_of_a_problem_can_be_changed_alone():
    problem, x = quadratic.problem(3), np.eye(3)[0]
    twin = copy.copy(problem)
    twin.add_term(terms.L1())
    assert (problem.evaluate(x)[0], twin.evaluate(x)[0]) == (1, 2)


def test_a_refused_change_is_not_in_the_pickle():
    problem = quadratic.problem(3)
    with pytest.raises(rmopt.Error):
        problem.add_term(terms.L1(), np.eye(4))
    assert np.array_equal(behaviour(through_pickle(problem)), behaviour(problem))


class Named(terms.L1):
    def __init__(self, name):
        super().__init__(len(name))
        self.name = name


def test_a_subclass_keeps_its_constructor_and_its_attributes():
    term = Named("four")
    term.note = "added later"
    twin = through_pickle(term)
    assert (twin.name, twin.note, twin.value([1.0])) == ("four", "added later", 4)


def test_what_cannot_be_pickled_says_so():
    with pytest.raises(TypeError, match="Solver cannot be pickled"):
        pickle.dumps(rmopt.Solver(quadratic.problem(3)))
    with pytest.raises((pickle.PicklingError, AttributeError), match="lambda"):
        pickle.dumps(rmopt.Problem(lambda x: x[0], rmopt.Sphere(3)))
    with pytest.raises(rmopt.Error, match="later version"):
        rmopt._pickling.restore(2, [])


def test_joblib_spreads_starts_over_processes():
    problem = rmopt.Problem(lambda x: (x @ A @ x, 2 * A @ x), rmopt.Sphere(3), jac=True)
    with joblib.Parallel(2) as parallel:
        results = parallel(joblib.delayed(rmopt.minimize)(problem, seed=seed) for seed in range(4))
    joblib.externals.loky.get_reusable_executor().shutdown()
    assert [each.x.tolist() for each in results] == [rmopt.minimize(problem, seed=k).x.tolist() for k in range(4)]

"""Stepping, resuming, exceptions, threads and lifetimes."""

import gc
import multiprocessing
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import quadratic
import rmopt
from rmopt import _callback, errors


def test_steps_and_resumed_runs_give_the_bits_of_one_run():
    def solver(limit):
        return rmopt.Solver(quadratic.problem(), "gradient_descent", max_iterations=limit, tolerance=0, seed=3)

    whole, stepped, resumed = solver(100).run(), solver(100), solver(50)
    while stepped.step() == "running":
        pass
    half = resumed.run()
    assert (half.nit, whole.nit) == (50, 100)
    assert np.array_equal(stepped.x, whole.x)
    assert np.array_equal(resumed.run(max_iterations=100).x, whole.x)
    assert np.array_equal(resumed.history("cost")[:51], half.history["cost"])


def test_a_solver_answers_queries():
    solver = rmopt.Solver(quadratic.problem(3), keep_iterates=-1, line_search="backtracking")
    with pytest.raises(errors.InvalidStateError):
        solver.result()
    solver.start([0.6, 0.8, 0])
    assert solver.statistic("cost") == pytest.approx(1.64)
    assert solver.result().stop_reason == "running"
    solver.run()
    assert solver.iterate(0) == pytest.approx([0.6, 0.8, 0])
    assert solver.method == "lbfgs"
    assert "converged" in solver.report()
    names = "keep_iterates", "line_search", "memory", "tol", "relative_tolerance"
    assert [solver.get_option(name) for name in names] == [-1, "backtracking", "auto", "auto", 1e-8]


class OwnError(Exception):
    pass


PLACES = {
    "fun": lambda f: {"fun": f(quadratic.cost_and_gradient)},
    "hessp": lambda f: {"hessp": f(lambda x, v: quadratic.cost_and_gradient(v)[1])},
    "callback": lambda f: {"callback": f(lambda x: None)},
    "log": lambda f: {"log": f(lambda line: None)},
    "preconditioner": lambda f: {"preconditioner": f(lambda x, v: v)},
    "prox": lambda f: {"term": rmopt.terms.Custom(lambda y: 0, f(lambda y, step: y))},
}


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
@pytest.mark.parametrize("kind", [OwnError, SystemExit, KeyboardInterrupt])
def test_an_exception_comes_out_as_itself_and_nothing_is_called_after_it(place, kind):
    error, calls = kind("mine"), []

    def failing(function):
        def third_call_raises(*arguments):
            calls.append(0)
            if len(calls) == 3:
                raise error
            return function(*arguments)

        return third_call_raises

    keywords = {"fun": quadratic.cost_and_gradient, **place(failing)}
    with pytest.raises(kind) as caught:
        rmopt.minimize(manifold=rmopt.Sphere(100), jac=True, **keywords)
    assert caught.value is error
    assert caught.traceback[-1].name == "third_call_raises"
    assert len(calls) == 3
    best = error.rmopt_result
    assert not best.success
    assert best.fun == pytest.approx(quadratic.cost_and_gradient(best.x)[0])


@pytest.mark.parametrize("failing_call", [1, 2, 9])
@pytest.mark.parametrize("kind", [OwnError, KeyboardInterrupt])
def test_a_run_goes_on_after_an_exception(failing_call, kind):
    calls = []

    def fun(x):
        calls.append(0)
        if len(calls) == failing_call:
            raise kind
        return quadratic.cost_and_gradient(x)

    solver = rmopt.Solver(rmopt.Problem(fun, rmopt.Sphere(20), jac=True))
    with pytest.raises(kind):
        solver.run()
    assert solver.run().fun == pytest.approx(1)


def test_a_callback_cannot_run_its_own_solver():
    solver = rmopt.Solver(quadratic.problem(), callback=lambda x: solver.run())
    with pytest.raises(errors.InvalidStateError, match="running"):
        solver.run()


def test_threads_and_nested_solves_give_the_bits_of_running_alone():
    problem = quadratic.problem(30)

    def solve(seed):
        return rmopt.minimize(problem, seed=seed).x

    alone, nested = [solve(seed) for seed in range(8)], []
    with ThreadPoolExecutor(8) as pool:
        assert np.array_equal(list(pool.map(solve, range(8))), alone)
    outer = rmopt.minimize(problem, callback=lambda x: nested.append(solve(1)) if len(nested) < 2 else None)
    assert np.array_equal([outer.x, *nested], [alone[0], alone[1], alone[1]])


def test_another_thread_works_during_a_run_and_can_only_stop_it():
    # This run takes minutes and never calls Python, so this thread gets its turn only if the GIL is released.
    solver = rmopt.Solver(rmopt.models.kohn_sham(2000, 50), "gradient_descent", tolerance=0, max_seconds=60)
    solver.start()
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(solver.run)
        while not run.running() and not run.done():
            time.sleep(0.01)
        time.sleep(0.3)
        with pytest.raises(errors.InvalidStateError, match="another thread"):
            solver.result()
        solver.request_stop()
        assert run.result().stop_reason == "user_stop"
    assert solver.step() == "running"


def solve_with_threads():
    return rmopt.minimize(rmopt.models.kohn_sham(20000, 10), threads=2, max_iterations=2).fun


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
# JAX warns of any fork once an earlier test has started it.
@pytest.mark.filterwarnings("ignore:os.fork.*JAX")
def test_a_forked_child_can_solve():
    in_parent = solve_with_threads()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve_with_threads).get(120) == in_parent


def test_a_solver_keeps_its_functions_alive_and_then_lets_them_go():
    def fun(x):
        return quadratic.cost_and_gradient(x)

    gc.collect()
    pinned, reference = len(_callback.pinned), weakref.ref(fun)
    term = rmopt.terms.Custom(lambda y: 0, lambda y, step: y)
    solver = rmopt.Solver(rmopt.Problem(fun, rmopt.Sphere(5), jac=True, term=term), callback=lambda x: None)
    fun.cycle = solver
    del fun, term
    gc.collect()
    assert solver.run().fun == pytest.approx(1)
    del solver
    gc.collect()
    assert reference() is None
    assert len(_callback.pinned) == pinned

"""Ctrl-C, as a real signal to this process."""

import contextlib
import gc
import os
import signal
import threading

import numpy as np
import pytest

import quadratic
import rmopt

MODEL = rmopt.models.kohn_sham(2000, 50)
ENDLESS = {"method": "gradient_descent", "tolerance": 0, "max_seconds": 60}
START = MODEL.manifold.random_point(0)


@contextlib.contextmanager
def ctrl_c_soon(handler=signal.default_int_handler, after=None):
    def press():
        if after is not None:
            after.wait()
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, handler)
    timer = threading.Timer(0.3 if after is None else 0, press)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        assert signal.signal(signal.SIGINT, before) is handler
        assert signal.set_wakeup_fd(-1) == -1


def test_ctrl_c_stops_a_model_and_the_run_can_go_on():
    solver = rmopt.Solver(MODEL, x0=START, **ENDLESS)
    with ctrl_c_soon(), pytest.raises(KeyboardInterrupt):
        solver.run()
    best = solver.result()
    assert best.stop_reason == "user_stop"
    assert best.fun == pytest.approx(MODEL.evaluate(best.x)[0])
    assert solver.run(max_iterations=best.nit + 2).nit == best.nit + 2


@pytest.mark.parametrize("is_in_python", [False, True])
def test_after_ctrl_c_minimize_leaves_the_best_point_in_the_exception(is_in_python):
    problem = rmopt.Problem(MODEL.evaluate, MODEL.manifold, jac=True) if is_in_python else MODEL
    has_stepped = threading.Event()
    with ctrl_c_soon(after=has_stepped), pytest.raises(KeyboardInterrupt) as caught:
        rmopt.minimize(problem, x0=START, callback=lambda x: has_stepped.set(), **ENDLESS)
    best = caught.value.rmopt_result
    assert best.stop_reason == "user_stop"
    assert best.fun < MODEL.evaluate(START)[0]
    assert best.x.T @ best.x == pytest.approx(np.eye(50))


def test_a_handler_of_ones_own_decides_what_ctrl_c_does():
    solver = rmopt.Solver(MODEL, x0=START, **ENDLESS)
    with ctrl_c_soon(lambda number, frame: solver.request_stop()):
        assert solver.run().stop_reason == "user_stop"


@pytest.mark.parametrize("problem", [quadratic.problem(10), rmopt.models.kohn_sham(20, 3)])
def test_an_interrupt_at_any_moment_is_raised_and_leaves_nothing_behind(problem):
    def solve_until_interrupted(delay):
        signal.setitimer(signal.ITIMER_REAL, delay)
        for _ in range(1000):
            rmopt.minimize(problem)

    # Garbage of earlier tests has finalisers, in which Python would drop the exception.
    gc.collect()
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    threads, files = threading.active_count(), os.listdir("/proc/self/fd")
    try:
        for delay in np.random.default_rng(0).uniform(1e-5, 3e-3, 200):
            with pytest.raises(KeyboardInterrupt):
                solve_until_interrupted(delay)
    finally:
        signal.signal(signal.SIGALRM, before)
    assert (threading.active_count(), os.listdir("/proc/self/fd")) == (threads, files)
    assert rmopt.minimize(problem).success

"""The package inside programs that handle signals in C, or run greenlets."""

import ctypes
import faulthandler
import signal
import subprocess
import sys

import pytest

import quadratic
import rmopt


def system_handler_and_flags(number):
    words = (ctypes.c_uint64 * 19)()
    assert ctypes.CDLL(None).sigaction(number, None, words) == 0
    return words[0], words[17] & 0xFFFFFFFF


@pytest.mark.parametrize("problem", [quadratic.problem(10), rmopt.models.kohn_sham(20, 3)])
def test_a_handler_set_from_c_stays_in_place_during_and_after_a_solve(problem):
    before = signal.signal(signal.SIGUSR1, lambda *_: None)
    faulthandler.register(signal.SIGUSR1, sys.__stderr__, chain=True)
    try:
        seen = {system_handler_and_flags(signal.SIGUSR1)}
        rmopt.minimize(problem, callback=lambda x: seen.add(system_handler_and_flags(signal.SIGUSR1)))
        assert seen == {system_handler_and_flags(signal.SIGUSR1)}
    finally:
        faulthandler.unregister(signal.SIGUSR1)
        signal.signal(signal.SIGUSR1, before)


PATCH = "from gevent import monkey; monkey.patch_all()\n"
IMPORTS = "import gevent, numpy as np, rmopt, signal\n"

INTERRUPTED_MODEL = """
assert rmopt.minimize(rmopt.models.kohn_sham(50, 3)).success

def solve():
    solver = rmopt.Solver(rmopt.models.kohn_sham(2000, 50), "gradient_descent", tolerance=0, max_seconds=30)
    solver.start()
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    try:
        solver.run()
    except KeyboardInterrupt:
        return solver.result().stop_reason

assert gevent.spawn(solve).get() == "user_stop"
"""

INTERLEAVED_SOLVES = """
def solve(seed, pause):
    weights = np.arange(1.0, 21 + 7 * seed)[:, None]

    def cost(x):
        pause()
        return np.sum(weights * x * x), 2 * weights * x

    own = rmopt.Problem(cost, rmopt.Stiefel(len(weights), 3), jac=True)
    problem = own if seed % 2 else rmopt.models.kohn_sham(len(weights), 3)
    return rmopt.minimize(problem, seed=seed, callback=lambda x: pause()).x.tobytes()

handler = signal.getsignal(signal.SIGINT)
alone = [solve(seed, lambda: None) for seed in range(4)]
greenlets = [gevent.spawn(solve, seed, gevent.sleep) for seed in range(4)]
assert [greenlet.get() for greenlet in greenlets] == alone
assert signal.getsignal(signal.SIGINT) is handler
assert signal.set_wakeup_fd(-1) == -1
"""


def run(program):
    subprocess.run([sys.executable, "-c", program], check=True, timeout=60)


@pytest.mark.parametrize("head", [PATCH + IMPORTS, IMPORTS + PATCH], ids=["patched first", "patched last"])
def test_under_gevent_a_model_solves_and_can_be_interrupted(head):
    run(head + INTERRUPTED_MODEL)


@pytest.mark.parametrize("head", [PATCH + IMPORTS, IMPORTS], ids=["patched", "not patched"])
def test_solves_that_yield_to_each_other_give_their_usual_answers(head):
    run(head + INTERLEAVED_SOLVES)

"""Times that can be compared on a machine whose speed drifts."""

import time

import numpy as np


def interleaved(contestants, rounds, clock=time.perf_counter):
    """Calls each in turn, `rounds` times over. Returns, by name, the median seconds and the last result."""
    times = {name: [] for name in contestants}
    results = {}
    for _ in range(rounds):
        for name, contestant in contestants.items():
            began = clock()
            results[name] = contestant()
            times[name].append(clock() - began)
    return {name: np.median(seconds) for name, seconds in times.items()}, results

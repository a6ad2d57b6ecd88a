"""Races the pose graph model against GTSAM's Levenberg-Marquardt, from the same chordal start, in CPU seconds.

Its arguments are g2o files. With none, it takes generated graphs, and also shows how the time grows with their size.
The model's time includes making it; GTSAM's is that of its solve alone. The last column is the time outside the
callbacks of the same graph written by hand for `least_squares`, over the model's time.
"""
# requires: gtsam

import contextlib
import io
import resource
import runpy
import sys
import time
from pathlib import Path

import gtsam
import matplotlib
import numpy as np
import scipy.sparse
from scipy.spatial.transform import Rotation

import rmopt

ROUNDS = 5


def read(path):
    """The pairs, measurements and weights, by the reader of the example."""
    matplotlib.use("agg")
    sys.argv[1:] = [path]
    with contextlib.redirect_stdout(io.StringIO()):
        found = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "python" / "pose_graph.py"))
    return np.array(found["pairs"]), found["measurements"][:, :-1], found["kappa"], found["tau"]


def field(count, d):
    """A path that sweeps to and fro over a square, and closes a loop to the last sweep at every third pose."""
    random, k = np.random.default_rng(0), np.arange(count)
    width = round(count**0.5)
    row, place = np.divmod(k, width)

    def turns(size, spread):
        angles = random.normal(0, spread, (size, 3)) * [d == 3, d == 3, 1]
        return Rotation.from_rotvec(angles).as_matrix()[:, :d, :d]

    rotations = turns(count, 1)
    positions = np.column_stack([np.where(row % 2, width - 1 - place, place), row, 0 * k])[:, :d, None]
    closing = k[(row > 0) & (k % 3 == 0)]
    i, j = np.r_[k[:-1], 2 * row[closing] * width - 1 - closing], np.r_[k[1:], closing]
    back = rotations[i].transpose(0, 2, 1)
    moves = back @ (positions[j] - positions[i]) + random.normal(0, 0.05, (len(i), d, 1))
    measurements = np.concatenate([back @ rotations[j] @ turns(len(i), 0.01), moves], 2)
    return np.column_stack([i, j]), measurements, np.full(len(i), 0.5 / 0.01**2), np.full(len(i), 1 / 0.05**2)


def timed(function):
    began = time.process_time()
    result = function()
    return time.process_time() - began, result


def gtsam_solver(pairs, measurements, kappa, tau, start):
    d = start.shape[1]
    between, prior = (getattr(gtsam, f"{kind}FactorPose{d}") for kind in ("Between", "Prior"))

    def pose(m):
        if d == 2:
            return gtsam.Pose2(*m[:, 2], np.arctan2(m[1, 0], m[0, 0]))
        return gtsam.Pose3(gtsam.Rot3(m[:, :3]), m[:, 3])

    graph, values = gtsam.NonlinearFactorGraph(), gtsam.Values()
    for (i, j), motion, turning, moving in zip(pairs.tolist(), measurements, 2 * kappa, tau, strict=True):
        precisions = np.array([moving, moving, turning] if d == 2 else [turning] * 3 + [moving] * 3)
        graph.add(between(i, j, pose(motion), gtsam.noiseModel.Diagonal.Precisions(precisions)))
    graph.add(prior(0, pose(start[0]), gtsam.noiseModel.Unit.Create(3 * d - 3)))
    for k, motion in enumerate(start):
        values.insert(k, pose(motion))
    return lambda: gtsam.LevenbergMarquardtOptimizer(graph, values).optimize()


def residual_matrix(pairs, measurements, kappa, tau):
    """The residuals are this times the raveled poses."""
    count, d = measurements.shape[:2]
    factors = np.sqrt(2 * np.column_stack([kappa] * d + [tau]))[:, :, None]
    last_row = np.broadcast_to(np.eye(d + 1)[d], (count, 1, d + 1))
    motions = np.concatenate([measurements, last_row], 1).transpose(0, 2, 1)

    def part(blocks, poses):
        columns = (d * poses[:, None] + np.arange(d)).ravel()
        shape = count * d * (d + 1), (pairs.max() + 1) * d * (d + 1)
        return scipy.sparse.bsr_array((np.repeat(blocks, d, 0), columns, np.arange(count * d + 1)), shape).tocsr()

    return part(factors * np.eye(d + 1), pairs[:, 1]) - part(factors * motions, pairs[:, 0])


def race(name, graph):
    model = rmopt.models.pose_graph(*graph)
    start = rmopt.minimize(model, max_iterations=0).x
    matrix, by_gtsam = residual_matrix(*graph), gtsam_solver(*graph, start)
    rounds = []
    for _ in range(ROUNDS):
        ours, result = timed(lambda: rmopt.minimize(rmopt.models.pose_graph(*graph), x0=start))
        theirs, answer = timed(by_gtsam)
        whole, by_hand = timed(
            lambda: rmopt.least_squares(lambda x: matrix @ x.ravel(), model.manifold, start, jac=lambda _: matrix)
        )
        share = by_hand.statistics["callback_seconds"] / by_hand.statistics["seconds"]
        rounds.append((ours, theirs, whole * (1 - share)))
    assert result.success
    assert by_hand.success
    assert np.isclose(by_hand.cost, result.fun, rtol=1e-9)
    at = answer.atPose2 if start.shape[1] == 2 else answer.atPose3
    their_cost = model.evaluate(np.array([at(k).matrix()[:-1] for k in range(len(start))]))[0]
    ours, theirs, outside = np.min(rounds, 0)
    print(
        f"{name}: cost {result.fun:.8g} in {ours:.3f} s; GTSAM {their_cost:.8g} in {theirs:.3f} s; "
        f"ratio {ours / theirs:.2f}; by hand {outside / ours:.2f}"
    )


def growth(d):
    """The peak memory never falls, so this must run before anything larger."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    for count in (10_000, 100_000):
        graph = field(count, d)
        seconds, result = timed(lambda graph=graph: rmopt.minimize(rmopt.models.pose_graph(*graph)))
        megabytes = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
        print(f"{count} poses in {d}D: {result.stop_reason} in {result.nit} steps, {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    paths = sys.argv[1:]
    for path in paths:
        race(Path(path).name, read(path))
    if not paths:
        growth(3)
        for d in (2, 3):
            race(f"a field in {d}D", field(3000, d))

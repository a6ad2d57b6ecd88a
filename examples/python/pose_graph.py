"""Solves a pose graph, and plots its path before and after.

    python pose_graph.py [FILE.g2o] [--loss cauchy --scale 3] [--save picture.png]

The file is in the g2o format, in two or three dimensions, and may be compressed with gzip. Without one, a robot drives
laps of a track, and its odometry drifts.
"""

import argparse
import dataclasses
import gzip
import math
import sys
import zlib
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import rmopt

#: For each kind of line: the dimension, how many poses it names, and how many numbers follow them.
LINES = {"VERTEX_SE2": (2, 1, 3), "EDGE_SE2": (2, 2, 9), "VERTEX_SE3:QUAT": (3, 1, 7), "EDGE_SE3:QUAT": (3, 2, 28)}


@dataclasses.dataclass
class Graph:
    """Poses have the ids of the file. A pose or a motion is a homogeneous matrix."""

    #: Each is (from, to, motion, rotation weight, translation weight).
    edges: list[tuple[int, int, np.ndarray, float, float]] = dataclasses.field(default_factory=list)
    guesses: dict[int, np.ndarray] = dataclasses.field(default_factory=dict)
    fixed: list[int] = dataclasses.field(default_factory=list)
    dimension: int = 0


def motion_of(numbers: list[float]) -> np.ndarray:
    """From x, y and an angle; or from x, y, z and a quaternion whose real part comes last."""
    if len(numbers) == 3:
        x, y, angle = numbers
        return np.array([[math.cos(angle), -math.sin(angle), x], [math.sin(angle), math.cos(angle), y], [0, 0, 1]])
    length = math.hypot(*numbers[3:])
    if length == 0:
        raise ValueError("its quaternion is zero")
    x, y, z, w = (part / length for part in numbers[3:])
    cross, motion = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]), np.eye(4)
    motion[:3, :3] += 2 * (w * cross + cross @ cross)
    motion[:3, 3] = numbers[:3]
    return motion


def weights_of(triangle: list[float], d: int) -> tuple[float, float]:
    """The weights of the rotation and the translation, from the upper triangle of an information matrix."""
    information = np.zeros((3 * d - 3, 3 * d - 3))
    information[np.triu_indices(len(information))] = triangle
    turning, moving = (np.linalg.eigvalsh(part, "U") for part in (information[d:, d:], information[:d, :d]))
    if min(turning[0], moving[0]) <= 0:
        raise ValueError("its information matrix is not positive definite")
    return turning[0] if d == 2 else 1.5 / np.sum(1 / turning), d / np.sum(1 / moving)


def add_line(graph: Graph, kind: str, words: list[str]) -> None:
    """Raises ValueError if the line makes no sense."""
    if kind == "FIX":
        graph.fixed += map(int, words)
        return
    if kind not in LINES:
        raise ValueError(f"it starts with {kind[:40]!r}; expected FIX or one of {', '.join(LINES)}")
    d, id_count, number_count = LINES[kind]
    if len(words) != id_count + number_count:
        raise ValueError(f"{kind} takes {id_count + number_count} values, and it has {len(words)}")
    if graph.dimension not in (0, d):
        raise ValueError(f"it has {d} dimensions, and earlier lines have {graph.dimension}")
    graph.dimension = d
    ids, numbers = [int(word) for word in words[:id_count]], [float(word) for word in words[id_count:]]
    if not all(map(math.isfinite, numbers)):
        raise ValueError("it has a number that is not finite")
    split = 3 if d == 2 else 7
    if id_count == 1:
        graph.guesses[ids[0]] = motion_of(numbers)
    elif ids[0] == ids[1]:
        raise ValueError(f"it joins pose {ids[0]} to itself")
    else:
        graph.edges.append((ids[0], ids[1], motion_of(numbers[:split]), *weights_of(numbers[split:], d)))


def read_g2o(path: Path) -> Graph:
    """Exits with the number of the first line that it cannot read."""
    try:
        data = path.read_bytes()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (OSError, EOFError, zlib.error) as error:
        sys.exit(f"cannot read {path}: {error}")
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    graph = Graph()
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        if words := line.partition("#")[0].split():
            try:
                add_line(graph, words[0], words[1:])
            except ValueError as error:
                sys.exit(f"{path}, line {number}: {error}")
    if not graph.edges:
        sys.exit(f"{path} has no edges")
    return graph


def laps(count: int = 6, length: int = 150) -> Graph:
    """Noisy odometry round a track, and at every tenth pose a loop closure to the lap before."""
    random, truth = np.random.default_rng(0), []
    for k in range(count * length):
        angle = 2 * math.pi * k / length
        radius = 20 + 5 * math.cos(3 * angle) + k / length
        truth.append(motion_of([1.5 * radius * math.cos(angle), radius * math.sin(angle), angle + math.pi / 2]))
    graph = Graph(dimension=2, guesses={0: truth[0]})
    steps = [(k - 1, k) for k in range(1, len(truth))]
    for i, j in steps + [(k - length, k) for k in range(length, len(truth), 10)]:
        noise = motion_of(list(random.normal(0, [0.05, 0.05, 0.02])))
        graph.edges.append((i, j, np.linalg.solve(truth[i], truth[j]) @ noise, 0.5 / 0.02**2, 1 / 0.05**2))
    return graph


def dead_reckoning(graph: Graph, first: int) -> dict[int, np.ndarray]:
    """The file's guesses, and where it has none, the motions chained along the odometry."""
    neighbours: dict[int, list[tuple[int, np.ndarray]]] = {}
    for i, j, motion, *_ in graph.edges:
        neighbours.setdefault(i, []).append((j, motion))
        neighbours.setdefault(j, []).append((i, np.linalg.inv(motion)))
    poses: dict[int, np.ndarray] = {}
    stack = [(first, np.eye(graph.dimension + 1))]
    while stack:
        i, pose = stack.pop()
        if i not in poses:
            poses[i] = graph.guesses.get(i, pose)
            stack += [(j, poses[i] @ motion) for j, motion in sorted(neighbours[i], key=lambda n: -abs(n[0] - i))]
    if unreached := neighbours.keys() - poses.keys():
        sys.exit(f"the graph is not connected: no path joins pose {first} to pose {min(unreached)}")
    return poses


parser = argparse.ArgumentParser(description="Solves a pose graph, and plots its path before and after.")
parser.add_argument("file", nargs="?", type=Path, help="a g2o file; without one, a generated graph")
parser.add_argument("--loss", default="squared", choices=["squared", "huber", "soft_l1", "cauchy"])
parser.add_argument("--scale", default=3.0, type=float, help="of the loss, in standard deviations")
parser.add_argument("--save", type=Path, help="writes the picture to a file instead of showing it")
arguments = parser.parse_args()

graph = read_g2o(arguments.file) if arguments.file else laps()
d = graph.dimension
ends = [edge[:2] for edge in graph.edges]
index = {name: k for k, name in enumerate(sorted({name for pair in ends for name in pair}))}
pairs = [(index[i], index[j]) for i, j in ends]
measurements, kappa, tau = (np.array([edge[k] for edge in graph.edges]) for k in (2, 3, 4))
anchor = next((name for name in graph.fixed if name in index), min(index))
guesses = dead_reckoning(graph, anchor)
before = np.array([guesses[name][:d] for name in index])

model = rmopt.models.pose_graph(pairs, measurements[:, :d], kappa, tau, loss=arguments.loss, f_scale=arguments.scale)
result = rmopt.minimize(model)

# The cost leaves a rigid motion of the whole graph free. This one keeps the fixed pose, or the first, where it was.
shift = guesses[anchor] @ np.linalg.inv(np.vstack([result.x[index[anchor]], np.eye(d + 1)[d]]))
after = result.x[:, :, d] @ shift[:d, :d].T + shift[:d, d]
first_cost = model.evaluate(before)[0]
print(f"{len(index)} poses and {len(pairs)} edges; the cost falls from {first_cost:.7g} to {result.fun:.7g}")
print(result.message)
if len(set(graph.fixed)) > 1:
    print(f"Of the fixed poses, only {anchor} was held in place.")
if unused := graph.guesses.keys() - index.keys():
    print(f"Poses that are in no edge were left out: {len(unused)}, from {min(unused)} on.")

style = {"projection": "3d"} if d == 3 else {}
figure, axes = plt.subplots(1, 2, figsize=(11, 5), layout="constrained", subplot_kw=style)
for ax, title, positions in zip(axes, ("before", "after"), (before[:, :, d], after), strict=True):
    ax.plot(*positions.T, linewidth=0.7)
    ax.set(title=title, aspect="equal")
if arguments.save:
    figure.savefig(arguments.save)
elif plt.get_backend().lower() != "agg":
    plt.show()
if not result.success:
    sys.exit(1)

"""The problems on which rmopt is raced against other libraries, each with its own check of a final point."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Array = NDArray[np.float64]

SPARSE_WEIGHT = 0.5


@dataclass
class Case:
    name: str
    kind: str
    start: Array
    tolerance: float
    objective: Callable[[Array], tuple[float, Array]]
    hessian: Callable[[Array, Array], Array] | None = None
    data: Array | None = None
    # The objective's name in race/objectives.c, and its `samples`.
    in_c: str = ""
    samples: int = 0

    def total(self, x):
        """The cost, with the term if there is one."""
        return self.objective(x)[0] + (SPARSE_WEIGHT * np.abs(x).sum() if self.kind == "sparse" else 0)

    def residual(self, x):
        """The norm of the Riemannian gradient, or with a term that of the proximal gradient."""
        gradient = self.objective(x)[1]
        if self.kind == "spd":
            root = np.linalg.cholesky(x)
            return np.linalg.norm(root.T @ gradient @ root)
        if self.kind == "fixed_rank":
            (left, right), (of_left, of_right) = np.hsplit(x, 2), np.hsplit(gradient, 2)
            (u, of_u), of_v = np.linalg.qr(left), np.linalg.qr(right, "r")
            on_v, on_u = np.linalg.solve(of_v.T, of_left.T), np.linalg.solve(of_u.T, of_right.T)
            return np.hypot(np.linalg.norm(on_v - on_v @ u @ u.T), np.linalg.norm(on_u))
        x, gradient = x.reshape(len(x), -1), gradient.reshape(len(x), -1)
        if np.linalg.norm(x.T @ x - np.eye(x.shape[1])) > 1e-10:
            return np.inf
        if self.kind == "sparse":
            return proximal_residual(x, gradient, 0.5 / np.linalg.norm(self.data, 2) ** 2)
        return np.linalg.norm(gradient - x @ symmetric(x.T @ gradient))


def symmetric(a):
    return (a + a.T) / 2


def proximal_residual(x, gradient, step):
    """Finds the proximal step in the tangent space by ascent on its multiplier, and divides its length by `step`."""
    multiplier = symmetric(x.T @ (gradient + SPARSE_WEIGHT * np.sign(x)))
    for _ in range(20000):
        y = x - step * (gradient - x @ multiplier)
        move = np.sign(y) * np.maximum(np.abs(y) - step * SPARSE_WEIGHT, 0) - x
        normal = symmetric(x.T @ move)
        if np.linalg.norm(normal) < 1e-4 * np.linalg.norm(move):
            break
        multiplier -= normal / step
    return np.linalg.norm(move) / step


def orthonormal(n, p):
    return np.asfortranarray(np.linalg.qr(np.random.default_rng(1).standard_normal((n, p)))[0])


def kohn_sham(m, p, tolerance):
    up = np.arange(1.0, m + 1)
    down = m + 1 - up

    def potential(density):
        tail = np.cumsum((down * density)[::-1])[::-1] - down * density
        return 10 / (m + 1) * (down * np.cumsum(up * density) + up * tail)

    def hamiltonian(phi, v):
        out = (2 + phi)[:, None] * v
        out[1:] -= v[:-1]
        out[:-1] -= v[1:]
        return out

    def objective(x):
        density = np.einsum("ij,ij->i", x, x)
        phi = potential(density)
        gradient = hamiltonian(phi, x)
        return 0.5 * np.einsum("ij,ij->", x, gradient) - 0.25 * density @ phi, gradient

    def hessian(x, v):
        out = hamiltonian(potential(np.einsum("ij,ij->i", x, x)), v)
        out += 2 * potential(np.einsum("ij,ij->i", x, v))[:, None] * x
        return out

    return Case(f"Kohn-Sham {m}x{p}", "stiefel", orthonormal(m, p), tolerance, objective, hessian, in_c="kohn_sham")


def eigenspace(n, p, tolerance):
    a = symmetric(np.random.default_rng(0).standard_normal((n, n)))

    def objective(x):
        product = a @ x
        return -np.vdot(x, product), -2 * product

    name, kind = (f"eigenspace {n}x{p}", "grassmann") if p > 1 else (f"sphere {n}", "sphere")
    start = orthonormal(n, p) if p > 1 else orthonormal(n, p)[:, 0]
    return Case(name, kind, start, tolerance, objective, lambda _, v: -2 * (a @ v), a, "trace")


def sparse_pca():
    a = np.random.default_rng(0).standard_normal((50, 1000))
    a -= a.mean(axis=0)
    a /= np.linalg.norm(a, axis=0)

    def objective(x):
        scores = a @ x
        return -np.vdot(scores, scores), -2 * a.T @ scores

    return Case(
        "sparse PCA",
        "sparse",
        np.linalg.svd(a, full_matrices=False)[2][:10].T,
        1e-2,
        objective,
        None,
        a,
        "variance",
        len(a),
    )


def spd_mean():
    samples = np.random.default_rng(0).standard_normal((50, 20, 40))
    points = samples @ samples.transpose(0, 2, 1) / 40

    def objective(x):
        whiten = np.linalg.inv(np.linalg.cholesky(x))
        values, vectors = np.linalg.eigh(whiten @ points @ whiten.T)
        logs = np.log(values)
        mean_log = ((vectors * logs[:, None, :]) @ vectors.transpose(0, 2, 1)).mean(axis=0)
        return 0.5 * np.vdot(logs, logs) / len(points), -whiten.T @ mean_log @ whiten

    return Case("SPD mean", "spd", points.mean(axis=0), 1e-6, objective, None, points, "spd_spread", len(points))


def relative(case: Case) -> Case:
    """The case with its tolerance taken as a part of the first gradient."""
    case.tolerance *= float(case.residual(case.start))
    return case


def brockett(diagonal: Array, p: int, tolerance: float, name: str) -> Case:
    n = len(diagonal)

    def objective(x: Array) -> tuple[float, Array]:
        product = diagonal[:, None] * x
        product[1:] -= x[:-1]
        product[:-1] -= x[1:]
        product *= np.arange(p, 0, -1) / p
        return np.vdot(x, product) / 2, product

    kind = "stiefel" if p > 1 else "sphere"
    return relative(Case(name, kind, orthonormal(n, p), tolerance, objective, None, diagonal, "brockett"))


def joint_diagonalisation(n: int, p: int, count: int) -> Case:
    random = np.random.default_rng(0)
    basis = np.linalg.qr(random.standard_normal((n, n)))[0]
    noise = 0.1 * random.standard_normal((count, n, n))
    matrices = (basis * random.standard_normal((count, 1, n))) @ basis.T + (noise + noise.transpose(0, 2, 1)) / 2

    def objective(x: Array) -> tuple[float, Array]:
        products = matrices @ x
        diagonals = np.einsum("ij,kij->kj", x, products)
        return -np.vdot(diagonals, diagonals) / 4, -np.einsum("kj,kij->ij", diagonals, products)

    name, data = f"joint diagonalisation {n}x{p}", matrices.transpose(1, 2, 0)
    return relative(Case(name, "stiefel", orthonormal(n, p), 1e-6, objective, None, data, "joint_diagonal", count))


def weighted_fit(n: int) -> Case:
    random = np.random.default_rng(0)
    weights, samples = symmetric(random.uniform(0.1, 1, (n, n))), random.standard_normal((n, 4 * n))
    target = samples @ samples.T / (4 * n)

    def objective(x: Array) -> tuple[float, Array]:
        return np.vdot(weights, (x - target) ** 2) / 2, weights * (x - target)

    data = np.dstack([weights, target])
    return relative(Case(f"weighted fit on SPD({n})", "spd", np.eye(n), 1e-6, objective, None, data, "weighted_fit"))


def completion(n: int, rank: int) -> Case:
    random = np.random.default_rng(0)
    rows = np.concatenate([random.choice(n, 50, replace=False) for _ in range(n)])
    cols = np.repeat(np.arange(n), 50)
    values = np.sum(random.standard_normal((n, rank))[rows] * random.standard_normal((n, rank))[cols], axis=1)

    def objective(x: Array) -> tuple[float, Array]:
        left, right = np.hsplit(x, 2)
        misfit = scipy.sparse.csr_array((np.sum(left[rows] * right[cols], axis=1) - values, (rows, cols)), (n, n))
        return np.vdot(misfit.data, misfit.data) / 2, np.hstack([misfit @ right, misfit.T @ left])

    name, start, data = f"completion {n}x{n}, rank {rank}", random.standard_normal((n, 2 * rank)), [rows, cols, values]
    return relative(Case(name, "fixed_rank", start, 1e-8, objective, None, np.array(data), "completion", len(rows)))


def cases() -> Iterator[Case]:
    yield kohn_sham(500, 50, 1e-4)
    yield kohn_sham(5000, 20, 1e-4)
    yield kohn_sham(5000, 10, 1e-8)
    yield eigenspace(1000, 10, 1e-5)
    yield eigenspace(10, 1, 1e-6)
    yield sparse_pca()
    yield spd_mean()


def smooth_cases() -> Iterator[Case]:
    """The collection that the defaults of the smooth methods are chosen on."""
    yield from (case for case in cases() if case.hessian)
    yield brockett(np.arange(1.0, 2001), 8, 1e-6, "Brockett 2000x8")
    yield brockett(np.arange(1.0, 101), 100, 1e-5, "Brockett 100x100")
    yield joint_diagonalisation(30, 30, 20)
    yield joint_diagonalisation(12, 6, 20)
    yield brockett(np.random.default_rng(0).standard_normal(100000), 1, 1e-6, "Rayleigh 100000")
    yield brockett(np.full(1000, 2.0), 4, 1e-7, "Laplacian 1000x4")
    yield weighted_fit(50)
    yield completion(2000, 5)

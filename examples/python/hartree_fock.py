"""Restricted Hartree-Fock with PySCF's integrals: the occupied orbitals C minimise the energy subject to C'SC = I.

It counts the builds of the Fock matrix, which take nearly all the time, for water or for the molecule that is named.
"""

import sys

import numpy as np
import scipy.linalg
from pyscf import gto, scf

import rmopt

# On the norm of the Riemannian gradient, which is twice that of PySCF's orbital gradient.
TOLERANCE = 2e-5


def ring(element, radius):
    return [(element, (radius * np.cos(angle), radius * np.sin(angle), 0)) for angle in np.arange(6) * np.pi / 3]


atoms = {
    "water": "O 0 0 0.1173; H 0 0.7572 -0.4692; H 0 -0.7572 -0.4692",
    "benzene": ring("C", 1.396) + ring("H", 2.479),
}
molecule = gto.M(atom=atoms[sys.argv[1] if len(sys.argv) > 1 else "water"], basis="cc-pvdz", verbose=0)
field = scf.RHF(molecule)
core, overlap, occupied = field.get_hcore(), field.get_ovlp(), molecule.nelectron // 2

# Every method starts from the orbitals of PySCF's usual guess, whose one build is not counted.
fock = core + field.get_veff(dm=field.get_init_guess())
start = scipy.linalg.eigh(fock, overlap)[1][:, :occupied]


def energy(orbitals):
    global fock
    density = 2 * orbitals @ orbitals.T
    fock = core + field.get_veff(dm=density)
    return np.sum(density * (core + fock)) / 2 + molecule.energy_nuc(), 4 * fock @ orbitals


def by_orbital_energies(orbitals, tangent):
    """Mixing an empty orbital into an occupied one has about 4 times the gap of their energies as its curvature."""
    complement = scipy.linalg.null_space(orbitals.T @ overlap)
    high, mixing = scipy.linalg.eigh(complement.T @ fock @ complement, complement.T @ overlap @ complement)
    low, rotation = np.linalg.eigh(orbitals.T @ fock @ orbitals)
    empty = complement @ mixing
    # Far from the minimum a gap can be negative, and a preconditioner must be positive definite.
    curvatures = 4 * np.maximum(high[:, None] - low, 0.1)
    across = empty @ (empty.T @ overlap @ tangent @ rotation / curvatures) @ rotation.T
    return across + orbitals @ (orbitals.T @ overlap @ tangent)


diis = scf.RHF(molecule).run(2 * start @ start.T, conv_tol_grad=TOLERANCE / 2, conv_check=False)
print(f"{'DIIS':<16}{diis.cycles + 1:3} Fock builds, energy {diis.e_tot:.9f}")
assert diis.converged

manifold = rmopt.GeneralisedStiefel(overlap, occupied)
for name, preconditioner in {"plain": None, "preconditioned": by_orbital_energies}.items():
    result = rmopt.minimize(energy, manifold, start, jac=True, preconditioner=preconditioner, tolerance=TOLERANCE)
    print(f"{name:<16}{result.nfev:3} Fock builds, energy {result.fun:.9f}")
    assert result.success, result.message
    assert abs(result.fun - diis.e_tot) < 1e-8

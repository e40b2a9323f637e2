"""Steady convection in a heated square cavity by Newton's method and MUMPS, in FEniCSx. Prints JSON.

    mpirun -n 2 /usr/bin/python3 fenicsx_cavity.py MESH.msh --rayleigh 1e6

The mesh is the unit square, hot at x = 0 and cold at x = 1. Velocity and temperature are P2, and the pressure is P1.
"""
import argparse
import json
import time

STARTED = time.perf_counter()

import gmsh
import numpy as np
import ufl
from dolfinx import fem, mesh as meshes
from dolfinx.fem import petsc
from dolfinx.io import gmshio
from mpi4py import MPI
from petsc4py import PETSc
from ufl import div, dot, dx, grad, inner

comm = MPI.COMM_WORLD


class Cavity:
    """In units of the side and of the speed of diffusion."""

    def __init__(self, path, prandtl):
        gmsh.initialize()
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(path)
        mesh = gmshio.model_to_mesh(gmsh.model, comm, 0, gdim=2)[0]
        cell = mesh.ufl_cell()
        parts = [ufl.VectorElement("P", cell, 2), ufl.FiniteElement("P", cell, 1), ufl.FiniteElement("P", cell, 2)]
        W = fem.FunctionSpace(mesh, ufl.MixedElement(parts))
        self.state, self.rayleigh = fem.Function(W), fem.Constant(mesh, 0.0)
        (u, p, T), (v, q, s) = ufl.split(self.state), ufl.TestFunctions(W)
        F = (dot(grad(u) * u, v) + prandtl * inner(grad(u), grad(v)) - p * div(v) - q * div(u)
             - self.rayleigh * prandtl * (T - 0.5) * v[1] + dot(u, grad(T)) * s + dot(grad(T), grad(s))) * dx
        self.residual, self.jacobian = fem.form(F), fem.form(ufl.derivative(F, self.state))
        self.nusselt = fem.form((u[0] * (T - 0.5) - T.dx(0)) * dx)

        self.state.sub(2).interpolate(lambda x: 1 - x[0])
        fixed = [(0, 1, lambda x: np.full(x.shape[1], True)), (1, 0, lambda x: np.isclose(x[0] + x[1], 0)),
                 (2, 1, lambda x: np.isclose(x[0], 0) | np.isclose(x[0], 1))]
        dofs = np.concatenate([fem.locate_dofs_topological(W.sub(k), dim, meshes.locate_entities_boundary(mesh, dim, where))
                               for k, dim, where in fixed])
        self.conditions = [fem.dirichletbc(fem.Function(W), np.sort(dofs))]
        self.matrix, self.step = petsc.create_matrix(self.jacobian), fem.Function(W)
        self.solver = PETSc.KSP().create(comm)
        self.solver.setOperators(self.matrix)
        self.solver.setType("preonly")
        self.solver.getPC().setType("lu")
        self.solver.getPC().setFactorSolverType("mumps")

    def newton(self, rayleigh, tolerance):
        """Steps until one changes the solution by less than the tolerance, and gives their number."""
        self.rayleigh.value = rayleigh
        for count in range(1, 26):
            self.matrix.zeroEntries()
            petsc.assemble_matrix(self.matrix, self.jacobian, self.conditions).assemble()
            b = petsc.assemble_vector(self.residual)
            b.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
            petsc.set_bc(b, self.conditions)
            self.solver.solve(b, self.step.vector)
            self.state.vector.axpy(-1, self.step.vector)
            self.state.x.scatter_forward()
            if self.step.vector.norm() <= tolerance * self.state.vector.norm():
                return count
        raise SystemExit(f"Newton's method did not converge at Ra = {rayleigh}.")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("mesh")
    parser.add_argument("--rayleigh", type=float, default=1e6)
    parser.add_argument("--prandtl", type=float, default=0.71)
    args, _ = parser.parse_known_args()
    cavity = Cavity(args.mesh, args.prandtl)
    ready = time.perf_counter()
    # Each decade starts from the one before, which needs to be only roughly right.
    stages = [ra for ra in args.rayleigh / 10.0 ** np.arange(6, 0, -1) if ra >= 1e4]
    steps = sum(cavity.newton(ra, 0.1) for ra in stages) + cavity.newton(args.rayleigh, 1e-3)
    nusselt = comm.allreduce(fem.assemble_scalar(cavity.nusselt))
    if comm.rank == 0:
        print(json.dumps({"nusselt": nusselt, "steps": steps, "setupSeconds": ready - STARTED,
                          "solveSeconds": time.perf_counter() - ready}))


main()

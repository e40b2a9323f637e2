"""Times the assembly of the P2 Laplace matrix on tetrahedra in FEniCSx. Prints JSON.

    /usr/bin/python3 fenicsx_laplace.py CELLS_PER_SIDE
"""
import json
import sys
import time

import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI

n = int(sys.argv[1])
V = fem.FunctionSpace(mesh.create_unit_cube(MPI.COMM_SELF, n, n, n), ("P", 2))
u, v = ufl.TrialFunction(V), ufl.TestFunction(V)
form = fem.form(ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native"]})

started = time.perf_counter()
matrix = petsc.assemble_matrix(form)
matrix.assemble()
first = time.perf_counter() - started

again = []
for _ in range(3):
    started = time.perf_counter()
    matrix.zeroEntries()
    petsc.assemble_matrix(matrix, form).assemble()
    again.append(time.perf_counter() - started)
print(json.dumps({"first": first, "again": min(again)}))

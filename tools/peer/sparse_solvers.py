"""Times SciPy or PETSc on one system, for the benchmark `libraries`.

Usage: sparse_solvers.py FOLDER METHOD. FOLDER holds the raw arrays rowStart, columnIndex, values and b.
Prints the CPU seconds of set-up and solve together, the iterations and the recomputed residual, as JSON.
"""
import json
import sys
import time

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu

TOLERANCE = 1e-8


def superlu(A, b, **options):
    columns = A.tocsc()
    return lambda: (splu(columns, **options).solve(b), 0)


def boomeramg(A, b, **options):
    from petsc4py import PETSc

    matrix = PETSc.Mat().createAIJ(A.shape, csr=(A.indptr, A.indices, A.data))
    x, load = matrix.createVecs()
    load.array[:] = b
    for key, value in options.items():
        PETSc.Options()["pc_hypre_boomeramg_" + key] = value

    def solve():
        ksp = PETSc.KSP().create()
        ksp.setOperators(matrix)
        ksp.setType("cg")
        ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
        ksp.setTolerances(rtol=TOLERANCE)
        ksp.getPC().setType("hypre")
        ksp.setFromOptions()
        ksp.solve(load, x)
        return x.array, ksp.getIterationNumber()

    return solve


METHODS = {
    "splu": superlu,
    # What SuperLU's guide advises for a matrix with a strong diagonal and a symmetric pattern.
    "splu-symmetric": lambda A, b: superlu(
        A, b, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.001, options={"SymmetricMode": True}
    ),
    "hypre": boomeramg,
    # Sparser coarse grids, which are much quicker in 3D.
    "hypre-3d": lambda A, b: boomeramg(A, b, coarsen_type="HMIS", interp_type="ext+i", P_max=4, agg_nl=1),
}

folder, method = sys.argv[1:]
row_start, column_index = (np.fromfile(f"{folder}/{name}", np.int32) for name in ("rowStart", "columnIndex"))
values, b = (np.fromfile(f"{folder}/{name}") for name in ("values", "b"))
A = csr_matrix((values, column_index, row_start), shape=(b.size, b.size))
solve = METHODS[method](A, b)
started = time.process_time()
x, iterations = solve()
seconds = time.process_time() - started
residual = np.linalg.norm(b - A @ x) / np.linalg.norm(b)
print(json.dumps({"seconds": seconds, "iterations": iterations, "residual": residual}))

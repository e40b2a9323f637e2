"""Opens a run's last fields with VTK and with meshio, and prints their errors against plane Poiseuille flow."""
import json
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy

folder = Path(sys.argv[1])
path = folder / xml.parse(folder / "fields.pvd").findall(".//DataSet")[-1].get("file")
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName(str(path))
reader.Update()
grid = reader.GetOutput()

# VTK's own interpolation, between the nodes, also checks their order within the cells.
inside, probed = [], {"velocity": [], "pressure": []}
for index in range(grid.GetNumberOfCells()):
    cell, point = grid.GetCell(index), [0.0] * 3
    nodes = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
    weights = [0.0] * len(nodes)
    cell.EvaluateLocation(vtk.reference(0), [0.1, 0.25, 0.35], point, weights)
    inside.append(point)
    for name, values in probed.items():
        values.append(np.dot(weights, vtk_to_numpy(grid.GetPointData().GetArray(name))[nodes]))
inside, probed = np.array(inside), {name: np.array(values) for name, values in probed.items()}
mesh = meshio.read(path)


def error(where, data):
    x, y = where[:, 0], where[:, 1]
    velocity = np.outer(6 * y * (1 - y), [1, 0, 0])
    return max(abs(data["velocity"] - velocity).max(), abs(data["pressure"].ravel() - 12 * (3 - x)).max())


print(json.dumps({"vtk": error(inside, probed), "meshio": error(mesh.points, mesh.point_data), "cells": mesh.cells[0].type}))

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
inside = np.random.default_rng(1).uniform(0.05, 0.95, (50, 3)) * [3, 1, grid.GetBounds()[5]]
points = vtk.vtkPoints()
points.SetDataTypeToDouble()
for point in inside:
    points.InsertNextPoint(point)
cloud = vtk.vtkPolyData()
cloud.SetPoints(points)
probe = vtk.vtkProbeFilter()
probe.SetInputData(cloud)
probe.SetSourceData(grid)
probe.Update()
probed = {name: vtk_to_numpy(probe.GetOutput().GetPointData().GetArray(name)) for name in ("velocity", "pressure")}
mesh = meshio.read(path)


def error(where, data):
    x, y = where[:, 0], where[:, 1]
    velocity = np.outer(6 * y * (1 - y), [1, 0, 0])
    return max(abs(data["velocity"] - velocity).max(), abs(data["pressure"].ravel() - 12 * (3 - x)).max())


print(json.dumps({"vtk": error(inside, probed), "meshio": error(mesh.points, mesh.point_data), "cells": mesh.cells[0].type}))

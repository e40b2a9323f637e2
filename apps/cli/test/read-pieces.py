"""Opens two runs' last fields and walls with VTK, and prints how far they differ at the same places."""
import json
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def read(path):
    reader = vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def by_cell(data):
    """Each array at each cell's nodes, with the cells sorted by position."""
    cells = data.GetPolys() if data.IsA("vtkPolyData") else data.GetCells()
    nodes = vtk_to_numpy(cells.GetConnectivityArray()).reshape(data.GetNumberOfCells(), -1)
    order = np.lexsort(vtk_to_numpy(data.GetPoints().GetData())[nodes].mean(axis=1).round(9).T)
    arrays = data.GetPointData()
    return {arrays.GetArrayName(k): vtk_to_numpy(arrays.GetArray(k))[nodes[order]] for k in range(arrays.GetNumberOfArrays())}


def arrays_of(folder):
    last = xml.parse(folder / "fields.pvd").findall(".//DataSet")[-1].get("file")
    return {**by_cell(read(folder / last)), **by_cell(read(folder / "wall.vtp"))}


ours, serial = (arrays_of(Path(folder)) for folder in sys.argv[1:])
print(json.dumps({name: abs(ours[name] - values).max() / abs(values).max() for name, values in serial.items()}))

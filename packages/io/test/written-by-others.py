"""Writes one set of shapes in every way that VTK and meshio can, and prints what VTK measures of each file."""
import itertools, json, meshio, numpy as np, vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

vtk.vtkObject.GlobalWarningDisplayOff()
files = {}


def output(algorithm, data=None, **settings):
    if data:
        algorithm.SetInputData(data)
    for name, value in settings.items():
        getattr(algorithm, 'Set' + name)(value)
    algorithm.Update()
    return algorithm.GetOutput()


def add(fields, name, array):
    array.SetName(name)
    fields.AddArray(array)
    return array


def blocks(cell_type, order=1):
    return output(vtk.vtkCellTypeSource(), CellType=cell_type, CellOrder=order, BlocksDimensions=(2, 3, 2))


def tagged(grid):
    """The grid with its boundary as cells, tagged like VMTK's: 2 at x = 0, and 1 elsewhere. Other arrays are ballast."""
    skin = output(vtk.vtkGeometryFilter(), grid)
    both = vtk.vtkAppendFilter()
    both.AddInputData(grid)
    both.AddInputData(skin)
    grid = output(both, MergePoints=True)
    cells = range(grid.GetNumberOfCells())
    tags = [0 if c.GetCellDimension() == 3 else 2 if c.GetBounds()[1] == 0 else 1 for c in map(grid.GetCell, cells)]
    words, bits = add(grid.GetCellData(), 'a note', vtk.vtkStringArray()), add(grid.GetCellData(), 'on', vtk.vtkBitArray())
    for cell in cells:
        words.InsertNextValue('POINTS 3' * (cell % 12))
        bits.InsertNextValue(cell % 2)
    add(grid.GetCellData(), 'CellEntityIds', numpy_to_vtk(np.array(tags, 'i4'), deep=True))
    speed = add(grid.GetPointData(), 'speed', numpy_to_vtk(np.full((grid.GetNumberOfPoints(), 3), np.nan), deep=True))
    speed.SetComponentName(1, 'v')
    grid.GetPointData().SetVectors(speed)
    grid.GetPoints().GetData().GetRange(-1)
    add(grid.GetFieldData(), 'TimeValue', numpy_to_vtk(np.ones(1), deep=True))
    return grid


def write(name, writer, data, expected, **settings):
    writer.SetInputData(data)
    for key, value in {'FileName': name, **settings}.items():
        getattr(writer, 'Set' + key)(value)
    writer.Write()
    files[name] = expected


def write_every_way(stem, data, expected, xml, legacy):
    modes = [(0, 1), (1, 1), (2, 1), (2, 0)]
    for (mode, encode), compressor, header, order in itertools.product(modes, [0, 1, 2], [32, 64], [0, 1]):
        if mode > 0 or (compressor, header, order) == (0, 32, 0):
            write(f'{stem}-{mode}{encode}-{compressor}-{header}-{order}.xml', xml(), data, expected, DataMode=mode,
                  EncodeAppendedData=encode, CompressorType=compressor, HeaderType=header, ByteOrder=order,
                  IdType=header, BlockSize=256)
    for version, kind in itertools.product([42, 51], [1, 2]):
        write(f'{stem}-{version}-{kind}.vtk', legacy(), data, expected, FileVersion=version, FileType=kind)


box = {'measure': 12, 'tags': {'1': 26, '2': 6}}
for name in ['TETRA', 'HEXAHEDRON', 'WEDGE', 'PYRAMID']:
    grid = tagged(blocks(getattr(vtk, 'VTK_' + name)))
    write(f'{name}.vtu', vtk.vtkXMLUnstructuredGridWriter(), grid, box)
    write(f'{name}.vtk', vtk.vtkUnstructuredGridWriter(), grid, box)
write_every_way('grid', grid, box, vtk.vtkXMLUnstructuredGridWriter, vtk.vtkUnstructuredGridWriter)

for measure, names in [
    (6, 'QUADRATIC_TRIANGLE QUADRATIC_QUAD LAGRANGE_TRIANGLE LAGRANGE_QUADRILATERAL'),
    (12, 'QUADRATIC_TETRA QUADRATIC_HEXAHEDRON QUADRATIC_WEDGE QUADRATIC_PYRAMID'),
    (12, 'LAGRANGE_TETRAHEDRON LAGRANGE_HEXAHEDRON LAGRANGE_WEDGE'),
]:
    for name in names.split():
        grid = blocks(getattr(vtk, 'VTK_' + name), 2)
        write(f'{name}.vtu', vtk.vtkXMLUnstructuredGridWriter(), grid, {'measure': measure, 'tags': {}})

image = vtk.vtkImageData()
image.SetDimensions(3, 4, 3)
voxels = output(vtk.vtkAppendFilter(), image)
write('voxels.vtu', vtk.vtkXMLUnstructuredGridWriter(), voxels, {'measure': 12, 'tags': {}})
for ghosts in [0, 1]:
    cutter, writer = vtk.vtkExtractUnstructuredGridPiece(), vtk.vtkXMLUnstructuredGridWriter()
    cutter.SetInputData(blocks(vtk.VTK_TETRA))
    writer.SetInputConnection(cutter.GetOutputPort())
    writer.SetNumberOfPieces(3)
    writer.SetGhostLevel(ghosts)
    writer.SetFileName(f'pieces-{ghosts}.vtu')
    writer.Write()
    files[writer.GetFileName()] = {'measure': 12, 'tags': {}}

# A can: quadrilaterals round it, and two polygons of nine sides.
can = output(vtk.vtkCleanPolyData(), output(vtk.vtkCylinderSource(), Resolution=9))
triangles = output(vtk.vtkTriangleFilter(), can)
mass = vtk.vtkMassProperties()
mass.SetInputData(triangles)
closed = {'area': mass.GetSurfaceArea(), 'volume': mass.GetVolume()}
write_every_way('can', can, closed, vtk.vtkXMLPolyDataWriter, vtk.vtkPolyDataWriter)
strips = output(vtk.vtkStripper(), triangles)
write('strips.vtp', vtk.vtkXMLPolyDataWriter(), strips, closed)
write('strips.vtk', vtk.vtkPolyDataWriter(), strips, closed)
for kind in [1, 2]:
    write(f'can-{kind}.stl', vtk.vtkSTLWriter(), triangles, closed, FileType=kind)

tetrahedra = blocks(vtk.VTK_TETRA)
cells = vtk_to_numpy(tetrahedra.GetCells().GetConnectivityArray()).reshape(-1, 4)
solid = meshio.Mesh(vtk_to_numpy(tetrahedra.GetPoints().GetData()).astype(float), [('tetra', cells)])
faces = vtk_to_numpy(triangles.GetPolys().GetConnectivityArray()).reshape(-1, 3)
shell = meshio.Mesh(vtk_to_numpy(triangles.GetPoints().GetData()).astype(float), [('triangle', faces)])
ways = [('vtu', {'compression': 'zlib'}), ('vtu', {'compression': None}), ('vtu', {'header_type': 'UInt64'})]
ways += [(name, {'binary': binary}) for name in ['vtu', 'vtk42', 'vtk51', 'gmsh22', 'gmsh'] for binary in [False, True]]
for k, (name, options) in enumerate(ways):
    for stem, mesh, expected in [('solid', solid, {'measure': 12, 'tags': {}}), ('shell', shell, closed)]:
        meshio.write(f'meshio-{stem}-{k}-{name}', mesh, name, **options)
        files[f'meshio-{stem}-{k}-{name}'] = expected
meshio.write('meshio-dolfin.xml', solid, 'dolfin-xml')
files['meshio-dolfin.xml'] = {'measure': 12, 'tags': {}}
for binary in [False, True]:
    meshio.write(f'meshio-{binary}.stl', shell, binary=binary)
    files[f'meshio-{binary}.stl'] = closed
print(json.dumps(files))

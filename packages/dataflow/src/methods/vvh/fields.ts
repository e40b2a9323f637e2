import { functionSpace, lagrange, type FunctionSpace } from '@oseen/fem';
import { boundingBox } from '@oseen/geometry';
import type { TimeLevel, VvhPrimaryFields, VvhState } from '@oseen/models';
import { stage } from '../../graph/stage.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import type { VvhProblem } from './problem.js';

type FieldName = keyof VvhPrimaryFields;

/** Linear fields on the box's tetrahedra. They need no pattern and no matrix. */
export interface VertexSpaces {
  readonly spaces: Readonly<Record<FieldName, FunctionSpace>>;
  /** For each node, its vertex, which has the same number in the mesh as in the solver's grid. */
  readonly vertices: Int32Array;
  readonly center: readonly number[];
}

export const vertexSpacesStage = stage<VertexSpaces>('vertex spaces', ({ use }) => {
  const mesh = use(meshStage);
  const [scalars, vectors] = [1, 3].map((components) => functionSpace(mesh, lagrange(1), components));
  const vertices = new Int32Array(scalars.nodeCount);
  for (let k = 0; k < mesh.cells.length; k++) vertices[scalars.cellNodes[k]] = mesh.cells[k];
  const { min, max } = boundingBox(mesh);
  return {
    spaces: { velocity: vectors, pressure: scalars, temperature: scalars, vorticity: vectors, helicalDensity: scalars },
    vertices,
    center: min.map((low, axis) => (low + max[axis]) / 2),
  };
});

/** A field of the case is `offset + factor` times that of the solver. */
function conversion({ units, middle }: VvhProblem, name: FieldName): { factor: number; offset: number } {
  const rate = units.velocity / units.length;
  const factor = { ...units, vorticity: rate, helicalDensity: rate * units.velocity }[name];
  return { factor, offset: name === 'temperature' ? middle : 0 };
}

/** The solver's fields as nodal values in the case's units. */
export function toLevel(layout: VertexSpaces, problem: VvhProblem, fields: VvhPrimaryFields): TimeLevel['values'] {
  const { spaces, vertices, center } = layout;
  const converted = (name: FieldName): Float64Array => {
    const [{ factor, offset }, { components: n, size }, source] = [
      conversion(problem, name),
      spaces[name],
      fields[name],
    ];
    const values = new Float64Array(size);
    for (let node = 0; node < vertices.length; node++)
      for (let c = 0; c < n; c++) values[node * n + c] = offset + factor * source[vertices[node] * n + c];
    return values;
  };
  const values = Object.fromEntries(Object.keys(spaces).map((name) => [name, converted(name as FieldName)]));
  const { points } = spaces.pressure;
  problem.hydrostatic.forEach((slope, axis) => {
    for (let node = 0; slope !== 0 && node < vertices.length; node++)
      values.pressure[node] += slope * (points[3 * node + axis] - center[axis]);
  });
  return values;
}

/** One field of a level as the solver's state holds it, with one component after the other. */
export function toGrid(
  { spaces, vertices }: VertexSpaces,
  problem: VvhProblem,
  values: TimeLevel['values'],
  name: FieldName & keyof VvhState,
): Float64Array {
  const [{ factor, offset }, { components: n, size }, source] = [conversion(problem, name), spaces[name], values[name]];
  const result = new Float64Array(size);
  for (let node = 0; node < vertices.length; node++)
    for (let c = 0; c < n; c++) result[c * vertices.length + vertices[node]] = (source[node * n + c] - offset) / factor;
  return result;
}

import { inspectGeometry, type Inspection } from '@oseen/dataflow';
import { formatPoint } from '@oseen/geometry/internal';
import { readGeometryAt } from '../files.js';
import { printable, short, table } from '../terminal/terminal.js';

const PLURALS = {
  triangle: 'triangles',
  tetrahedron: 'tetrahedra',
  quadrilateral: 'quadrilaterals',
  hexahedron: 'hexahedra',
};

const place = (point?: readonly number[]): string => (point ? formatPoint(point.map((x) => Number(short(x, 4)))) : '');

function overview({
  kind,
  dimension,
  shape,
  cells,
  vertices,
  measure,
  volume,
  box,
  quality,
  likelyUnit,
}: Inspection): string {
  const bulk = kind === 'mesh' && dimension === 3 ? 'volume' : 'area';
  const angles = shape === 'tetrahedron' || shape === 'hexahedron' ? 'dihedral angles' : 'angles';
  const share = `${short(100 * quality.shareUnder15, 2)}% of the cells have one under 15`;
  return table([
    [kind === 'mesh' ? `${dimension}D mesh` : 'surface', `${cells} ${PLURALS[shape]}, ${vertices} vertices`],
    [bulk, short(measure) + (volume === undefined ? '' : `, round a volume of ${short(volume)}`)],
    ['extent', `${place(box.min)} to ${place(box.max)}`],
    [angles, `${short(quality.minAngle, 3)} to ${short(quality.maxAngle, 3)} degrees; ${share}`],
    ['likely unit', `${likelyUnit.unit}, if it is an artery: ${likelyUnit.reason}`],
  ]);
}

/** The boundaries of the file, and then those that a case will have in their place. */
function boundaryTables({ kind, dimension, boundaries, guessedBoundaries: guessed }: Inspection): string[] {
  const size = dimension === 2 ? 'length' : 'area';
  const isOwn = kind === 'mesh' && boundaries.length > 0;
  const roleOf = (name: string): string => (isOwn && guessed.find((own) => own.name === name)?.role) || '';
  const tagged = table([
    [kind === 'mesh' ? 'boundary' : 'patch', 'number', 'facets', size, 'centre', isOwn ? 'likely role' : ''],
    ...boundaries.map(({ name, id, facets, measure, center }) => [
      name,
      String(id),
      String(facets),
      short(measure),
      place(center),
      roleOf(name),
    ]),
  ]);
  const found = table([
    ['guessed boundary', size, 'diameter', 'centre'],
    ...guessed.map(({ name, role, measure, diameter, center }) => [
      name,
      short(measure),
      role === 'wall' ? '' : short(diameter, 3),
      place(center),
    ]),
  ]);
  return [...(boundaries.length > 0 ? [tagged] : []), ...(isOwn ? [] : [found])];
}

/** `oseen inspect`: prints the size, quality, boundaries and defects of a mesh or a surface. */
export function inspect(path: string, { json }: { readonly json?: boolean }): number {
  const inspection = inspectGeometry(readGeometryAt(path, { keepShape: true }), path);
  const { defects } = inspection;
  const boundaries = inspection.boundaries.map(({ name, id, facets, measure }) => ({ name, id, facets, measure }));
  const verdict =
    defects.length > 0 ? ['Defects:', ...defects.map((defect) => `- ${defect}`)].join('\n') : 'No defects were found.';
  console.log(
    json
      ? JSON.stringify({ ...inspection, boundaries }, undefined, 2)
      : [overview(inspection), ...boundaryTables(inspection), printable(verdict)].join('\n\n'),
  );
  return 0;
}

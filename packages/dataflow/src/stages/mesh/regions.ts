import { discontinuous, Field, functionSpace, nodePoint } from '@oseen/fem';
import { noneOf } from '@oseen/fem/internal';
import { cellCount, type Mesh } from '@oseen/geometry';
import { CaseError, type KeyPath } from '../../case/case-error.js';
import { compileFormula, type Formula } from '../../case/formula.js';
import { suggest } from '../../case/suggest.js';
import { stage } from '../../graph/stage.js';
import { spacesStage } from '../equations/discretization.js';

export function cellsOfRegion({ regions }: Mesh, key: string, path: KeyPath): Int32Array {
  const region = regions.find(({ name }) => name === key) ?? regions.find(({ id }) => String(id) === key);
  if (region) return region.cells;
  const known = suggest(
    key,
    regions.map(({ name }) => name),
    'Its regions are',
  );
  const message = `The mesh has no such region. ${known} Tag its cells in the mesh file, or add "where", such as x < 0.5.`;
  throw CaseError.at(path, message.replace('  ', ' '));
}

/** The cells at whose centres a formula is positive. */
export function cellsWhere(mesh: Mesh, where: Formula, path: KeyPath): Int32Array {
  const [holds, space] = [compileFormula(where), functionSpace(mesh, discontinuous(0))];
  const all = new Int32Array(cellCount(mesh)).map((_, cell) => cell);
  const cells = all.filter((cell) => holds(nodePoint(space, space.cellNodes[cell]), 0) > 0);
  if (!noneOf(mesh, cells)) return cells;
  throw CaseError.at(path, "This holds at no cell's centre. Check it against the mesh's extent.");
}

/** Each cell's viscosity, if the case gives it by region. Where regions overlap, the later one holds. */
export const regionViscosityStage = stage<Field | undefined>('viscosity by region', ({ read, use, follow }) => {
  const regions = read(({ fluid }) =>
    Object.entries(fluid.regions ?? {}).map(([name, { where }]) => ({ name, where })),
  );
  if (regions.length === 0) return undefined;
  const { mesh } = use(spacesStage);
  const field = new Field(functionSpace(mesh, discontinuous(0)));
  const { space } = field;

  const owners = new Int32Array(space.size).fill(-1);
  regions.forEach(({ name, where }, k) => {
    const path = ['fluid', 'regions', name];
    const cells = where === undefined ? cellsOfRegion(mesh, name, path) : cellsWhere(mesh, where, [...path, 'where']);
    for (const cell of cells) owners[space.cellNodes[cell]] = k;
  });
  follow(
    ({ fluid }) => [fluid.viscosity, ...Object.values(fluid.regions ?? {}).map(({ viscosity }) => viscosity)],
    (viscosities) => owners.forEach((k, node) => (field.values[node] = viscosities[k + 1])),
  );
  return field;
});

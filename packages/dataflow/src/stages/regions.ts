import { discontinuous, Field, functionSpace, nodePoint } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { CaseError } from '../case/case-error.js';
import { compileFormula, type Formula } from '../case/formula.js';
import { suggest } from '../case/suggest.js';
import { stage } from '../graph/stage.js';
import { spacesStage } from './discretization.js';

/** Each cell's viscosity, if the case gives it by region. Where regions overlap, the later one holds. */
export const regionViscosityStage = stage<Field | undefined>('viscosity by region', ({ read, use, follow }) => {
  const regions = read(({ fluid }) =>
    Object.entries(fluid.regions ?? {}).map(([name, { where }]) => ({ name, where })),
  );
  if (regions.length === 0) return undefined;
  const { mesh } = use(spacesStage);
  const field = new Field(functionSpace(mesh, discontinuous(0)));
  const { space } = field;

  function tagged(key: string): Iterable<number> {
    const region = mesh.regions.find(({ name }) => name === key) ?? mesh.regions.find(({ id }) => String(id) === key);
    if (region) return region.cells;
    const known = suggest(
      key,
      mesh.regions.map(({ name }) => name),
      'Its regions are',
    );
    const message = `The mesh has no such region. ${known} Tag its cells in the mesh file, or add "where", such as x < 0.5.`;
    throw CaseError.at(['fluid', 'regions', key], message.replace('  ', ' '));
  }
  function satisfying(key: string, where: Formula): Iterable<number> {
    const holds = compileFormula(where);
    const all = new Int32Array(cellCount(mesh)).map((_, cell) => cell);
    const cells = all.filter((cell) => holds(nodePoint(space, space.cellNodes[cell]), 0) > 0);
    if (cells.length > 0) return cells;
    throw CaseError.at(
      ['fluid', 'regions', key, 'where'],
      "This holds at no cell's centre. Check it against the mesh's extent.",
    );
  }

  const owners = new Int32Array(space.size).fill(-1);
  regions.forEach(({ name, where }, k) => {
    for (const cell of where === undefined ? tagged(name) : satisfying(name, where)) owners[space.cellNodes[cell]] = k;
  });
  follow(
    ({ fluid }) => [fluid.viscosity, ...Object.values(fluid.regions ?? {}).map(({ viscosity }) => viscosity)],
    (viscosities) => owners.forEach((k, node) => (field.values[node] = viscosities[k + 1])),
  );
  return field;
});

import { matchFacets, MeshError, surfaceMeasures, type FacetMatch, type Mesh } from '@oseen/geometry';
import { CaseError } from '../../case/case-error.js';
import { stage } from '../../graph/stage.js';
import { boundariesWith, type AssignedBoundary } from './boundaries.js';
import { meshStage } from '../mesh/mesh.js';

/** Twins have opposite normals and equal measures, to within this share. */
const LIKENESS = 0.05;

function pairUp(mesh: Mesh, boundaries: readonly AssignedBoundary[]): FacetMatch[] {
  if (boundaries.length === 0) return [];
  const [first, ...others] = boundaries;
  const refuse = (message: string): CaseError => CaseError.at(['boundaries', first.key], message);
  const own = surfaceMeasures(mesh, first.facets);
  const facing = others.filter(({ facets }) => {
    const { measure, normal } = surfaceMeasures(mesh, facets);
    const tilt = Math.hypot(...normal.map((x, axis) => x + own.normal[axis]));
    return tilt < LIKENESS && Math.abs(measure / own.measure - 1) < LIKENESS;
  });
  const underSameKey = facing.filter(({ key }) => key === first.key);
  const [twin, rival] = underSameKey.length > 0 ? underSameKey : facing;
  if (!twin) {
    throw refuse(
      `No periodic boundary lies opposite "${first.name}" with the same size. Make both sides periodic, each under ` +
        'a name of its own in the mesh. One must be a shifted copy of the other.',
    );
  }
  if (rival) {
    throw refuse(
      `Both "${twin.name}" and "${rival.name}" lie opposite "${first.name}". Give each pair one key, such as ` +
        `"{${first.name},${twin.name}}".`,
    );
  }
  try {
    return [matchFacets(mesh, first, twin), ...pairUp(mesh, others.toSpliced(others.indexOf(twin), 1))];
  } catch (error) {
    throw error instanceof MeshError ? refuse(error.message) : error;
  }
}

/** The pairs of periodic boundaries. `periodicLeaders` makes the ties of any space from them. */
export const periodicStage = stage<readonly FacetMatch[]>('periodic pairs', (context) =>
  pairUp(
    context.use(meshStage),
    boundariesWith(context, ({ type }) => type === 'periodic'),
  ),
);

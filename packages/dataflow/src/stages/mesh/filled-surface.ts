import { isSurface, MeshError, type Mesh } from '@oseen/geometry';
import { bifurcationSurface, fillSurface } from '@oseen/meshing';
import { CaseError } from '../../case/case-error.js';
import type { Case } from '../../case/schema/case.js';
import { FILLING_KEYS } from '../../case/schema/vessels.js';
import { unitSize } from '../../case/units.js';
import { stage } from '../../graph/stage.js';
import { geometryStage } from './geometry.js';
import { mostCells } from './size-limit.js';

/** The unit of `mesh.file`, in those of the case. */
export const fileScale = ({ units, mesh: { unit } }: Case): number =>
  unit && units !== 'none' ? unitSize(unit, 'length', units) : 1;

/** The cells of `mesh.file` or `mesh.bifurcation`, in the unit of the file. A surface is filled with tetrahedra. */
export const filledStage = stage<Mesh>('meshing', ({ read, use, notify }) => {
  const { file, bifurcation } = read(({ mesh }) => ({ file: mesh.file, bifurcation: mesh.bifurcation }));
  const options = read((run) => {
    const { size, perRadius, wallGrading, extensions } = run.mesh;
    return { size: size && size / fileScale(run), perRadius, wallGrading, extensions };
  });
  const given = bifurcation ? undefined : use(geometryStage);
  if (given && !isSurface(given)) {
    const idle = FILLING_KEYS.find((key) => options[key] !== undefined);
    if (!idle) return given;
    throw CaseError.at(
      ['mesh', idle],
      `This has no effect, as ${file} holds cells already. To remesh it, use "oseen mesh".`,
    );
  }
  try {
    const surface = given ?? bifurcationSurface(bifurcation as NonNullable<typeof bifurcation>);
    return fillSurface(surface, {
      ...options,
      maxCells: mostCells({ use }, 3),
      onNotice: (message) => notify({ level: 'info', message }),
    });
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    const unit = read((run) => (fileScale(run) === 1 ? '' : ` Lengths are in ${run.mesh.unit}, as in the file.`));
    throw CaseError.at(['mesh', given ? 'file' : 'bifurcation'], error.message + unit);
  }
});

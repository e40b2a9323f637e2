import { cellDiameter, integrate, pow } from '@oseen/fem';
import { wholeMeasure } from '@oseen/fem/internal';
import { nameOf } from '@oseen/models/internal';
import { meshGrading } from '@oseen/stabilization';
import { stage } from '../../graph/stage.js';
import { spacesStage } from './discretization.js';

/** Ordinary unstructured meshes stay below this. */
const SMOOTH_GRADING = 0.6;
/** The share of the fluid's viscosity that a method may add without a warning. */
const ADDED_VISCOSITY = 0.5;

/** Says where a stabilisation is defined for a case, and yet loses accuracy on it. */
export const methodWarningsStage = stage('method warnings', ({ read, use, notify }) => {
  const method = read(({ discretization }) => nameOf(discretization.stabilization ?? 'none'));
  const { mesh, velocity, projection } = use(spacesStage);
  const warn = (message: string): void => notify({ level: 'warning', message });

  const grading = method === 'pressure-gradient-projection' ? meshGrading(projection) : 0;
  if (grading > SMOOTH_GRADING) {
    warn(
      `Cell sizes differ from the mean around a node by up to ${Math.round(100 * grading)}%, which costs the ` +
        'pressure-gradient projection accuracy there. Grade the mesh more smoothly, or choose usfem.',
    );
  }

  if (!['usfem', 'multiscale'].includes(method) || velocity.element.degree > 1) return;
  // These scale all of the momentum equation by 1 - sigma tau, but for its viscous term, which linear cells cannot see.
  const rate = read(({ fluid, time }) => (time ? (1.5 * fluid.density) / (time.step * fluid.viscosity) : 0));
  const added = rate && (rate * integrate(mesh, pow(cellDiameter(mesh), 2))) / (12 * wholeMeasure(mesh));
  if (added > ADDED_VISCOSITY) {
    warn(
      `With steps this short, ${method} adds about ${Number(added.toPrecision(2))} times the fluid's viscosity. ` +
        'Take longer steps or a finer mesh, or choose residual-based.',
    );
  }
});

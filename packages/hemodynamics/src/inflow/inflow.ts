import { nodePoint } from '@oseen/fem';
import type { VelocityData } from '@oseen/models';
import { equivalentRadius } from '../dimensionless.js';
import { HemodynamicsError } from '../hemodynamics-error.js';
import type { Signal } from '../waveforms/harmonics.js';
import { capOf, type Cap, type CapOptions } from './cap.js';
import { developedShape } from './developed.js';

/** The parabola of the disc, or the segment, that has the cap's centroid and size. */
function parabolicShape({ space, free, area, centroid }: Cap): Float64Array {
  const radiusSquared = equivalentRadius({ area, dimension: space.mesh.dimension }) ** 2;
  return Float64Array.from(free, (node) => {
    const distanceSquared = nodePoint(space, node).reduce((sum, x, c) => sum + (x - centroid[c]) ** 2, 0);
    return Math.max(0, 1 - distanceSquared / radiusSquared);
  });
}

const SHAPES = {
  developed: developedShape,
  parabolic: parabolicShape,
  plug: ({ free }: Cap) => new Float64Array(free.length).fill(1),
};

/** An inlet, and the shape of its velocities. */
export interface ProfileOptions extends CapOptions {
  readonly profile: 'developed' | 'parabolic' | 'plug';
}

/** Gives an inlet's velocities for a flow, which is positive inwards. A change of flow repeats none of the work. */
export function inletProfile(options: ProfileOptions): (flow: Signal) => VelocityData {
  const cap = capOf(options);
  const shape = SHAPES[options.profile](cap);
  const flux = cap.flux(shape);
  if (!(flux > 0)) {
    throw new HemodynamicsError(
      `The ${options.profile} profile is zero at every free node of the inlet. Choose the developed profile.`,
    );
  }
  return (flow) => (time, velocity) => cap.impose(flow(time) / flux, shape, velocity);
}

/** Velocities along a cap's mean normal that are zero on the wall, and whose discrete flux inwards is exactly `flow`. */
export function inflow(options: ProfileOptions & { readonly flow: Signal }): VelocityData {
  return inletProfile(options)(options.flow);
}

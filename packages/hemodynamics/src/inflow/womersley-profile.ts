import type { VelocityData } from '@oseen/models';
import type { Fluid } from '../dimensionless.js';
import { checkPositive } from '../hemodynamics-error.js';
import { complex, over, times } from '../waveforms/complex.js';
import { harmonicsOf, signalOf, type Signal } from '../waveforms/harmonics.js';
import { capOf, type CapOptions } from './cap.js';
import { developedShape } from './developed.js';
import { womersleyMode } from './womersley-flow.js';

/** A fluid and its periodic flow through an inlet. */
export interface Pulsation extends Fluid {
  /** Positive inwards. */
  readonly flow: Signal;
  readonly period: number;
  /** How many get a profile of their own: 20 by default. */
  readonly harmonics?: number;
}

/**
 * Gives an inlet's velocities for a periodic flow, with Womersley's profile for each harmonic and an exact discrete
 * flux. In a pipe the developed shape is w = (R^2 - r^2) / 4, and in a channel twice that. On any cap, R and r are
 * read from its own w by that formula, so the profile vanishes on the true rim, and slow flow is the developed one.
 */
export function womersleyProfile(options: CapOptions): (pulsation: Pulsation) => VelocityData {
  const cap = capOf(options);
  const { dimension } = options.space.mesh;
  const w = developedShape(cap);
  // The peak may lie between nodes, where the mean still tells its height.
  const peak = w.reduce((a, b) => Math.max(a, b), (((dimension + 1) / 2) * cap.flux(w)) / cap.area);
  const radius = Math.sqrt(2 * (dimension - 1) * peak);
  const distances = Array.from(w, (value) => Math.sqrt(1 - Math.max(0, value) / peak));

  return ({ flow, period, density, viscosity, harmonics = 20 }) => {
    checkPositive({ density, viscosity, harmonics });
    const { amplitudes } = harmonicsOf(flow, period, harmonics);
    const shapes = amplitudes.map((_, k) => {
      const mode = womersleyMode(dimension, radius * Math.sqrt((2 * Math.PI * k * density) / (period * viscosity)));
      const shape = distances.map((y) => mode.velocity(y));
      const [re, im] = (['re', 'im'] as const).map((part) => cap.flux(Float64Array.from(shape, (u) => u[part])));
      return shape.map((u) => over(u, complex(re, im)));
    });
    const speeds = distances.map((_, node) =>
      signalOf({ period, amplitudes: amplitudes.map((Q, k) => times(Q, shapes[k][node])) }),
    );
    const resolved = signalOf({ period, amplitudes });
    const fastest = shapes[shapes.length - 1];
    return (time, velocity) => {
      // What the series leaves out is added, not scaled in, so a flow that passes through zero is no special case.
      const rest = flow(time) - resolved(time);
      cap.impose(
        1,
        Float64Array.from(speeds, (speed, node) => speed(time) + rest * fastest[node].re),
        velocity,
      );
    };
  };
}

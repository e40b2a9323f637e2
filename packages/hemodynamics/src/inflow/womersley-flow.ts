import { checkPositive } from '../hemodynamics-error.js';
import { complex, minus, over, plus, scaled, times, type Complex } from '../waveforms/complex.js';
import { signalOf, type Harmonics, type Signal } from '../waveforms/harmonics.js';
import { womersleyNumber, type Fluid } from '../dimensionless.js';
import { besselExcess } from './bessel.js';

/** One harmonic of developed flow, for a mean velocity of 1. */
export interface WomersleyMode {
  /** At y = r / R. */
  velocity(y: number): Complex;
  /** -du/dy at the wall. */
  readonly wallSlope: Complex;
}

/** Below this Womersley number, a mode is Poiseuille's to rounding. */
const STEADY = 1e-8;

/** u = (I_0(z) - I_0(z y)) / (I_0(z) - 2 I_1(z) / z) with z = alpha sqrt(i); in a channel, cosh and sinh(z) / z. */
export function womersleyMode(dimension: 2 | 3, womersley: number): WomersleyMode {
  const alpha = Math.max(womersley, STEADY);
  const damping = alpha * Math.SQRT1_2;
  const order = dimension === 3 ? 0 : -0.5;
  const [wall, mean] = [besselExcess(order, alpha, damping), besselExcess(dimension === 3 ? 1 : 0.5, alpha, damping)];
  const flux = minus(wall, mean);
  const slope = times(complex(0, alpha ** 2 / (dimension - 1)), plus(mean, complex(Math.exp(-damping))));
  return {
    velocity: (y) => over(minus(wall, besselExcess(order, alpha * y, damping)), flux),
    wallSlope: over(slope, flux),
  };
}

/** The fluid, the pipe and the flow of `womersleyFlow`. */
export interface WomersleyFlowOptions extends Fluid {
  /** 3, the default, for a round pipe; 2 for a channel, whose flow is per unit depth. */
  readonly dimension?: 2 | 3;
  /** Half the width of a channel. */
  readonly radius: number;
  readonly flow: Harmonics;
}

/** Developed periodic flow in a pipe or a channel. */
export interface WomersleyFlow {
  /** Along the axis, at a distance r from it. */
  velocity(r: number, time: number): number;
  /** dp/dz, which is negative in steady forward flow. */
  readonly pressureGradient: Signal;
  readonly wallShearStress: Signal;
}

/** The exact periodic flow in a straight rigid pipe: Womersley, J. Physiol. 127 (1955) 553-563. */
export function womersleyFlow(options: WomersleyFlowOptions): WomersleyFlow {
  const { dimension = 3, radius, density, viscosity, flow } = options;
  const { period } = flow;
  checkPositive({ radius, density, viscosity, period });
  const area = dimension === 3 ? Math.PI * radius ** 2 : 2 * radius;
  const alpha = womersleyNumber({ area, dimension, period, density, viscosity });
  const modes = flow.amplitudes.map((_, k) => womersleyMode(dimension, alpha * Math.sqrt(k)));
  const response = (gain: (mode: WomersleyMode, k: number) => Complex): Signal =>
    signalOf({ period, amplitudes: flow.amplitudes.map((Q, k) => times(scaled(1 / area, Q), gain(modes[k], k))) });
  const shear = ({ wallSlope }: WomersleyMode): Complex => scaled(viscosity / radius, wallSlope);
  return {
    velocity: (r, time) => response((mode) => mode.velocity(Math.abs(r) / radius))(time),
    wallShearStress: response(shear),
    // The pressure accelerates the fluid and overcomes the wall's friction.
    pressureGradient: response((mode, k) =>
      minus(complex(0, (-2 * Math.PI * k * density) / period), scaled((dimension - 1) / radius, shear(mode))),
    ),
  };
}

import { HemodynamicsError } from '../hemodynamics-error.js';
import { complex, minus, modulus, over, plus, total, type Complex } from '../waveforms/complex.js';
import { harmonicsOf, signalOf, type Signal } from '../waveforms/harmonics.js';
import type { Ladder } from './circuit.js';
import { harmonicResponses, HARMONICS, spectra, stateHistory, type Load, type StateHistory } from './impedance.js';
import { vesselLosses, type RecordedCycle } from './vessel-losses.js';

/** What drives a set of outlets. */
export interface Supply {
  /** The total of all inlets. */
  readonly inflow: Signal;
  readonly period: number;
  /** Shows what the vessel itself adds between inlet and outlets. Without it, that is nothing. */
  readonly recorded?: RecordedCycle;
}

/** The periodic solution of outlets that share an inflow. */
export interface Circulation {
  /** At the inlet. */
  readonly pressure: Signal;
  readonly outlets: Readonly<Record<string, { readonly flow: Signal; readonly state: StateHistory }>>;
}

/** The lumped model of a vessel with named outlets, which can be solved for one set of circuits after another. */
export class Manifold {
  readonly inflow: readonly Complex[];
  private readonly period: number;
  private readonly amplitude;
  private readonly losses: Map<string, Load[] | undefined>;

  constructor({ inflow, period, recorded }: Supply, names: readonly string[]) {
    if (names.length === 0) throw new HemodynamicsError('The inflow has no outlet to leave by.');
    this.period = period;
    this.inflow = harmonicsOf(inflow, period, HARMONICS).amplitudes;
    this.amplitude = spectra(period);
    this.losses = new Map(names.map((name) => [name, recorded && vesselLosses(recorded, name, period)]));
  }

  /** The way from the inlet through an outlet, for each harmonic. */
  branch(name: string, outlet: Ladder): Load[] {
    const losses = this.losses.get(name);
    return harmonicResponses(outlet, this.period, this.amplitude).map(({ pressure, impedance }, k) =>
      losses
        ? { pressure: plus(pressure, losses[k].pressure), impedance: plus(impedance, losses[k].impedance) }
        : { pressure, impedance },
    );
  }

  /** The harmonics of the pressure at which the branches take the inflow between them. */
  pressure(branches: readonly Load[][]): Complex[] {
    return this.inflow.map((Q, k) => {
      const driven = total(branches.map((branch) => over(branch[k].pressure, branch[k].impedance)));
      return over(plus(Q, driven), total(branches.map((branch) => over(complex(1), branch[k].impedance))));
    });
  }

  solve(outlets: Readonly<Record<string, Ladder>>): Circulation {
    const { period } = this;
    const entries = Object.entries(outlets);
    const branches = entries.map(([name, outlet]) => this.branch(name, outlet));
    const open = branches.findIndex((branch) => modulus(branch[0].impedance) === 0);
    if (open >= 0) {
      throw new HemodynamicsError(`"${entries[open][0]}" has no resistance, so only the vessel can tell its flow.`);
    }
    const P = this.pressure(branches);
    const results = entries.map(([name, outlet], j) => {
      const amplitudes = branches[j].map(({ pressure, impedance }, k) => over(minus(P[k], pressure), impedance));
      const state = stateHistory(harmonicResponses(outlet, period, this.amplitude), { period, amplitudes });
      return [name, { flow: signalOf({ period, amplitudes }), state }] as const;
    });
    return { pressure: signalOf({ period, amplitudes: P }), outlets: Object.fromEntries(results) };
  }
}

/** Solves for the periodic pressure, flows and states of outlets in parallel. A run that starts from them settles fast. */
export function periodicCirculation(supply: Supply, outlets: Readonly<Record<string, Ladder>>): Circulation {
  return new Manifold(supply, Object.keys(outlets)).solve(outlets);
}

import { Arena } from '@oseen/kernels';
import { denseLu } from '@oseen/linalg';
import { combine, dots } from '@oseen/linalg/internal';
import type { FlowEquations } from '../flow/equations.js';
import type { PressureLaplacian } from './pressure-laplacian.js';

interface Modes {
  readonly borders: readonly Float64Array[];
  readonly Z: readonly Float64Array[];
  readonly Y: readonly number[][];
}

/**
 * What resistances R at the outlets add to L^-1. Each outlet's pressure is one more unknown, which borders L by a
 * column g; eliminating L leaves Z (c / R + Y)^-1 Z^T, with Z = L^-1 g, the impedance c, and the admittances Y between
 * the outlets. Only c and R change during a run.
 */
export class OutletModes implements Disposable {
  private found?: Modes;
  private readonly arena = new Arena();

  constructor(
    private readonly equations: FlowEquations,
    private readonly laplacian: PressureLaplacian,
  ) {}

  /** y += Z (c / R + Y)^-1 Z^T x */
  add(impedance: number, x: Float64Array, y: Float64Array): void {
    if (this.areFree()) return;
    const { Z } = this.modes();
    combine(this.levels(impedance, dots(Z, x, this.equations.unknowns.communicator)), Z, 1, y);
  }

  /**
   * Adds to a potential L^-1 x what the resistances raise, and gives its level behind each outlet. A level that all
   * outlets share moves no fluid, and may be huge, so it is left out.
   */
  raise(impedance: number, potential: Float64Array): number[] {
    if (this.areFree()) return [];
    const { Z, borders } = this.modes();
    const levels = this.levels(impedance, dots(borders, potential, this.equations.unknowns.communicator));
    const common = levels.reduce((nearest, level) => (Math.abs(level) < Math.abs(nearest) ? level : nearest));
    const differences = levels.map((level) => level - common);
    combine(differences, Z, 1, potential);
    return differences;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private areFree(): boolean {
    return this.equations.portTerms.every(({ weight }) => weight === 0);
  }

  /** (c / R + Y)^-1 flows, and 0 for outlets with no resistance. */
  private levels(impedance: number, flows: Float64Array): number[] {
    const { portTerms } = this.equations;
    const { Y } = this.modes();
    const active = [...portTerms.keys()].filter((k) => portTerms[k].weight !== 0);
    const core = active.flatMap((i) => active.map((j) => Y[i][j] + (i === j ? impedance / portTerms[i].weight : 0)));
    const levels = denseLu(active.length, core).solve(active.map((k) => flows[k]));
    return portTerms.map((_, k) => levels[active.indexOf(k)] ?? 0);
  }

  private modes(): Modes {
    if (this.found) return this.found;
    const borders = this.equations.outlets.map((name) => this.arena.copy(this.laplacian.borders[name]));
    const Z = borders.map((g) => {
      const z = this.arena.f64(g.length);
      this.laplacian.solveClosely(g, z);
      return z;
    });
    // Raising all pressures together moves no fluid, so the rows of Y add up to zero. That gives its diagonal.
    const Y = borders.map((g, i) => {
      const row = [...dots(Z, g, this.equations.unknowns.communicator)].map((product, j) => (i === j ? 0 : -product));
      return row.with(i, -row.reduce((sum, entry) => sum + entry));
    });
    return (this.found = { borders, Z, Y });
  }
}

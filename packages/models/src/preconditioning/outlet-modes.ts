import { Arena } from '@oseen/kernels';
import { combine, denseLu, dots } from '@oseen/linalg';
import type { FlowEquations } from '../flow/equations.js';
import type { PressureLaplacian } from './pressure-laplacian.js';

/**
 * What resistances R at the outlets add to L^-1. Each outlet's pressure is one more unknown, which borders L by a
 * column g; eliminating L leaves Z (c / R + Y)^-1 Z^T, with Z = L^-1 g, the impedance c, and the admittances Y between
 * the outlets. Only c and R change during a run.
 */
export class OutletModes implements Disposable {
  private found?: { Z: Float64Array[]; Y: number[][] };
  private readonly arena = new Arena();

  constructor(
    private readonly equations: FlowEquations,
    private readonly laplacian: PressureLaplacian,
  ) {}

  /** y += factor Z (c / R + Y)^-1 Z^T x */
  add(impedance: number, x: Float64Array, y: Float64Array, factor = 1): void {
    const { portTerms } = this.equations;
    const active = [...portTerms.keys()].filter((k) => portTerms[k].weight !== 0);
    if (active.length === 0) return;
    const { Z, Y } = (this.found ??= this.find());
    const core = active.flatMap((i) => active.map((j) => Y[i][j] + (i === j ? impedance / portTerms[i].weight : 0)));
    const modes = active.map((k) => Z[k]);
    const weights = denseLu(active.length, Float64Array.from(core)).solve(dots(modes, x));
    combine(
      weights.map((weight) => factor * weight),
      modes,
      1,
      y,
    );
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private find(): { Z: Float64Array[]; Y: number[][] } {
    const borders = this.equations.outlets.map((name) => this.laplacian.borders[name]);
    const Z = borders.map((g) => {
      const z = this.arena.f64(g.length);
      this.laplacian.solveClosely(g, z);
      return z;
    });
    // Raising all pressures together moves no fluid, so the rows of Y add up to zero. That gives its diagonal.
    const Y = borders.map((g, i) => {
      const row = [...dots(Z, g)].map((product, j) => (i === j ? 0 : -product));
      return row.with(i, -row.reduce((sum, entry) => sum + entry));
    });
    return { Z, Y };
  }
}

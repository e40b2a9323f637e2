import { scale, type Graph } from '@oseen/linalg';
import type { SaddlePointParts } from './block-triangular.js';

/**
 * (-A^-1 G p, p). If p is near an eigenvector of the Schur complement with a tiny eigenvalue, this is near one of the
 * whole preconditioned system, and so suits the `deflation` of MINRES.
 */
export function liftPressure({ first, coupling }: Omit<SaddlePointParts, 'schur'>, p: Float64Array): Float64Array {
  const [force, mode] = [new Float64Array(first.rows), new Float64Array(first.rows + p.length)];
  coupling.apply(p, force);
  scale(-1, force);
  first.apply(force, mode.subarray(0, first.rows));
  mode.set(p, first.rows);
  return mode;
}

/**
 * A stiff zone lets the pressure differ between the fluid on its sides at little cost, and each such level is a slow
 * mode. This gives the indicators of the `most` largest connected parts of the graph in which the viscosity, given at
 * each node, is below the geometric mean of its extremes.
 */
export function flowingRegions(
  { rows, rowStart, columnIndex }: Graph,
  viscosity: Float64Array,
  most = 16,
): Float64Array[] {
  const [least, largest] = [Math.min, Math.max].map((extreme) => viscosity.reduce((a, b) => extreme(a, b)));
  const stiff = Math.sqrt(least) * Math.sqrt(largest);
  const waiting = Uint8Array.from(viscosity, (value) => Number(value < stiff));
  const regions: number[][] = [];
  for (let seed = 0; (seed = waiting.indexOf(1, seed)) >= 0;) {
    const nodes = [seed];
    waiting[seed] = 0;
    for (const node of nodes) {
      for (let k = rowStart[node]; k < rowStart[node + 1]; waiting[columnIndex[k++]] = 0) {
        if (waiting[columnIndex[k]]) nodes.push(columnIndex[k]);
      }
    }
    regions.push(nodes);
  }
  return regions
    .sort((a, b) => b.length - a.length)
    .slice(0, most)
    .map((nodes) => {
      const indicator = new Float64Array(rows);
      for (const node of nodes) indicator[node] = 1;
      return indicator;
    });
}

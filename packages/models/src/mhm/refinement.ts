import type { MhmEstimate } from './estimator.js';
import type { MhmLayout } from './mhm-oseen.js';
import { cellsAt, compatible, depthFor, type MhmDivision } from './skeleton.js';

/** Shares that agree this closely count as equal, so that a symmetric problem stays so. */
const TIE = 1e-10;

/**
 * Algorithm 1: halves the subface with the largest share on each marked face, and splits the submeshes beside it if
 * their error is the larger. No cell is split more than `deepest` times, since the cost grows fourfold with each. If
 * nothing can be divided, the result is the layout's own division.
 */
export function refineFaces(
  layout: MhmLayout,
  estimate: MhmEstimate,
  marked: Iterable<number>,
  deepest = 5,
): MhmDivision {
  const { coarse, division, multipliers, options } = layout;
  const [depths, cuts] = [division.depths.slice(), [...division.cuts]];
  for (const face of marked) {
    const shares = estimate.subfaceSquares.get(face) ?? [];
    multipliers.subfaces(face).forEach(({ start, end }, k) => {
      const fits = depthFor((end - start) / 2, options.degree, options.faceDegree) <= deepest;
      if (fits && shares[k] >= (1 - TIE) * Math.max(...shares)) cuts.push(face, (start + end) / 2);
    });
    const cells = cellsAt(coarse, face);
    const ofFace = Math.sqrt(shares.reduce((sum, share) => sum + share, 0));
    if (ofFace >= cells.reduce((sum, cell) => sum + estimate.local[cell], 0)) continue;
    for (const cell of cells) if (division.depths[cell] < deepest) depths[cell] = division.depths[cell] + 1;
  }
  if (cuts.length === division.cuts.length && depths.every((depth, cell) => depth === division.depths[cell]))
    return division;
  return compatible(coarse, { depths, cuts: Float64Array.from(cuts) }, options.degree, options.faceDegree);
}

import { boxMesh, cellCount, cellPosition, mapPoints, refineBarycentric, submesh, type Mesh } from '@oseen/geometry';
import { cornerExponent } from '@oseen/models';

const angleOf = ([x, y]: ArrayLike<number> & Iterable<number>): number => Math.atan2(-y, -x) + Math.PI;

/**
 * The part 0 < phi < omega of a square about the origin, in squares of side h cut from south-west to north-east, and
 * then at their barycentres. omega is 3 pi / 2, or at most 5 pi / 4: then the last eighth is flattened to fit.
 */
export function sectorMesh(omega: number, h: number, cellsPerSide: number): Mesh {
  const [side, cells] = [2 * h * cellsPerSide, 2 * cellsPerSide];
  const box = boxMesh({
    origin: [-side / 2, -side / 2],
    size: [side, side],
    cells: [cells, cells],
    pattern: 'diagonal',
  });
  const inside = Array.from({ length: cellCount(box) }, (_, cell) => cell).filter(
    (cell) => angleOf(cellPosition(box, cell)([1 / 3, 1 / 3])) < Math.max(omega, 1.25 * Math.PI),
  );
  const flattening = omega < 1.25 * Math.PI ? Math.tan(omega) : 1;
  return refineBarycentric(mapPoints(submesh(box, inside).mesh, ([x, y]) => [x, y < 0 ? y * flattening : y])).mesh;
}

/**
 * The singular Stokes flow of Rukavishnikov and Rukavishnikov, Symmetry 11 (2019) 54, as u1, u2, and the gradient of
 * each. It rests on both edges only for omega = 3 pi / 2.
 */
export function cornerFlow(omega: number): (point: readonly number[]) => number[] {
  const L = cornerExponent(omega);
  /** Psi's derivative of order n. */
  const psi = (phi: number, n: number): number =>
    [1 + L, 1 - L].reduce((sum, k, i) => {
      const turned = k * phi + (n * Math.PI) / 2;
      return sum + (i ? -1 : 1) * k ** n * ((Math.cos(L * omega) * Math.sin(turned)) / k - Math.cos(turned));
    }, 0);
  return (point) => {
    // Rounding may put a point of the edge phi = 0 just below it.
    const [r, turn] = [Math.hypot(...point), angleOf(point)];
    const phi = turn > omega / 2 + Math.PI ? turn - 2 * Math.PI : turn;
    const [c, s, f, f1, f2] = [Math.cos(phi), Math.sin(phi), psi(phi, 0), psi(phi, 1), psi(phi, 2)];
    const shapes = [(1 + L) * s * f + c * f1, s * f1 - (1 + L) * c * f];
    const slopes = [(1 + L) * c * f + L * s * f1 + c * f2, (1 + L) * s * f - L * c * f1 + s * f2];
    const gradients = shapes.flatMap((shape, i) => [L * c * shape - s * slopes[i], L * s * shape + c * slopes[i]]);
    return [...shapes.map((shape) => shape * r ** L), ...gradients.map((entry) => entry * r ** (L - 1))];
  };
}

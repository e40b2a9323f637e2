import { createMesh } from '../mesh/create-mesh.js';
import { checkCellLimit, MeshError } from '../mesh/mesh-error.js';
import type { Mesh } from '../mesh/mesh.js';
import { determinant } from '../simplex.js';
import { stitch } from './disc.js';
import { pipeGrid, pipePoints, type PipeGrid } from './pipe-grid.js';
import type { PipeProfile } from './pipe-profile.js';
import { bendPoints } from './pipe-shapes.js';

/** The options of `pipeMesh`. */
export interface PipeOptions extends PipeProfile {
  /** Facets round the wall, at least 6. */
  readonly around: number;
  /** The radial cell width at the axis over that at the wall, from 1 (the default) to 1000. */
  readonly wallGrading?: number;
  /** Moves nodes at random by up to `amount` (at most 0.5) of their spacing, and picks diagonals at random. */
  readonly jitter?: { readonly amount: number; readonly seed: number };
}

function checkPipe({ around, wallGrading = 1, jitter }: PipeOptions): void {
  if (!Number.isInteger(around) || around < 6) {
    throw new MeshError(`A pipe has a whole number of facets around it, at least 6, not ${around}.`);
  }
  checkCellLimit(around ** 2, 'The pipe');
  if (!(wallGrading >= 1 && wallGrading <= 1000)) {
    throw new MeshError(`A pipe's wall grading lies between 1 and 1000, unlike ${wallGrading}.`);
  }
  if (jitter && !(jitter.amount >= 0 && jitter.amount <= 0.5 && Number.isInteger(jitter.seed))) {
    throw new MeshError("A pipe's jitter has an amount between 0 and 0.5, and a whole number as its seed.");
  }
}

/** Repeatable numbers in [0, 1): a counter through a multiply-xorshift hash. */
function randomStream(seed: number): () => number {
  let counter = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    for (const factor of [0x85ebca6b, 0xc2b2ae35]) bits = Math.imul(bits ^ (bits >>> 15), factor);
    return (bits >>> 0) / 2 ** 32;
  };
}

/** The triangles between each ring and the next. Their vertices are in one global order, with walls after the core. */
function discBands({ rings, layers }: PipeGrid, random?: () => number): number[][][] {
  const walls = [...new Set(layers.map((layer) => layer.wall))];
  const rank = rings.flatMap(({ first, count }, j) => {
    const zone = walls.filter((wall) => wall <= j).length;
    return Array.from({ length: count }, (_, i) => (random ? zone + random() : first + i));
  });
  const byRank = (a: number, b: number): number => rank[a] - rank[b] || a - b;
  return rings.slice(1).map((ring, j) => stitch(rings[j], ring).map((triangle) => triangle.sort(byRank)));
}

/**
 * Cuts each prism into three tetrahedra. The order of a triangle's vertices fixes the diagonals, so neighbours agree.
 * All three cells share the first vertex on the side away from the nearer cap or step, and that one is interior.
 */
function extrude(grid: PipeGrid, bands: number[][][]): { cells: Int32Array; wall: number[] } {
  const { rings, layers, stations } = grid;
  const discs = new Map<number, number[][]>();
  for (const { wall } of layers) if (!discs.has(wall)) discs.set(wall, bands.slice(0, wall).flat());
  const count = layers.reduce((sum, { wall }) => sum + 3 * (discs.get(wall)?.length ?? 0), 0);
  checkCellLimit(count, 'The pipe');
  const cells = new Int32Array(4 * count);
  const wall: number[] = [];
  let next = 0;
  layers.forEach((layer, k) => {
    const [p, q] = (layer.lowerHalf ? [k, k + 1] : [k + 1, k]).map((station) => stations[station].first);
    for (const [a, b, c] of discs.get(layer.wall) ?? []) {
      cells.set([p + a, p + b, p + c, q + a, p + b, p + c, q + a, q + b, p + c, q + a, q + b, q + c], next);
      next += 12;
      if (b >= rings[layer.wall].first) wall.push(p + b, p + c, q + b, p + c, q + b, q + c);
    }
  });
  return { cells, wall };
}

/** Shifts the nodes at random, and halves the shifts round any cell that loses most of its volume. */
function jitteredPoints(grid: PipeGrid, cells: Int32Array, amount: number, random: () => number): Float64Array {
  const regular = { dimension: 3, cells, points: pipePoints(grid, new Float64Array(3 * grid.vertices)) } as const;
  const shifts = regular.points.map(() => amount * (2 * random() - 1));
  for (;;) {
    const moved = { ...regular, points: pipePoints(grid, shifts) };
    const culprits = new Set<number>();
    for (let cell = 0; 4 * cell < cells.length; cell++) {
      const squashed = determinant(moved, cell) / determinant(regular, cell) < 0.35;
      for (let k = 0; squashed && k < 4; k++) culprits.add(cells[4 * cell + k]);
    }
    if (culprits.size === 0) return moved.points;
    for (const vertex of culprits) for (let k = 0; k < 3; k++) shifts[3 * vertex + k] /= 2;
  }
}

/**
 * A round pipe of tetrahedra along z, with the boundaries inlet (1, lowest z), outlet (2) and wall (3), which includes
 * the faces of steps. Every cell has an interior vertex.
 */
export function pipeMesh(options: PipeOptions): Mesh {
  checkPipe(options);
  const { around, wallGrading = 1, jitter } = options;
  const grid = pipeGrid(options, around, wallGrading);
  const { layers, stations } = grid;
  checkCellLimit(3 * grid.vertices, 'The pipe');
  const random = randomStream(jitter?.seed ?? 0);
  const bands = discBands(grid, jitter && random);
  const { cells, wall } = extrude(grid, bands);
  const points = jitter
    ? jitteredPoints(grid, cells, jitter.amount, random)
    : pipePoints(grid, new Float64Array(3 * grid.vertices));
  if (options.bend) bendPoints(points, options.bend, [stations[0].z, stations[layers.length].z]);
  /** The part of a station's plane that has a layer on one side only. */
  const face = (k: number): number[] => {
    const [inner, outer] = [layers[k - 1]?.wall ?? 0, layers[k]?.wall ?? 0].sort((a, b) => a - b);
    const nodes = bands.slice(inner, outer).flat(2);
    return nodes.map((node) => stations[k].first + node);
  };
  const boundaries = [
    { id: 1, name: 'inlet', facets: face(0) },
    { id: 2, name: 'outlet', facets: face(layers.length) },
    { id: 3, name: 'wall', facets: wall.concat(layers.slice(1).flatMap((_, k) => face(k + 1))) },
  ];
  return createMesh({ dimension: 3, points, cells, boundaries });
}

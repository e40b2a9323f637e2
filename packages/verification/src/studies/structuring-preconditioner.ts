import { assembleMatrix, facetNodes, functionSpace, grad, inner, lagrange } from '@oseen/fem';
import { facetVertices, mapPoints, topology, vertexCount, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { estimateSpectrum, submatrix, type Operator, type SparseMatrix, type Spectrum } from '@oseen/linalg';
import { triangulateOutline } from '@oseen/meshing';
import { structuring, type StructuringOptions } from '@oseen/preconditioners';
import { against, type Finding, type Study, type StudySize } from '../study.js';

const paper = (place: string): ReturnType<typeof against> =>
  against(`Dyadechko, Iliash and Vassilevski, Structuring preconditioners for unstructured meshes, 1996, ${place}`);

const VARIANTS = ['amg', 'bpx', 'dd'] as const;
const BANDS = [16, 13, 9];

interface Family {
  readonly name: string;
  readonly table: string;
  /** To where the mesh is finest. The paper only pictures its points and its curve. */
  distance(x: number, y: number): number;
  /** The smallest size, its growth with distance, the paper's nodes, and its condition numbers. */
  readonly meshes: readonly (readonly number[])[];
}

// prettier-ignore
const FAMILIES: Family[] = [
  {
    name: 'quasi-uniform', table: 'Table 1', distance: () => 0,
    meshes: [[0.1, 0, 149, 9.6, 6.5, 3.6], [0.05, 0, 529, 12.8, 7.1, 4.3], [0.025, 0, 2100, 9.1, 8.3, 4.1], [0.01, 0, 12784, 10.8, 8.6, 5.4]],
  },
  {
    name: 'graded to two points', table: 'Table 2',
    distance: (x, y) => Math.min(Math.hypot(x - 0.3, y - 0.35), Math.hypot(x - 0.7, y - 0.6)),
    meshes: [[0.005, 0.2, 819, 12.3, 7.6, 4.7], [0.0005, 0.2, 1816, 11.4, 9.3, 4.9], [0.0005, 0.6, 386, 12.4, 6.3, 4.5]],
  },
  {
    name: 'graded to a curve', table: 'Table 3', distance: (x, y) => Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.3),
    meshes: [[0.03, 0.8, 446, 9.3, 6.5, 4], [0.01, 0.8, 1707, 11.9, 9.3, 5.7], [0.003, 0.8, 6443, 11.4, 9.5, 6.1]],
  },
];

interface Laplacian extends Pick<StructuringOptions, 'points' | 'fixed'> {
  readonly matrix: SparseMatrix;
}

/** Delaunay refinement leaves uneven triangles, so each inner vertex moves to the mean of its neighbours a few times. */
function smoothed(mesh: Mesh): Mesh {
  const boundary = new Set([...topology(mesh).exteriorFacets].flatMap((facet) => facetVertices(mesh, facet)));
  const neighbors = Array.from({ length: vertexCount(mesh) }, (): number[] => []);
  mesh.cells.forEach((vertex, k) => neighbors[vertex].push(mesh.cells[k % 3 === 2 ? k - 2 : k + 1]));
  const points = mesh.points.slice();
  for (let sweep = 0; sweep < 10; sweep++) {
    neighbors.forEach((around, vertex) => {
      for (const axis of boundary.has(vertex) ? [] : [0, 1])
        points[2 * vertex + axis] = around.reduce((sum, other) => sum + points[2 * other + axis], 0) / around.length;
    });
  }
  return mapPoints(mesh, (_, vertex = 0) => [points[2 * vertex], points[2 * vertex + 1]]);
}

/** On a mesh whose sizes are scaled to give about the paper's number of nodes. */
function laplacian(arena: Arena, { distance }: Family, [least, growth, nodes]: readonly number[]): Laplacian {
  const corners: [number, number][] = [
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ];
  const outline = corners.map((to, k) => ({ from: corners[(k + 3) % 4], to, name: 'wall' }));
  const meshAt = (scale: number): Mesh =>
    triangulateOutline({ outline, size: (x, y) => scale * (least + growth * distance(x, y)) });
  const mesh = smoothed(meshAt(Math.sqrt(vertexCount(meshAt(1)) / nodes)));
  const V = functionSpace(mesh, lagrange(1));
  const boundary = new Set(facetNodes(V, topology(mesh).exteriorFacets));
  const free = Array.from({ length: V.nodeCount }, (_, node) => node).filter((node) => !boundary.has(node));
  const [points, fixed] = [free, [...boundary]].map((nodes) =>
    Float64Array.from(nodes.flatMap((node) => [V.points[2 * node], V.points[2 * node + 1]])),
  );
  const whole = arena.own(assembleMatrix(V, V, (u, v) => [inner(grad(u), grad(v))]));
  return { matrix: arena.own(submatrix(whole, Int32Array.from(free))), points, fixed };
}

const spectrumOf = (matrix: Operator, preconditioner: Operator): Spectrum =>
  estimateSpectrum(matrix, { preconditioner, maxIterations: 80 });

function* familyFindings(family: Family, size: StudySize): Iterable<Finding> {
  const { name, table, meshes } = family;
  const judge = paper(`${table}, whose meshes are lost`);
  const conditions = VARIANTS.map((): number[] => []);
  const work = VARIANTS.map((): number[] => []);
  for (const row of meshes) {
    const [nodesThere, ...published] = row.slice(2);
    if (size === 'quick' && nodesThere > 2100) continue;
    using arena = new Arena();
    const problem = laplacian(arena, family, row);
    const nodes = (problem.points.length + problem.fixed.length) / 2;
    const where = `${name}, ${nodes} nodes (paper: ${nodesThere})`;
    for (const [k, variant] of VARIANTS.entries()) {
      using inverse = structuring(problem.matrix, { ...problem, variant });
      const { condition } = spectrumOf(problem.matrix, inverse);
      conditions[k].push(condition);
      work[k].push(inverse.work / nodes);
      yield judge.reported(`${where}, ${variant}, condition number`, condition, published[k]);
      yield judge.atMost(`${where}, ${variant}, unknowns on the tree for each node`, inverse.dimension / nodes, 3.5);
    }
  }
  for (const [k, variant] of VARIANTS.entries()) {
    const [lowest, highest] = [Math.min(...conditions[k]), Math.max(...conditions[k])];
    yield judge.atMost(`${name}, ${variant}, largest condition number`, highest, BANDS[k]);
    yield judge.atMost(`${name}, ${variant}, largest over smallest condition number`, highest / lowest, 2);
  }
  yield judge.atMost(
    `${name}, bpx, most over least work for each node`,
    Math.max(...work[1]) / Math.min(...work[1]),
    2,
  );
  if (table === 'Table 2')
    yield judge.atLeast(
      `${name}, amg, growth of the work for each node with the tree's depth`,
      work[0][1] / work[0][0],
      2,
    );
}

/** What holds on any tree. */
function* sharpFindings(family: Family): Iterable<Finding> {
  const { name, meshes } = family;
  using arena = new Arena();
  const problem = laplacian(arena, family, meshes[0]);
  const spaceOf = (options: Partial<StructuringOptions>) =>
    arena.own(arena.own(structuring(problem.matrix, { ...problem, ...options })).inspect());
  const onTree = (options: Partial<StructuringOptions>): Spectrum => {
    const { matrix, inverse } = spaceOf(options);
    return spectrumOf(matrix, inverse);
  };
  const rounding = 1e-9;
  const [twoGrid, multigrid] = [
    onTree({ variant: 'amg', steps: 0 }),
    paper('Theorem 2.1, with a B22 that the paper leaves undefined'),
  ];
  yield multigrid.atLeast(`${name}, two-grid, smallest eigenvalue`, twoGrid.lowest, 1 - rounding);
  yield multigrid.atMost(`${name}, two-grid, largest eigenvalue`, twoGrid.highest, 3 + rounding);
  yield multigrid.atMost(
    `${name}, W-cycle, condition number on the tree`,
    onTree({ variant: 'amg' }).condition,
    3 + 2 * Math.sqrt(3),
  );

  const sweep = paper('Theorem 4.1 and (4.3), for a sweep that is reconstructed from the text');
  yield sweep.near(
    `${name}, exact dd, largest eigenvalue on the tree`,
    onTree({ variant: 'dd', accuracy: 0 }).highest,
    1,
    1e-3,
  );
  const { levels, restriction, extension } = spaceOf({ variant: 'dd' });
  const spectra = levels
    .filter(({ matrix }) => matrix.rows > 0)
    .map(({ matrix, inverse }) => spectrumOf(matrix, inverse));
  yield sweep.atLeast(
    `${name}, inexact solves, smallest eigenvalue`,
    Math.min(...spectra.map(({ lowest }) => lowest)),
    1 / 1.05,
  );
  yield sweep.atMost(
    `${name}, inexact solves, largest eigenvalue`,
    Math.max(...spectra.map(({ highest }) => highest)),
    1 + rounding,
  );

  const [x, y] = [1, 2].map((k) => new Float64Array(restriction.rows).map((_, i) => Math.sin(k * i * i)));
  const [extended, back] = [new Float64Array(restriction.columns), new Float64Array(x.length)];
  extension.apply(x, extended);
  restriction.apply(extended, back);
  const lemma = paper('Lemma 1.1');
  yield lemma.atMost(`${name}, entries that R T changes`, back.filter((value, i) => value !== x[i]).length, 0);
  for (const variant of VARIANTS) {
    using inverse = structuring(problem.matrix, { ...problem, variant });
    const product = (left: Float64Array, right: Float64Array): number => {
      inverse.apply(right, back);
      return left.reduce((sum, value, i) => sum + value * back[i], 0);
    };
    yield lemma.atMost(
      `${name}, ${variant}, asymmetry`,
      Math.abs(product(x, y) - product(y, x)) / product(x, x),
      1e-12,
    );
    yield lemma.atLeast(
      `${name}, ${variant}, smallest eigenvalue of the preconditioner`,
      estimateSpectrum(inverse).lowest,
      0.01,
    );
  }
}

export const structuringPreconditioner: Study = {
  name: 'structuring-preconditioner',
  title: 'Quadtree preconditioners for the Laplacian on meshes with no hierarchy',
  *run(size) {
    for (const family of FAMILIES) {
      yield* familyFindings(family, size);
      yield* sharpFindings(family);
    }
  },
};

import { bisectMarked } from '@oseen/dataflow';
import { maximumMarking } from '@oseen/estimators';
import { given, l2Norm } from '@oseen/fem';
import {
  boxMesh,
  cellCount,
  cellMeasure,
  mapPoints,
  refineUniformly,
  surfaceMeasures,
  topology,
} from '@oseen/geometry';
import type { Mesh } from '@oseen/geometry';
import { fsiEstimate, splitVessel, staticFsi, type StaticFsiData } from '@oseen/models';
import { levelsOf } from '../harness/adaptive-levels.js';
import { slopeOf } from '../harness/adaptive-runs.js';
import { centerOf, cutOut } from '../harness/irregular-meshes.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';
import { solveLayers, type Layers } from './static-fsi-layers.js';

const SOURCE = 'Araya, Barrenechea, Jaillet and Rodríguez, RR-LIRIS-2007-028';
const paper = against(
  `${SOURCE}, Table 5.1, which needs h^2 = |K| and not the diameter of its text, and a corrected sign on the interface`,
);
const independent = against('An independent implementation');
const theory = against(`Theory in ${SOURCE}`);
const slopes = against(`${SOURCE}, Sections 5.2 and 5.3, on stand-ins for its lost geometries`);

const FIELDS = ['u', 'phi', 'p'];
const UNKNOWNS = [32, 92, 308, 1124, 4292, 16772, 66308];
/** By unknowns, the effectivity for u, phi, p and all together. */
const TABLE: Record<number, number[] | undefined> = {
  32: [2.5567, 2.5581, 3.3067, 3.1921],
  308: [2.9748, 3.8921, 3.8398, 3.7082],
  1124: [3.0487, 3.9977, 3.9209, 3.788],
  16772: [3.1042, 4.0499, 3.9804, 3.8468],
  66308: [3.1134, 4.0563, 3.9902, 3.8565],
};
const RECOMPUTED = {
  errors: [2.9948e-2, 2.7765e-3, 6.2504e-2],
  measure: [3.04, 4, 3.99, 3.83],
  diameter: [4.548, 5.421, 5.425, 5.273],
};

function effectivities({ estimate, h1 }: ReturnType<typeof solveLayers>, size: 'diameter' | 'measure'): number[] {
  const { parts, total } = estimate(size);
  return [parts.displacement / h1[0], parts.potential / h1[1], parts.pressure / h1[2], total / Math.hypot(...h1)];
}

function* table(size: StudySize): Iterable<Finding> {
  const runs = UNKNOWNS.slice(0, size === 'full' ? 7 : 6).map((_, j) => solveLayers({ cells: [2 ** (j + 1), 2 ** j] }));
  for (const [j, run] of runs.entries()) {
    const [label, row] = [`${UNKNOWNS[j]} unknowns`, TABLE[UNKNOWNS[j]]];
    yield paper.near(`unknowns of mesh ${j}`, run.unknowns, UNKNOWNS[j], 0);
    for (const [k, theta] of row ? effectivities(run, 'measure').entries() : []) {
      const quantity = `${label}: effectivity for ${FIELDS[k] ?? 'all'}`;
      yield j >= 3
        ? paper.near(quantity, theta, row?.[k] ?? NaN, 0.05)
        : paper.reported(quantity, theta, row?.[k] ?? NaN);
    }
  }
  for (const [k, name] of FIELDS.entries()) {
    yield independent.near(`1124 unknowns: error of ${name}`, runs[3].h1[k], RECOMPUTED.errors[k], 0.01);
    yield theory.near(`order of ${name} in H1`, Math.log2(runs[3].h1[k] / runs[4].h1[k]), 1, 0.05);
    yield theory.near(`order of ${name} in L2`, Math.log2(runs[3].l2[k] / runs[4].l2[k]), 2, 0.075);
  }
  for (const rule of ['measure', 'diameter'] as const)
    for (const [k, theta] of effectivities(runs[3], rule).entries())
      yield independent.near(
        `1124 unknowns, h by ${rule}: effectivity for ${FIELDS[k] ?? 'all'}`,
        theta,
        RECOMPUTED[rule][k],
        0.01,
      );
}

function* beyondThePaper(): Iterable<Finding> {
  const variants: Record<string, Layers> = {
    'degree 2': { cells: [6, 3], degree: 2 },
    'meshes that do not match': { cells: [8, 4], fluidCells: [11, 5] },
    '3D, with meshes that do not match': { cells: [4, 3, 4], fluidCells: [5, 3, 3] },
    'Hencky-von Mises solid': { cells: [8, 4], nonlinear: true },
  };
  for (const [label, layers] of Object.entries(variants)) {
    const doubled = (cells?: readonly number[]): number[] | undefined => cells?.map((n) => 2 * n);
    const coarse = solveLayers(layers);
    const fine = solveLayers({ ...layers, cells: doubled(layers.cells) ?? [], fluidCells: doubled(layers.fluidCells) });
    const order = Math.log2(Math.hypot(...coarse.h1) / Math.hypot(...fine.h1));
    yield theory.near(`${label}: order in H1`, order, layers.degree ?? 1, 0.1);
    yield theory.near(
      `${label}: order of the estimate`,
      Math.log2(coarse.estimate('diameter').total / fine.estimate('diameter').total),
      layers.degree ?? 1,
      0.15,
    );
    if (layers.nonlinear)
      yield theory.atMost(
        `${label}: third Newton step, against the second squared`,
        fine.changes[2],
        fine.changes[1] ** 2,
      );
  }
}

const STEEL = { lambda: 1.24444e11, mu: 5.33333e10 };
const WATER = 1000 * 1430 ** 2;

/** A steel vessel with walls 0.25 thick, clamped on its left side. */
interface Vessel {
  readonly mesh: Mesh;
  isFluid(center: number[]): boolean;
  readonly data: StaticFsiData;
  /** The re-entrant corners of solid and fluid, and the ends of the clamped side. */
  readonly corners: readonly number[][];
  readonly printed: { readonly uniform: number; readonly adaptive: number };
}

const frame = (side: number, from: number): Mesh =>
  mapPoints(boxMesh({ size: [side, side], cells: [4 * side, 4 * side] }), (point) => point.map((x) => x + from));

/** The gradient of r^(2/3) sin(2 theta / 3), times the water's stiffness. */
function singularForce([x, y]: number[]): number[] {
  const angle = Math.atan2(y, x);
  const theta = angle < -Math.PI / 4 ? angle + 2 * Math.PI : angle;
  return [-Math.sin(theta / 3), Math.cos(theta / 3)].map(
    (part) => ((2 / 3) * WATER * part) / Math.cbrt(Math.hypot(x, y)),
  );
}

const VESSELS: Record<string, () => Vessel> = {
  'L-shaped vessel': () => ({
    mesh: cutOut(frame(2.5, -1.25), ([x, y]) => x < 0.25 || y > -0.25),
    isFluid: ([x, y]) => Math.max(Math.abs(x), Math.abs(y)) < 1 && (x < 0 || y > 0),
    data: { solidForce: [0, -9.8 * 7700], fluidForce: given(singularForce, { components: 2 }), bulkModulus: WATER },
    corners: [
      [0, 0],
      [0.25, -0.25],
      [-1, -1],
      [0, -1],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1.25, -1.25],
      [-1.25, 1.25],
    ],
    printed: { uniform: -0.323, adaptive: -0.481 },
  }),
  'square vessel': () => ({
    mesh: frame(1.5, -0.25),
    isFluid: (center) => center.every((x) => x > 0 && x < 1),
    data: { solidForce: [0, -9.8 * 7700], fluidForce: [0, -9.8 * 1000] },
    corners: [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
      [-0.25, -0.25],
      [-0.25, 1.25],
    ],
    printed: { uniform: -0.314, adaptive: -0.495 },
  }),
};

function solveVessel({ isFluid, data }: Vessel, mesh: Mesh) {
  const { solid, fluid } = splitVessel(mesh, (cell) => !isFluid(centerOf(mesh, cell)));
  const left = topology(mesh).exteriorFacets.filter((facet) => surfaceMeasures(mesh, [facet]).normal[0] < -0.5);
  using model = staticFsi({ solid, fluid, clamped: solid.facetsOf(left), material: STEEL });
  const solution = model.solve(data);
  const estimate = fsiEstimate(model, data, solution, { fluidForceDivergence: 0 });
  const indicators = new Float64Array(cellCount(mesh));
  [...solid.parents, ...fluid.parents].forEach((cell, k) => (indicators[cell] = estimate.indicators[k]));
  return { ...solution, unknowns: model.unknowns, estimate: { ...estimate, indicators } };
}

function* adaptivity(label: string, vessel: Vessel, size: StudySize): Iterable<Finding> {
  const maxUnknowns = size === 'full' ? 150_000 : 12_000;
  const method = { solve: (mesh: Mesh) => solveVessel(vessel, mesh), unknowns: ({ points }: Mesh) => points.length };
  const estimate = (solution: ReturnType<typeof solveVessel>) => solution.estimate;
  const mark = maximumMarking(0.75);
  // Two bisections halve a cell's size.
  const refine = (mesh: Mesh, marked: Int32Array): Mesh => bisectMarked(mesh, marked, 2);
  const levels = levelsOf(vessel.mesh, { ...method, estimate, mark, refine, maxUnknowns });
  const even = levelsOf(vessel.mesh, {
    ...method,
    estimate,
    refine: (mesh) => refineUniformly(mesh).mesh,
    maxUnknowns: 5 * maxUnknowns,
  });
  const [adaptive, uniform] = [levels, even].map((list) =>
    slopeOf(list.map(({ solution }) => ({ unknowns: solution.unknowns, error: solution.estimate.total }))),
  );
  yield slopes.near(`${label}: adaptive slope (printed: ${vessel.printed.adaptive})`, adaptive, -0.495, 0.065 / 0.495);
  yield slopes.near(`${label}: uniform slope (printed: ${vessel.printed.uniform})`, uniform, -0.325, 0.075 / 0.325);

  const { grid: mesh, solution } = levels[levels.length - 1];
  const cells = [...Array(cellCount(mesh)).keys()].sort((a, b) => cellMeasure(mesh, a) - cellMeasure(mesh, b));
  const distance = ([x, y]: number[]): number => Math.min(...vessel.corners.map(([a, b]) => Math.hypot(x - a, y - b)));
  yield slopes.atMost(
    `${label}: distance of the 20 smallest cells from a corner`,
    Math.max(...cells.slice(0, 20).map((cell) => distance(centerOf(mesh, cell)))),
    0.02,
  );
  if (vessel.data.bulkModulus) return;
  const { displacement, volumeChange, estimate: last } = solution;
  yield theory.atMost(`${label}: the pressure's share of the estimate`, last.parts.pressure / last.total, 1e-9);
  yield theory.atMost(
    `${label}: change of volume over the displacement`,
    Math.abs(volumeChange) / l2Norm(displacement.space.mesh, displacement),
    1e-10,
  );
  const wet = levels.flatMap(({ grid, estimate: { indicators } }) =>
    [...mark(indicators)].filter((cell) => vessel.isFluid(centerOf(grid, cell))),
  );
  yield theory.atMost(`${label}: fluid cells marked`, wet.length, 0);
}

export const staticFsiStudy: Study = {
  name: 'static-fsi',
  title: 'An elastic vessel that holds a fluid at rest',
  *run(size) {
    yield* table(size);
    yield* beyondThePaper();
    for (const [label, vessel] of Object.entries(VESSELS)) yield* adaptivity(label, vessel(), size);
  },
};

import { maximumMarking } from '@oseen/estimators';
import {
  cos,
  curl,
  dot,
  expression,
  grad,
  integrate,
  l2Norm,
  normal,
  pointValue,
  position,
  pow,
  sin,
} from '@oseen/fem';
import { boxMesh, cellCount, cellMeasure, mapPoints, refineLocally, type Mesh } from '@oseen/geometry';
import { NoSteadyStateError, vorticityEstimate, vorticityFlow } from '@oseen/models';
import type { VorticityData, VorticityFlowOptions, VorticitySolution } from '@oseen/models';
import { levelsOf } from '../harness/adaptive-levels.js';
import { centerOf, cutOut, facetsOf } from '../harness/irregular-meshes.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';

const SOURCE = 'Amara, Capatina-Papaghiuc and Trujillo, Math. Comp. 76 (2007) 1195-1217';
const paper = against(
  `${SOURCE}, whose tables lie below the best approximation on these meshes, so that only their orders can be met`,
);
const independent = against('An independent implementation');
const theory = against(`Theory in ${SOURCE}`);
const figures = against(`${SOURCE}, which has only figures for this`);

const NORMS = ['w in L2', 'p in L2', 'u1 in H1', 'u1 in L4'];

/** The errors in those norms on 16 by 16 squares, and recomputed on 16 by 16 and 32 by 32. */
const ROWS = [
  {
    Re: 1,
    beta: 0.2,
    printed: [0.038, 0.053, 0.084, 0.006],
    recomputed: [
      [0.218, 0.0979, 0.2195, 0.0058],
      [0.109, 0.0482, 0.1093, 0.0014],
    ],
  },
  {
    Re: 10,
    beta: 0.5,
    printed: [0.039, 0.027, 0.084, 0.0062],
    recomputed: [
      [0.2221, 0.073, 0.2271, 0.0088],
      [0.1096, 0.0362, 0.1107, 0.0023],
    ],
  },
  { Re: 100, beta: 1, printed: [0.042, 0.026, 0.085, 0.0077] },
  { Re: 1000, beta: 1.5, printed: [0.054, 0.026, 0.086, 0.0088] },
];

const box = (size: number[], cells: number[]): Mesh => boxMesh({ size, cells, pattern: 'diagonal' });

function solved(mesh: Mesh, options: VorticityFlowOptions, data: VorticityData) {
  using flow = vorticityFlow(mesh, options);
  const solution = flow.solve(data);
  return { ...solution, estimate: () => vorticityEstimate(solution, data, options) };
}

/** Section 5.1, with the sign of u2 corrected. `shift` moves the fields, so that no boundary value is zero. */
function cellularFlow(n: number, Re: number, beta: number, shift = 0) {
  const bend = (x: number, y: number): number =>
    shift * 0.3 * Math.sin((Math.PI * x) / 2) * Math.sin((Math.PI * y) / 2);
  const mesh = mapPoints(box([2, 2], [n, n]), ([x, y]) => [x + bend(x, y) + shift * y, y - bend(x, y)]);
  const [a, b] = [0, 1].map((axis) =>
    position(mesh)
      .at(axis)
      .times(Math.PI / 2)
      .plus(shift),
  );
  const u = expression([sin(a).times(cos(b)), cos(a).times(sin(b)).negated()]);
  const [w, p] = [curl(u), sin(a).times(sin(b))];
  const [pressureFacets, vorticityFacets] = [facetsOf(mesh, 'xmin'), facetsOf(mesh, 'xmax')];
  const solution = solved(
    mesh,
    { viscosity: 1 / Re, density: 1, beta, pressureFacets, vorticityFacets },
    {
      force: curl(w)
        .over(Re)
        .plus(grad(p))
        .plus(w.times([u.at(1).negated(), u.at(0)])),
      velocities: [{ facets: facetsOf(mesh, 'xmin', 'xmax', 'ymin', 'ymax'), value: u }],
      totalPressures: [{ facets: pressureFacets, value: p }],
      vorticities: [{ facets: vorticityFacets, value: w }],
    },
  );
  const miss = solution.velocity.minus(u).at(0);
  const squares = [solution.vorticity.minus(w), solution.totalPressure.minus(p), grad(miss)].map((error) =>
    l2Norm(mesh, error, { degree: 6 }),
  );
  return {
    errors: [...squares, integrate(mesh, pow(miss, 4), { degree: 8 }) ** 0.25],
    eta: solution.estimate().total,
    steps: solution.iterations,
  };
}

function* orders(label: string, [coarse, fine]: ReturnType<typeof cellularFlow>[]): Iterable<Finding> {
  for (const [k, name] of NORMS.entries()) {
    const order = Math.log2(coarse.errors[k] / fine.errors[k]);
    yield k === 3
      ? theory.atLeast(`${label}: order of ${name}`, order, 1.8)
      : theory.near(`${label}: order of ${name}`, order, 1, 0.1);
  }
  yield theory.near(`${label}: order of the estimate`, Math.log2(coarse.eta / fine.eta), 1, 0.15);
  yield theory.atMost(`${label}: Newton steps`, Math.max(coarse.steps, fine.steps), 6);
}

function* convergence(): Iterable<Finding> {
  for (const { Re, beta, printed, recomputed } of ROWS) {
    const runs = (Re < 1000 ? [16, 32] : [16]).map((n) => cellularFlow(n, Re, beta));
    for (const [k, name] of NORMS.entries()) {
      yield paper.reported(`Re = ${Re}, 16 by 16: error of ${name}`, runs[0].errors[k], printed[k]);
      for (const [i, row] of (recomputed ?? []).entries())
        yield independent.near(
          `Re = ${Re}, ${16 * 2 ** i} by ${16 * 2 ** i}: error of ${name}`,
          runs[i].errors[k],
          row[k],
          k === 3 ? 0.05 : 0.02,
        );
      if (Re === 100)
        yield theory.atLeast(`Re = 100: order of ${name}`, Math.log2(runs[0].errors[k] / runs[1].errors[k]), 0.9);
    }
    if (recomputed) yield* orders(`Re = ${Re}`, runs);
  }
  yield* orders(
    'slanted sides with data that are not zero',
    [16, 32].map((n) => cellularFlow(n, 2, 0.3, 0.3)),
  );
}

/** How often the horizontal velocity changes its sign down the middle of a cavity. */
function turns({ velocity }: VorticitySolution, depth: number): number {
  const speeds = Array.from({ length: 20 * depth }, (_, k) => pointValue(velocity, [0.5, (k + 0.5) / 20])[0]).filter(
    (u) => Math.abs(u) > 1e-3,
  );
  return speeds.filter((u, k) => k > 0 && u * speeds[k - 1] < 0).length;
}

function cavity(depth: number, n: number, Re: number): VorticitySolution {
  const mesh = box([1, depth], [n, depth * n]);
  const velocities = [
    { facets: facetsOf(mesh, 'ymax'), value: [1, 0] },
    { facets: facetsOf(mesh, 'xmin', 'xmax'), value: [0, 0] },
  ];
  return solved(mesh, { viscosity: 1 / Re, density: 1, beta: 1.5 }, { velocities });
}

function* cavities(size: StudySize): Iterable<Finding> {
  const square = cavity(1, 24, 500);
  yield figures.near('cavity at Re = 500: vortices down the middle', turns(square, 1), 1, 0);
  yield figures.atMost('cavity at Re = 500: vorticity at the centre', pointValue(square.vorticity, [0.51, 0.52])[0], 0);
  const n = size === 'full' ? 64 : 20;
  let [Re, deep]: [number, VorticitySolution?] = [size === 'full' ? 20_000 : 1000];
  while (!deep) {
    try {
      deep = cavity(2, n, Re);
    } catch (error) {
      if (!(error instanceof NoSteadyStateError) || Re < 100) throw error;
      Re = Math.floor(0.9 * Re * Math.max(error.reached, 0.1));
    }
  }
  yield figures.atLeast(`deep cavity at Re = ${Re}: vortices down the middle`, turns(deep, 2), 2);
}

/** A duct that a pressure at one end drives, from a first mesh to an adapted one. */
function drivenLevels(first: Mesh, [inlet, ...outlets]: string[], viscosity: number, drop: number) {
  const solve = (mesh: Mesh) =>
    solved(
      mesh,
      { viscosity, density: 1, beta: 0.5, pressureFacets: facetsOf(mesh, inlet, ...outlets) },
      { totalPressures: [{ facets: facetsOf(mesh, inlet), value: drop }] },
    );
  return levelsOf(
    first,
    {
      solve,
      estimate: (solution) => solution.estimate(),
      mark: maximumMarking(0.5),
      refine: (mesh, marked) => refineLocally(mesh, marked).mesh,
      unknowns: (mesh) => mesh.points.length + cellCount(mesh),
      maxUnknowns: 4 * cellCount(first),
    },
    10,
  );
}

function* ducts(): Iterable<Finding> {
  const step = drivenLevels(
    cutOut(box([8, 1], [64, 8]), ([x, y]) => x > 1 || y > 0.5),
    ['xmin', 'xmax'],
    0.1,
    10,
  );
  const junction = drivenLevels(
    cutOut(box([5, 3], [30, 18]), ([x, y]) => y > 2 || Math.abs(x - 2.5) < 0.5),
    ['ymin', 'xmin', 'xmax'],
    0.01,
    0.5,
  );
  for (const [name, levels] of Object.entries({ 'step at Re = 10': step, 'T-junction at Re = 100': junction }))
    yield figures.atMost(
      `${name}: estimate after adapting`,
      levels[levels.length - 1].estimate.total,
      levels[0].estimate.total,
    );

  const { grid: mesh, solution } = step[step.length - 1];
  const cells = [...Array(cellCount(mesh)).keys()];
  const least = Math.min(...cells.map((cell) => cellMeasure(mesh, cell)));
  const distances = cells
    .filter((cell) => cellMeasure(mesh, cell) < 1.01 * least)
    .map((cell) => Math.hypot(centerOf(mesh, cell)[0] - 1, centerOf(mesh, cell)[1] - 0.5));
  yield figures.atMost('step: distance of the smallest cells from the corner', Math.min(...distances), 0.125);
  const meanOver = (from: number): number => {
    const slab = Int32Array.from(cells.filter((cell) => Math.floor(centerOf(mesh, cell)[0]) === from));
    return integrate(mesh, solution.pressure, { cells: slab });
  };
  yield figures.near(
    'step: ratio of two pressure drops downstream',
    (meanOver(3) - meanOver(4)) / (meanOver(5) - meanOver(6)),
    1,
    0.05,
  );

  const channel = box([2, 1], [64, 32]);
  const [inlet, ends] = [facetsOf(channel, 'xmin'), facetsOf(channel, 'xmin', 'xmax')];
  const { velocity } = solved(
    channel,
    { viscosity: 0.5, beta: 0.4, pressureFacets: ends },
    { totalPressures: [{ facets: inlet, value: 3 }] },
  );
  const flux = -integrate(channel, dot(velocity, normal(channel)), { facets: inlet });
  yield against("Poiseuille's law").near('flux in a channel under a pressure drop', flux, 3 / (12 * 0.5 * 2), 0.01);
}

export const vorticityPhysicalBc: Study = {
  name: 'vorticity-physical-bc',
  title: 'Vorticity, velocity and pressure, with the pressure or the vorticity given on the boundary',
  *run(size) {
    yield* convergence();
    yield* cavities(size);
    yield* ducts();
  },
};

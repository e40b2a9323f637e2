import type { CaseInput } from '@oseen/dataflow';
import { pointValue } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import {
  absolute,
  fromTopCorners,
  levelsOf,
  reachOfSmallest,
  trianglesOf,
  type Level,
} from '../harness/adaptive-runs.js';
import { against, type Finding, type StudySize } from '../study.js';
import { DIAMETER, HEIGHT, planeCase } from './cylinder-cases.js';

export const USFEM_PAPER =
  'Araya, Poza and Valentin, On a hierarchical estimator driven by a stabilized method (preprint)';

const figures = against(`${USFEM_PAPER}, figures only`);
const ghia = against('Ghia, Ghia and Shin, J. Comput. Phys. 48 (1982)');
const benchmark = against('Schaefer and Turek (1996), benchmark 2D-1');

interface Flow {
  readonly viscosity: number;
  readonly darcy?: number;
  /** The unknowns at each size of the study. Without a number, it is left out. */
  readonly quick?: number;
  readonly full: number;
}

async function* adapted<F extends Flow>(flows: readonly F[], size: StudySize, base: CaseInput, minSize?: number) {
  for (const flow of flows) {
    const { viscosity, darcy, [size]: maxUnknowns } = flow;
    if (!maxUnknowns) continue;
    const levels = await levelsOf({
      ...base,
      fluid: { density: 1, viscosity, darcy },
      discretization: { elements: 'P1-P1', stabilization: 'usfem' },
      adapt: { estimator: 'hierarchical', marking: 'maximum', maxUnknowns, minSize },
    });
    yield {
      ...flow,
      label: `nu = ${viscosity}, sigma = ${darcy ?? 0}`,
      first: levels[0],
      last: levels[levels.length - 1],
    };
  }
}

/** The mean area of the triangles that touch some place, over that of all. */
function finenessAt(mesh: Mesh, touches: (x: number, y: number) => boolean): number {
  const meanArea = (list: { area: number }[]): number => list.reduce((sum, { area }) => sum + area, 0) / list.length;
  const triangles = trianglesOf(mesh);
  return (
    meanArea(triangles.filter(({ nearest }) => nearest((x, y) => (touches(x, y) ? 0 : 1)) === 0)) / meanArea(triangles)
  );
}

const centerline = ({ fields }: Level): number[] =>
  Array.from({ length: 1001 }, (_, k) => pointValue(fields.velocity, [0.5, k / 1000])[0]);

/** The total variation of a profile, beyond that of one dip between its ends. */
function wigglesOf(u: readonly number[]): number {
  const variation = u.slice(1).reduce((sum, value, k) => sum + Math.abs(value - u[k]), 0);
  return variation - (u[0] + u[u.length - 1] - 2 * Math.min(...u));
}

const CAVITIES: (Flow & { least?: [value: number, tolerance: number] })[] = [
  { viscosity: 1, full: 4500 },
  { viscosity: 1e-2, quick: 3000, full: 12_000, least: [-0.211, 0.05] },
  { viscosity: 1 / 5000, full: 60_000, least: [-0.436, 0.1] },
  { viscosity: 1e-2, darcy: 1, full: 4000 },
  { viscosity: 1e-3, darcy: 1, quick: 2000, full: 5000 },
  { viscosity: 1 / 5000, darcy: 1, full: 16_000 },
];

export async function* adaptedCavities(size: StudySize): AsyncIterable<Finding> {
  const cavity: CaseInput = {
    mesh: { box: { size: [1, 1], cells: [8, 8], pattern: 'criss-cross' } },
    boundaries: { ymax: { type: 'velocity', value: [1, 0] }, '{xmin,xmax,ymin}': { type: 'wall' } },
  };
  // The lid's speed jumps at the corners, where refinement would never end.
  const flows = adapted(CAVITIES, size, cavity, size === 'full' ? 5e-4 : 4e-3);
  for await (const { label, first, last, least, darcy, viscosity } of flows) {
    yield figures.atMost(
      `cavity, ${label}: smallest cells from the top corners`,
      reachOfSmallest(last.mesh, fromTopCorners),
      0.1,
    );
    if (least) yield ghia.near(`cavity, ${label}: least u on x = 0.5`, Math.min(...centerline(last)), ...least);
    if (!darcy || viscosity > 1e-3) continue;
    const underLid = finenessAt(last.mesh, (x, y) => y === 1 && Math.abs(x - 0.5) < 0.3);
    yield figures.atMost(`cavity, ${label}: area of cells under the lid's middle, over the mean`, underLid, 0.5);
    const [before, after] = [first, last].map((level) => wigglesOf(centerline(level)));
    const quantity = `cavity, ${label}: wiggles of u on x = 0.5, against the first mesh's`;
    yield before > 1e-9 ? figures.atMost(quantity, after, before / 2) : figures.reported(quantity, after, before);
  }
}

const CYLINDERS: Flow[] = [
  { viscosity: 1e-3, quick: 8000, full: 40_000 },
  { viscosity: 1, darcy: 1, full: 10_000 },
  { viscosity: 1e-3, darcy: 1, full: 10_000 },
  { viscosity: 1e-5, darcy: 1, full: 60_000 },
];

export async function* adaptedCylinders(size: StudySize): AsyncIterable<Finding> {
  const channel = planeCase(0.2, { near: 0.02, growth: 0.4, far: 0.06 });
  for await (const { label, first, last, darcy, viscosity } of adapted(CYLINDERS, size, channel)) {
    const onDisc = finenessAt(last.mesh, (x, y) => Math.hypot(x - 0.2, y - 0.2) < 0.501 * DIAMETER);
    yield figures.atMost(`cylinder, ${label}: area of cells on the disc, over the mean`, onDisc, 0.5);
    yield figures.atMost(`cylinder, ${label}: estimate, against the first mesh's`, absolute(last), absolute(first));
    if (viscosity < 1e-4) {
      const onWalls = finenessAt(last.mesh, (_, y) => y === 0 || y === HEIGHT);
      yield figures.atMost(`cylinder, ${label}: area of cells on the walls, over the mean`, onWalls, 0.5);
    }
    if (darcy) continue;
    const { 'force:cylinder:x': drag, 'probe:front:p': front, 'probe:back:p': back } = last.quantities;
    yield benchmark.near(`cylinder, ${label}: drag coefficient`, (2 * drag) / (0.2 ** 2 * DIAMETER), 5.5795, 0.03);
    yield benchmark.near(`cylinder, ${label}: pressure difference`, front - back, 0.11752, 0.03);
  }
}

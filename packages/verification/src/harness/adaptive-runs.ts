import { simulate, type CaseInput, type LevelRecord, type Step } from '@oseen/dataflow';
import { cellCount, cellMeasure, cellVertices, type Mesh } from '@oseen/geometry';
import { computedFlow, type ComputedFlow, type FlowSetting } from '@oseen/models';
import { forceFor, type ManufacturedFlow } from '../exact/manufactured.js';
import { solveManufactured, type ManufacturedProblem, type ManufacturedSolution } from './solve-manufactured.js';

export interface Level extends LevelRecord {
  readonly mesh: Mesh;
  readonly fields: Step['fields'];
}

/** Runs a steady case with `adapt`. */
export async function levelsOf(input: CaseInput): Promise<Level[]> {
  const levels: Level[] = [];
  await simulate(input).events$.forEach((event) => {
    if (event.type !== 'level' || !event.step.adapted) return;
    const { fields, adapted } = event.step;
    levels.push({ ...adapted.levels[adapted.levels.length - 1], mesh: adapted.grid.mesh, fields });
  });
  return levels;
}

export const absolute = ({ estimate, scale }: Level): number => estimate * scale;

/** A manufactured solution, with what an estimator needs of it. */
export function solveForEstimate(
  exact: ManufacturedFlow,
  problem: ManufacturedProblem,
): ManufacturedSolution & { flow: ComputedFlow; setting: FlowSetting } {
  const solution = solveManufactured(exact, problem);
  const { variables, velocity, pressure } = solution;
  const flow = computedFlow(variables, { velocity: velocity.values, pressure: pressure.values });
  return { ...solution, flow, setting: { force: forceFor(exact, problem), convection: problem.convection ?? false } };
}

/** The slope of the line that fits an error against the unknowns in logarithms, over their last decade. */
export function slopeOf(points: readonly { unknowns: number; error: number }[]): number {
  const recent = points.filter(({ unknowns }) => 10 * unknowns >= points[points.length - 1].unknowns);
  const centered = (values: number[]): number[] => {
    const mean = values.reduce((sum, value) => sum + Math.log(value), 0) / values.length;
    return values.map((value) => Math.log(value) - mean);
  };
  const [x, y] = [centered(recent.map(({ unknowns }) => unknowns)), centered(recent.map(({ error }) => error))];
  return x.reduce((sum, dx, k) => sum + dx * y[k], 0) / x.reduce((sum, dx) => sum + dx * dx, 0);
}

export interface Triangle {
  readonly area: number;
  /** The least value of a function at its corners. */
  nearest(distance: (x: number, y: number) => number): number;
}

/** The triangles of a mesh, the smallest first. */
export const trianglesOf = (mesh: Mesh): Triangle[] =>
  Array.from({ length: cellCount(mesh) }, (_, cell): Triangle => ({
    area: cellMeasure(mesh, cell),
    nearest: (distance) =>
      Math.min(
        ...cellVertices(mesh, cell).map((vertex) => distance(mesh.points[2 * vertex], mesh.points[2 * vertex + 1])),
      ),
  })).sort((a, b) => a.area - b.area);

/** How far from some place the triangles of the least area lie, at most. */
export function reachOfSmallest(mesh: Mesh, distance: (x: number, y: number) => number): number {
  const triangles = trianglesOf(mesh);
  const smallest = triangles.filter(({ area }) => area < 1.01 * triangles[0].area);
  return Math.max(...smallest.map(({ nearest }) => nearest(distance)));
}

export const fromTopCorners = (x: number, y: number): number => Math.hypot(Math.min(x, 1 - x), 1 - y);

import {
  parseCase,
  readCheckpoint,
  simulate,
  withValue,
  writeCheckpoint,
  type CaseInput,
  type Step,
} from '@oseen/dataflow';
import { pointValue } from '@oseen/fem';
import { heapUsage } from '@oseen/kernels';
import { vvhSolver } from '@oseen/models';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { solved, stepsOf } from './solved.js';

const cube = {
  mesh: { box: { size: [1, 1, 1], cells: [8, 8, 8] } },
  heat: { rayleigh: 1e3, prandtl: 0.71 },
  boundaries: {
    xmin: { type: 'wall', temperature: 1 },
    xmax: { type: 'wall', temperature: 0 },
    '[yz]*': { type: 'wall' },
  },
  discretization: { method: 'vvh' },
} satisfies CaseInput;

describe('VVH in a case', () => {
  it('streams the steps of the solver, and frees its memory', async () => {
    const { used } = heapUsage();
    const steps = await stepsOf(cube);
    expect(heapUsage().used).toBe(used);
    using solver = vvhSolver({ size: [1, 1, 1], cells: [8, 8, 8] });
    const parameters = { rayleigh: 1e3, walls: { xmin: 0.5, xmax: -0.5 } };
    let state = solver.initialState(parameters);
    for (const { quantities, progress } of steps) {
      const step = solver.step(state, parameters);
      state = step.state;
      expect(quantities.change / step.change).toBeCloseTo(1, 4);
      expect(quantities['heat:xmax']).toBeCloseTo(solver.heatFlux(state, parameters).xmax, 8);
      expect(progress === 1).toBe(step.change <= 3e-6);
    }
    expect(parseCase(steps[0].case)).toEqual(steps[0].case);
  });

  it('agrees with finite elements in a box of water, in physical units and under tilted gravity', async () => {
    const water = (cells: number[]): CaseInput => ({
      units: 'si',
      mesh: { box: { size: ['6 mm', '4 mm', '5 mm'], origin: [1, 2, 3], cells } },
      fluid: { density: 1000, viscosity: '1 mPa s' },
      heat: { diffusivity: 1.4e-7, expansion: 2e-4, gravity: [1, -9.7, 0], reference: 293 },
      boundaries: {
        '[yz]*': { type: 'wall' },
        1: { type: 'wall', temperature: 295 },
        2: { type: 'wall', temperature: 294 },
      },
    });
    const grid = await solved({ ...water([24, 16, 20]), discretization: cube.discretization });
    const elements = await solved(water([6, 5, 5]));
    expect(grid.quantities['heat:xmin'] / elements.quantities['heat:xmin']).toBeCloseTo(1, 1);
    const point = [1.0015, 2.003, 3.002];
    const gap = (field: Step['fields'][string], other: Step['fields'][string], offset = 0) => {
      const [a, b] = [field, other].map((values) => pointValue(values, point));
      return Math.hypot(...a.map((x, c) => x - b[c])) / Math.hypot(...b.map((x) => x - offset));
    };
    expect(gap(grid.fields.velocity, elements.fields.velocity)).toBeLessThan(0.05);
    expect(gap(grid.fields.pressure, elements.fields.pressure)).toBeLessThan(0.02);
    expect(gap(grid.fields.temperature, elements.fields.temperature, 294.5)).toBeLessThan(0.02);
    expect(gap(grid.fields.vorticity, elements.derived.vorticity())).toBeLessThan(0.15);
  });

  it('resumes from a checkpoint exactly', async () => {
    const steps = await stepsOf(cube);
    const resumed = await stepsOf(cube, { resume: readCheckpoint(writeCheckpoint(steps[3]), 'checkpoint') });
    const rows = (list: Step[]) => list.map(({ index, time, quantities }) => ({ index, time, ...quantities }));
    expect(rows(resumed)).toEqual(rows(steps.slice(4)));
  });

  it.each([
    ['heat.rayleigh', 2e3, 'reused'],
    ['mesh.box.cells', [6, 6, 6], 'computed'],
    ['discretization.method', 'finite-elements', undefined],
  ])('carries on after a change of %s', async (path, value, action) => {
    const start = withValue(cube, 'mesh.box.cells', [4, 4, 4]) as CaseInput;
    const changed = withValue(start, path, value) as CaseInput;
    const cases = new BehaviorSubject(start);
    const run = simulate(cases, { threads: 1 });
    let [solverAction, last]: [string?, Step?] = [];
    run.stages$.subscribe((event) => event.stage === 'VVH multigrid' && (solverAction = event.action));
    for await (last of run) {
      if (last.index !== 3 || cases.value === changed) continue;
      solverAction = undefined;
      cases.next(changed);
      cases.complete();
    }
    expect(solverAction).toBe(action);
    expect(last?.quantities['heat:xmax']).toBeCloseTo((await solved(changed)).quantities['heat:xmax'], 3);
  });

  it('measures a probe that is added after the end, in one step', async () => {
    const cases = new BehaviorSubject<CaseInput>(cube);
    const steps: Step[] = [];
    for await (const step of simulate(cases, { threads: 1 })) {
      steps.push(step);
      if (step.progress < 1 || cases.value !== cube) continue;
      cases.next({ ...cube, output: { probes: { middle: [0.5, 0.5, 0.5] } } });
      cases.complete();
    }
    expect(steps.at(-1)?.index).toBe(1);
    expect(steps.at(-1)?.quantities['probe:middle:T']).toBeCloseTo(0.5, 6);
  });

  it('says so when it runs out of steps', async () => {
    await expect(solved({ ...cube, discretization: { method: 'vvh', maxSteps: 2 } })).rejects.toThrow(
      /No steady state was found in 2 steps/,
    );
  });

  it.each([
    ['time', { step: 1, end: 2 }],
    ['mesh.box.grading', [2, 1, 1]],
    ['mesh.box.cells', [8, 3, 8]],
    ['mesh.refine', 1],
    ['heat', { prandtl: 1 }],
    ['heat.source', 1],
    ['bodyForce', [1, 0, 0]],
    ['boundaries.xmin.type', 'slip'],
    ['boundaries.xmin.temperature', 'y'],
    ['output.forces', ['xmin']],
    ['solver.preconditioner', 'direct'],
    ['discretization.elements', 'P2-P1'],
  ])('refuses %s: %j by name', (path, value) => {
    expect(() => parseCase(withValue(cube, path, value))).toThrow(new RegExp(`^${path}: .*VVH`));
  });

  it('refuses a box that is too large, at once', async () => {
    await expect(solved(withValue(cube, 'mesh.box.cells', [160, 160, 160]) as CaseInput)).rejects.toThrow(
      /mesh: .*limit is/,
    );
  });
});

import { simulate, type CaseInput } from '@oseen/dataflow';
import { Field } from '@oseen/fem';
import { flowErrors, sineVortex } from '@oseen/verification';
import { lastValueFrom, toArray } from 'rxjs';
import { THREADS, type Benchmark } from './figures.js';

/** Steady Stokes flow in the unit square, with the force that gives `sineVortex`. */
const VORTEX = {
  equations: 'stokes',
  fluid: { density: 1, viscosity: 1 },
  bodyForce: [
    '2*pi^3*sin(2*pi*y)*(1 - 2*cos(2*pi*x)) - pi*sin(pi*x)*cos(pi*y)',
    '2*pi^3*sin(2*pi*x)*(2*cos(2*pi*y) - 1) - pi*cos(pi*x)*sin(pi*y)',
  ],
  boundaries: { '*': { type: 'wall' } },
  solver: { tolerance: 1e-10 },
} satisfies Partial<CaseInput>;

interface Row {
  readonly name: string;
  /** The squares along a side that give about 10,000 unknowns. Twice as many follow. */
  readonly cells: number;
  readonly discretization: CaseInput['discretization'];
  readonly split?: 'barycentric';
}

const pair = (elements: string, stabilization: string, cells: number, split?: Row['split']): Row => ({
  name: `${elements}, ${split ?? stabilization}`,
  cells,
  split,
  discretization: { elements, stabilization },
});

const ROWS: readonly Row[] = [
  pair('P2-P1', 'none', 32),
  pair('Q2-Q1', 'none', 32),
  pair('P3-P2', 'none', 20),
  pair('P2-dP1', 'none', 16, 'barycentric'),
  pair('MINI', 'none', 38),
  pair('CR-P0', 'none', 35),
  pair('P1-P1', 'residual-based', 56),
  pair('P1-P1', 'usfem', 56),
  pair('P1-P1', 'multiscale', 56),
  pair('P1-P1', 'pressure-gradient-projection', 56),
  pair('P2-P2', 'pressure-gradient-projection', 28),
  pair('P1-P0', 'edge-residual', 50),
  pair('P2-dP1', 'edge-residual', 26),
  pair('DSSY-Q1', 'pressure-projection', 44),
  { name: 'P2-P1, spd-stokes', cells: 32, discretization: { method: 'spd-stokes' } },
  { name: 'Q2-Q2, spd-stokes', cells: 28, discretization: { method: 'spd-stokes', elements: 'Q2-Q2' } },
  { name: 'BDM1, stabilised-hdg', cells: 30, discretization: { method: 'stabilised-hdg' } },
  { name: 'BDM2, stabilised-hdg', cells: 19, discretization: { method: 'stabilised-hdg', degree: 2 } },
];

/** Error against unknowns and time, for each discretisation on one problem. */
export const methods: Benchmark = async function* () {
  for (const { name, cells, discretization, split } of ROWS) {
    for (const n of [cells, 2 * cells]) {
      const mesh = { box: { size: [1, 1], cells: [n, n] }, split };
      // Hybrid DG has only a direct solver.
      const solver = discretization?.method === 'stabilised-hdg' ? {} : VORTEX.solver;
      const started = performance.now();
      const { events$ } = simulate({ ...VORTEX, mesh, discretization, solver }, { threads: THREADS });
      const events = await lastValueFrom(events$.pipe(toArray()));
      const [{ unknowns }] = events.filter((event) => event.type === 'started');
      const [
        {
          step: { fields },
        },
      ] = events.filter((event) => event.type === 'step');
      const seconds = (performance.now() - started) / 1000;
      const [velocity, pressure] = [fields.velocity, fields.pressure].map(
        ({ space, values }) => new Field(space, values),
      );
      const errors = flowErrors(sineVortex(velocity.space.mesh), { velocity, pressure });
      const label = `${name}, n = ${n}:`;
      yield { label: `${label} unknowns`, value: unknowns };
      yield { label: `${label} error of u`, value: errors.velocity };
      yield { label: `${label} error of p`, value: errors.pressure };
      yield { label: `${label} seconds`, value: seconds };
    }
  }
};

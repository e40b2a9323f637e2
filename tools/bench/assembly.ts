import * as fem from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { secondsOf, type Benchmark } from './figures.js';
import { runPeer } from './peer.js';

interface Timing {
  /** With the pattern, and all else that is found once. */
  readonly first: number;
  readonly again: number;
}

/** The P2 Laplace matrix on 6 n^3 tetrahedra, on one thread. */
function timeLaplace(n: number): Timing {
  const space = fem.functionSpace(boxMesh({ size: [1, 1, 1], cells: [n, n, n] }), fem.lagrange(2));
  const [u, v] = [fem.trialFunction(space), fem.testFunction(space)];
  // A coefficient that is a field makes each update assemble anew.
  const cells = fem.functionSpace(space.mesh, fem.discontinuous(0));
  const conductivity = new fem.Field(cells, new Float64Array(cells.size).fill(1));
  using arena = new Arena();
  const started = performance.now();
  const form = [fem.inner(fem.grad(u), fem.grad(v)).times(conductivity)];
  const compiled = arena.own(new fem.CompiledForm(arena.own(new fem.Assembler(space.mesh)), form));
  const system = arena.own(new fem.LinearSystem([space], [compiled]));
  system.update();
  return { first: (performance.now() - started) / 1000, again: secondsOf(() => system.update(), 3) };
}

export const assembly: Benchmark = async function* () {
  const [small, large] = [28, 56].map(timeLaplace);
  const peer = await runPeer<Timing>('fenicsx_laplace.py', [56]);
  for (const [key, what] of [
    ['first', 'first assembly'],
    ['again', 'later assembly'],
  ] as const) {
    yield { label: `1.05 million cells, ${what}: seconds`, value: large[key] };
    yield { label: `${what}: times faster than FEniCSx`, value: peer[key] / large[key], atLeast: 1 };
    yield {
      label: `${what}: time per cell over that at 132,000 cells`,
      value: large[key] / (8 * small[key]),
      atMost: 1.25,
    };
  }
};

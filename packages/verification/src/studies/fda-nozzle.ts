import { simulate, type CaseInput } from '@oseen/dataflow';
import { threadCount } from '@oseen/kernels';
import { lastValueFrom, takeLast, toArray } from 'rxjs';
import { against, type Study, type StudySize } from '../study.js';

/** The mean of the laboratories' centre-line velocities, in m/s, by z in m. */
const MEASURED = [
  [-0.02, 0.6804],
  [-0.008, 0.7333],
  [0, 0.728],
  [0.008, 0.7257],
  [0.016, 0.7032],
  [0.024, 0.6671],
  [0.032, 0.6378],
  [0.04, 0.6246],
  [0.048, 0.6146],
];

/** Facets round the wall, and the length of a layer in the throat. */
const MESHES = { quick: { around: 18, layer: 0.003 }, full: { around: 36, layer: 0.0015 } };

/** Layers lengthen with the distance from the throat, which runs from z = -0.04 to 0. */
function stations(layer: number): number[] {
  const inner: number[] = [];
  for (let z = -0.07; z < 0.09; z += layer * (1 + 30 * Math.max(0, z, -0.045 - z))) inner.push(z);
  return [-0.08, ...inner, 0.1];
}

/** A 12 mm pipe, a cone, a 4 mm throat and a sudden expansion, at a Reynolds number of 500 in the throat. */
const nozzle = (size: StudySize): CaseInput => ({
  units: 'si',
  mesh: {
    pipe: {
      radius: [
        [-0.08, 0.006],
        [-0.062685, 0.006],
        [-0.04, 0.002],
        [0, 0.002],
        [0, 0.006],
        [0.1, 0.006],
      ],
      around: MESHES[size].around,
      along: stations(MESHES[size].layer),
    },
  },
  fluid: { density: 1056, viscosity: 0.0035 },
  time: { step: 0.01, end: 1.5 },
  boundaries: {
    inlet: { type: 'inflow', flow: '5.20624e-6 * min(1, t/0.05)' },
    outlet: { type: 'outflow' },
    wall: { type: 'wall' },
  },
  output: { probes: Object.fromEntries(MEASURED.map(([z], k) => [k, [0, 0, z]])) },
});

export const fdaNozzle: Study = {
  name: 'fda-nozzle',
  title: "The FDA's nozzle with a sudden expansion, marched to its steady state",
  async *run(size) {
    const judge = against('Hariharan et al., J. Biomech. Eng. 133 (2011) 041002; data set doi:10.17917/C78G69');
    const steps = await lastValueFrom(
      simulate(nozzle(size), { threads: threadCount() }).steps$.pipe(takeLast(20), toArray()),
    );
    const [earlier, last] = [steps[0], steps[steps.length - 1]].map(({ quantities }) =>
      MEASURED.map((_, k) => quantities[`probe:${k}:w`]),
    );
    yield judge.atMost(
      'relative change over the last 20 steps',
      Math.max(...last.map((w, k) => Math.abs(earlier[k] / w - 1))),
      0.005,
    );
    for (const [k, [z, measured]] of MEASURED.entries())
      yield judge.near(`centre-line velocity at z = ${z}`, last[k], measured, 0.1);
  },
};

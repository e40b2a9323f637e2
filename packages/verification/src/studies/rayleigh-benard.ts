import { simulate } from '@oseen/dataflow';
import { against, type Study } from '../study.js';

const theory = against('Chandrasekhar, Hydrodynamic and Hydromagnetic Stability (1961), section 15');

const [ONSET, WAVENUMBER] = [1707.76, 3.117];
const [STEP, END] = [0.02, 1.5];

/** The rate at which a small roll between rigid plates grows, once its faster parts have died away. */
async function growthRate(rayleigh: number, sides: 'symmetry' | 'periodic', cells: number): Promise<number> {
  const rolls = sides === 'periodic' ? 2 : 1;
  const speeds: number[] = [];
  const run = simulate({
    mesh: { box: { size: [(rolls * Math.PI) / WAVENUMBER, 1], cells: [rolls * cells, cells] } },
    heat: { rayleigh, prandtl: 1, reference: 0.5 },
    time: { step: STEP, end: END },
    initial: { temperature: `1 - y + 0.001*cos(${WAVENUMBER}*x)*sin(pi*y)` },
    boundaries: {
      ymin: { type: 'wall', temperature: 1 },
      ymax: { type: 'wall', temperature: 0 },
      'x*': { type: sides },
    },
    output: { probes: { side: [0, 0.5] } },
  });
  for await (const { quantities } of run) speeds.push(quantities['probe:side:v']);
  // Differences take out the slight steady flow that the discrete state of conduction has.
  const lag = Math.floor(speeds.length / 4);
  const [late, middle, early] = [0, 1, 2].map((k) => speeds[speeds.length - 1 - k * lag]);
  return Math.log((late - middle) / (middle - early)) / (lag * STEP);
}

export const rayleighBenard: Study = {
  name: 'rayleigh-benard',
  title: 'The onset of convection between rigid plates',
  async *run(size) {
    const cells = size === 'full' ? 32 : 12;
    const [below, above] = [1650, 1750];
    for (const sides of ['symmetry', 'periodic'] as const) {
      const [decay, growth] = [await growthRate(below, sides, cells), await growthRate(above, sides, cells)];
      const onset = below + ((above - below) * decay) / (decay - growth);
      yield theory.near(`${sides} sides: critical Rayleigh number`, onset, ONSET, 0.01);
    }
  },
};

import { pointValue } from '@oseen/fem';
import { finalStep } from '../harness/final-step.js';
import { against, type Study } from '../study.js';

const spectral = against('Botella and Peyret, Computers & Fluids 27 (1998)');

const SAMPLES = 2000;
const EXTREMA = [
  { reynolds: 100, minU: -0.2140424, maxV: 0.1795728, minV: -0.253803 },
  { reynolds: 1000, minU: -0.3885698, maxV: 0.3769447, minV: -0.5270771 },
];

export const lidDrivenCavity: Study = {
  name: 'lid-driven-cavity',
  title: 'Steady flow in a square cavity with a moving lid',
  async *run(size) {
    const cells = size === 'full' ? 128 : 48;
    for (const { reynolds, minU, maxV, minV } of EXTREMA) {
      const { fields } = await finalStep({
        // The lid's speed falls to zero within the corner cells, so those must be small.
        mesh: { box: { size: [1, 1], cells: [cells, cells], grading: [30, 30] } },
        fluid: { density: 1, viscosity: 1 / reynolds },
        boundaries: { ymax: { type: 'velocity', value: [1, 0] }, '{xmin,xmax,ymin}': { type: 'wall' } },
      });
      const stations = Array.from({ length: SAMPLES + 1 }, (_, k) => k / SAMPLES);
      const u = stations.map((y) => pointValue(fields.velocity, [0.5, y])[0]);
      const v = stations.map((x) => pointValue(fields.velocity, [x, 0.5])[1]);
      yield spectral.near(`Re ${reynolds}: least u on x = 0.5`, Math.min(...u), minU, 0.002);
      yield spectral.near(`Re ${reynolds}: largest v on y = 0.5`, Math.max(...v), maxV, 0.002);
      yield spectral.near(`Re ${reynolds}: least v on y = 0.5`, Math.min(...v), minV, 0.002);
    }
  },
};

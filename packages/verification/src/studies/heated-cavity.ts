import type { CaseInput } from '@oseen/dataflow';
import { finalStep } from '../harness/final-step.js';
import { against, type Study } from '../study.js';

const davis = against('de Vahl Davis, Int. J. Numer. Methods Fluids 3 (1983)');
const hortmann = against('Hortmann, Perić and Scheuerer, Int. J. Numer. Methods Fluids 11 (1990)');
const leQuere = against('Le Quéré, Computers & Fluids 20 (1991)');
const tric = against('Tric, Labrosse and Betrouni, Int. J. Heat Mass Transfer 43 (2000)');

const AIR = 0.71;
const SIDES = { xmin: { type: 'wall', temperature: 1 }, xmax: { type: 'wall', temperature: 0 } } as const;

const hotWallNusselt = async (input: CaseInput): Promise<number> => (await finalStep(input)).quantities['nusselt:xmin'];

export const heatedCavity: Study = {
  name: 'heated-cavity',
  title: 'Steady convection in a square cavity with a hot and a cold side',
  async *run(size) {
    const cells = size === 'full' ? 96 : 32;
    for (const [rayleigh, nusselt, tolerance, source] of [
      [1e3, 1.118, 0.001, davis],
      [1e4, 2.24475, 0.001, hortmann],
      [1e5, 4.52164, 0.001, hortmann],
      [1e6, 8.8252, 0.001, leQuere],
      [1e7, 16.523, 0.005, leQuere],
    ] as const) {
      const computed = await hotWallNusselt({
        mesh: { box: { size: [1, 1], cells: [cells, cells], grading: [6, 6] } },
        heat: { rayleigh, prandtl: AIR },
        boundaries: { ...SIDES, 'y*': { type: 'wall' } },
      });
      yield source.near(`Ra ${rayleigh.toExponential()}: Nusselt number`, computed, nusselt, tolerance);
    }
  },
};

export const heatedCube: Study = {
  name: 'heated-cube',
  title: 'Steady convection in a cube with a hot and a cold side',
  async *run(size) {
    const cells = size === 'full' ? 24 : 12;
    for (const [rayleigh, nusselt] of [[1e4, 2.054], [1e5, 4.337], ...(size === 'full' ? [[1e6, 8.64]] : [])]) {
      const computed = await hotWallNusselt({
        mesh: { box: { size: [1, 1, 1], cells: [cells, (2 * cells) / 3, cells], grading: [4, 4, 3] } },
        heat: { rayleigh, prandtl: AIR },
        boundaries: { ...SIDES, '{y,z}{min,max}': { type: 'wall' } },
      });
      yield tric.near(`Ra ${rayleigh.toExponential()}: Nusselt number`, computed, nusselt, 0.005);
    }
  },
};

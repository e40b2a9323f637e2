import { sharedPath } from './shared-folder.js';

/** A thoracic aorta with a peak inflow of 509 mL/s and seven outlets, from third-party data. */
export const AORTA = {
  units: 'cgs',
  mesh: { file: sharedPath('data/vessels/thoracic-aorta/Aorta_fluid_30K_NE.mesh') },
  fluid: { density: 1.06, viscosity: 0.04 },
  time: { step: 0.004775, cycles: 3 },
  boundaries: {
    200: { type: 'wall' },
    3: { type: 'inflow', flow: { file: sharedPath('data/waveforms/uta_inlet.dat'), unit: 'm^3/s' } },
    '[24-9]': { type: 'rcr' },
  },
  tuning: { systolic: '120 mmHg', diastolic: '80 mmHg' },
};

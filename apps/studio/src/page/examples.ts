import type { ViewChoice } from '../messages.js';

/** An entry of the gallery. Its case and its picture are in public/examples, under its name. */
export interface Example {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly view: ViewChoice;
}

export const EXAMPLES: readonly Example[] = [
  {
    name: 'artery',
    title: 'Artery tree',
    summary: 'Heartbeats in a branching coronary artery. Throttle one outlet, and the others take its flow.',
    view: { field: 'WSS', flow: 'none' },
  },
  {
    name: 'stenosis',
    title: 'Stenosis with FFR',
    summary: 'A jet through a narrowed artery. Open the outlet, and the fractional flow reserve falls.',
    view: { field: 'velocity', flow: 'none', cut: { axis: 1, share: 0.5, side: 1 } },
  },
  {
    name: 'cylinder',
    title: 'Cylinder wake',
    summary: 'Vortices peel off a cylinder in a channel. Raise the viscosity, and the wake calms.',
    view: { field: 'velocity', flow: 'streaks' },
  },
  {
    name: 'cavity',
    title: 'Heated cavity',
    summary: 'Air circles between a hot wall and a cold one. Raise the Rayleigh number, and the layers thin.',
    view: { field: 'temperature', flow: 'streaks' },
  },
  {
    name: 'rayleigh-benard',
    title: 'Rayleigh-Bénard',
    summary: 'A layer that is heated from below turns over in rolls. Below Ra 1708 they die away.',
    view: { field: 'temperature', flow: 'streaks' },
  },
];

import type { JSX } from 'preact';

const PATHS = {
  run: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  step: 'M4 3.5l6 4.5-6 4.5zM12.5 3.5v9',
  restart: 'M3 8a5 5 0 1 0 1.6-3.7L3 5.8M3 2.5v3.3h3.3',
  open: 'M8 10.5v-8M5 5.5l3-3 3 3M2.5 10.5v3h11v-3',
  save: 'M8 2.5v8M5 7.5l3 3 3-3M2.5 10.5v3h11v-3',
  close: 'M4 4l8 8M12 4l-8 8',
};

export const Icon = ({ name }: { name: keyof typeof PATHS }): JSX.Element => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

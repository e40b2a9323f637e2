import type { CaseInput } from '@oseen/dataflow';

export const DIAMETER = 0.1;
export const HEIGHT = 0.41;

/** The length of edges on the cylinder, its growth with the distance, and its bound, which is eased far downstream. */
export interface Sizes {
  readonly near: number;
  readonly growth: number;
  readonly far: number;
}

function channel(length: number, x: number, { near, growth, far }: Sizes): CaseInput['mesh']['outline'] {
  const radius = DIAMETER / 2;
  return {
    boundary: [
      { name: 'wall', to: [length, 0] },
      { name: 'outlet', to: [length, HEIGHT] },
      { name: 'wall', to: [0, HEIGHT] },
      { name: 'inlet', to: [0, 0] },
    ],
    holes: [{ name: 'cylinder', center: [x, 0.2], radius }],
    size: `min(${far}*max(1, 1 + 1.5*(x - ${x} - 0.4)), ${near} + ${growth}*(sqrt((x - ${x})^2 + (y - 0.2)^2) - ${radius}))`,
  };
}

const fluid = { density: 1, viscosity: 0.001 };

export function planeCase(meanVelocity: number, sizes: Sizes): CaseInput {
  return {
    mesh: { outline: channel(2.2, 0.2, sizes) },
    fluid,
    boundaries: {
      inlet: { type: 'inflow', meanVelocity },
      outlet: { type: 'outflow', backflow: 0 },
      '{wall,cylinder}': { type: 'wall' },
    },
    output: { forces: ['cylinder'], probes: { front: [0.15, 0.2], back: [0.25, 0.2] } },
  };
}

export function solidCase(sizes: Sizes, layers: number): CaseInput {
  return {
    mesh: { outline: channel(2.5, 0.5, sizes), extrude: { length: HEIGHT, cells: layers, grading: 3 } },
    fluid,
    boundaries: {
      inlet: { type: 'velocity', value: [`16*0.45*y*z*(${HEIGHT} - y)*(${HEIGHT} - z)/${HEIGHT}^4`, 0, 0] },
      outlet: { type: 'outflow', backflow: 0 },
      '{wall,cylinder,zmin,zmax}': { type: 'wall' },
    },
    output: { forces: ['cylinder'], probes: { front: [0.45, 0.2, 0.205], back: [0.55, 0.2, 0.205] } },
  };
}

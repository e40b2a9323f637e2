import { kernel } from '../kernel.js';

type Vectors = [x: Float64Array, y: Float64Array];
type SaddlePoint = [lattice: Float64Array, nu: number, alpha: number, frozen: Float64Array, ...Vectors];
type Buoyancy = [lattice: Float64Array, curl: 0 | 1, up: Float64Array, reference: number, ...Vectors];

/** The stencils of the velocity, vorticity and helical density solver. See assembly/vvh.ts. */
export const vvh = {
  momentum: kernel<SaddlePoint>('vvhMomentum'),
  vorticity: kernel<SaddlePoint>('vvhVorticity'),
  heat: kernel<[lattice: Float64Array, mu: number, u: Float64Array, ...Vectors]>('vvhHeat'),
  diffusion: kernel<[lattice: Float64Array, nu: number, ...Vectors]>('vvhDiffusion'),
  buoyancy: kernel<Buoyancy>('vvhBuoyancy'),
  addGradient: kernel<[lattice: Float64Array, scale: number, ...Vectors]>('vvhAddGradient'),
};

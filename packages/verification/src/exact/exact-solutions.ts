/** An unforced solution of the Navier-Stokes equations at unit density. */
export interface ExactFlow {
  velocity(point: readonly number[], time: number): number[];
  pressure(point: readonly number[], time: number): number;
}

/** Ethier and Steinman, Int. J. Numer. Meth. Fluids 19 (1994) 369-375, whose own case is on [-1, 1]^3. */
export function ethierSteinman(viscosity: number, a = Math.PI / 4, d = Math.PI / 2): ExactFlow {
  const component = (x: number, y: number, z: number): number =>
    -a * (Math.exp(a * x) * Math.sin(a * y + d * z) + Math.exp(a * z) * Math.cos(a * x + d * y));
  const velocity: ExactFlow['velocity'] = ([x, y, z], time) =>
    [component(x, y, z), component(y, z, x), component(z, x, y)].map((u) => u * Math.exp(-viscosity * d * d * time));
  return { velocity, pressure: (point, time) => -0.5 * Math.hypot(...velocity(point, time)) ** 2 };
}

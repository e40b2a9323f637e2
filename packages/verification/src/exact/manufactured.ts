import { advect, cos, curl, dot, expression, grad, integrate, l2Norm, laplacian, position, pow, sin } from '@oseen/fem';
import type { Expression } from '@oseen/fem';
import { boxMesh, meshMeasure, type BoxPattern, type Mesh } from '@oseen/geometry';

/** A velocity without divergence, and a pressure of zero mean on the unit square or cube. */
export interface ManufacturedFlow {
  readonly mesh: Mesh;
  readonly velocity: Expression;
  readonly pressure: Expression;
}

/** The unit square in n by n squares, by default each cut into four triangles. */
export const unitSquare = (n: number, pattern: BoxPattern = 'criss-cross'): Mesh =>
  boxMesh({ size: [1, 1], cells: [n, n], pattern });

/** u1 = -256 x^2 (x - 1)^2 y (y - 1) (2 y - 1), u2(x, y) = -u1(y, x) and p = 150 (x - 1/2) (y - 1/2). */
export function polynomialVortex(mesh: Mesh): ManufacturedFlow {
  const [x, y] = [0, 1].map((axis) => position(mesh).at(axis));
  const arch = (s: Expression): Expression => s.times(s.minus(1));
  const along = (s: Expression, t: Expression): Expression => pow(arch(s), 2).times(arch(t)).times(t.times(2).minus(1));
  const velocity = expression([along(x, y).times(-256), along(y, x).times(256)]);
  return { mesh, velocity, pressure: x.minus(0.5).times(y.minus(0.5)).times(150) };
}

/** The flow with the stream function sin^2(pi x) sin^2(pi y), and p = cos(pi x) cos(pi y). */
export function sineVortex(mesh: Mesh): ManufacturedFlow {
  const [x, y] = [0, 1].map((axis) => position(mesh).at(axis).times(Math.PI));
  const slope = grad(pow(sin(x).times(sin(y)), 2));
  return { mesh, velocity: expression([slope.at(1), slope.at(0).negated()]), pressure: cos(x).times(cos(y)) };
}

/** A smooth flow in 2D or 3D with no symmetry, which crosses the boundary. No paper uses it. */
export function slantedWaves(mesh: Mesh): ManufacturedFlow {
  const [x, y, z = expression(0)] = position(mesh).entries.map((_, axis) => position(mesh).at(axis));
  const wave = (a: Expression, b: Expression, phase: number): Expression => sin(a.times(2).plus(b).plus(phase));
  const slope = grad(wave(x, y, 0.3).times(cos(y.times(1.5))));
  const velocity =
    mesh.dimension === 2
      ? expression([slope.at(1), slope.at(0).negated()])
      : curl(expression([wave(y, z, 0.3), wave(z, x, 1), wave(x, y, 2)]));
  return { mesh, velocity, pressure: cos(x.times(Math.PI)).times(y.plus(z).plus(1)) };
}

/** The equations that a manufactured flow is to solve. */
export interface FlowCoefficients {
  readonly viscosity: number;
  readonly darcy?: number;
  /** false by default, for Stokes flow. */
  readonly convection?: boolean;
}

/** The force that keeps up a flow at unit density. */
export function forceFor({ velocity: u, pressure: p }: ManufacturedFlow, coefficients: FlowCoefficients): Expression {
  const { viscosity, darcy = 0, convection } = coefficients;
  const force = u.times(darcy).minus(laplacian(u).times(viscosity)).plus(grad(p));
  return convection ? force.plus(advect(u, u)) : force;
}

/** The norms of a flow's error. */
export interface FlowErrors {
  /** In L2. */
  readonly velocity: number;
  /** Of the velocity's gradient, cell by cell. */
  readonly gradient: number;
  readonly pressure: number;
}

/** The distances of a computed flow from the exact one. */
export function flowErrors(exact: ManufacturedFlow, computed: Omit<ManufacturedFlow, 'mesh'>): FlowErrors {
  const norm = (error: Expression): number =>
    l2Norm(exact.mesh, error, { degree: exact.mesh.dimension === 2 ? 10 : 6 });
  const error = computed.velocity.minus(exact.velocity);
  return {
    velocity: norm(error),
    gradient: norm(grad(error)),
    pressure: norm(computed.pressure.minus(exact.pressure)),
  };
}

/** A polynomial flow with the given degrees, for a method to return exactly. Its pressure has zero mean. */
export function polynomialFlow(mesh: Mesh, velocityDegree: number, pressureDegree: number): ManufacturedFlow {
  const x = position(mesh);
  const inSpace = (vector: number[]): number[] => vector.slice(0, mesh.dimension);
  // A shear along a direction that is square to its slope has no divergence.
  const shear = (direction: number[], slope: number[]): Expression =>
    pow(dot(x, inSpace(slope)).plus(0.3), velocityDegree).times(inSpace(direction));
  const ramp = pressureDegree === 0 ? x.at(0).times(0) : pow(dot(x, inSpace([3, -2, 1])), pressureDegree);
  return {
    mesh,
    velocity: shear([2, -1, 0], [0.5, 1, 0.7]).plus(shear([1, 1, 0], [1, -1, -0.4])),
    pressure: ramp.minus(integrate(mesh, ramp) / meshMeasure(mesh)),
  };
}

import { assembleVector, dot, facetNodes, normal, term, type FunctionSpace } from '@oseen/fem';
import { surfaceMeasures } from '@oseen/geometry';
import { shown } from '@oseen/geometry/internal';
import { HemodynamicsError } from '../hemodynamics-error.js';

/** Where an inlet is. */
export interface CapOptions {
  /** The velocity's space. */
  readonly space: FunctionSpace;
  readonly facets: Int32Array;
  /** The nodes where the fluid sticks. They may be those of the whole wall. */
  readonly wallNodes: Int32Array;
}

/** An opening that fluid enters by. A shape is a speed along `inwards` at each of its free nodes. */
export interface Cap extends CapOptions {
  readonly free: Int32Array;
  /** Its nodes on the wall. */
  readonly rim: Int32Array;
  readonly area: number;
  readonly centroid: readonly number[];
  readonly inwards: readonly number[];
  /** The discrete flow that a shape carries. */
  flux(shape: Float64Array): number;
  /** Writes `scale * shape` into the nodal velocities, and zero on the rim. */
  impose(scale: number, shape: Float64Array, velocity: Float64Array): void;
}

/** The length of the mean normal, below which facets have no common direction. A hemisphere has 1/2. */
const LEAST_FLATNESS = 0.4;

export function capOf({ space, facets, wallNodes }: CapOptions): Cap {
  const { mesh, components } = space;
  if (components !== mesh.dimension) throw new HemodynamicsError('An inflow needs the space of the velocity.');
  if (facets.length === 0) throw new HemodynamicsError('The inlet has no facets.');
  const { measure: area, centroid, normal: meanNormal } = surfaceMeasures(mesh, facets);
  const name = `The inlet at (${centroid.map(shown).join(', ')})`;
  const flatness = Math.hypot(...meanNormal);
  if (!(flatness > LEAST_FLATNESS)) {
    throw new HemodynamicsError(
      `${name} is far from flat, so its flow has no direction. Check that it is one cap, and not a wall.`,
    );
  }
  const inwards = meanNormal.map((n) => -n / flatness);

  const wall = new Set(wallNodes);
  const nodes = facetNodes(space, facets);
  const [free, rim] = [nodes.filter((node) => !wall.has(node)), nodes.filter((node) => wall.has(node))];
  const outflow = assembleVector(space, (v) => [term('flow', dot(v, normal(mesh)), { facets })]);
  const weights = Float64Array.from(free, (node) =>
    inwards.reduce((sum, n, c) => sum - n * outflow[node * components + c], 0),
  );
  if (!weights.some((weight) => weight > 1e-12 * area)) {
    throw new HemodynamicsError(`${name} has all its nodes on the wall, so nothing can enter. Refine the mesh there.`);
  }

  const flux = (shape: Float64Array): number => weights.reduce((sum, weight, k) => sum + weight * shape[k], 0);
  const impose = (scale: number, shape: Float64Array, velocity: Float64Array): void => {
    for (const node of rim) velocity.fill(0, node * components, (node + 1) * components);
    free.forEach((node, k) => inwards.forEach((n, c) => (velocity[node * components + c] = scale * shape[k] * n)));
  };
  return { space, facets, wallNodes, free, rim, area, centroid, inwards, flux, impose };
}

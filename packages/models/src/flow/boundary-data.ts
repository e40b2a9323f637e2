import { facetNodes, interpolate, type FunctionSpace } from '@oseen/fem';

/** Writes a boundary's velocities at a time into the nodal values. */
export type VelocityData = (time: number, velocity: Float64Array) => void;

/** The velocity on some facets, from a function of position and time. */
export function prescribedVelocity(
  space: FunctionSpace,
  facets: Int32Array,
  value: (point: number[], time: number) => ArrayLike<number>,
): VelocityData {
  const nodes = facetNodes(space, facets);
  return (time, into) => interpolate(space, (point) => value(point, time), { nodes, into });
}

/** Zero velocity on some facets. */
export function noSlip(space: FunctionSpace, facets: Int32Array): VelocityData {
  const nodes = facetNodes(space, facets);
  const n = space.components;
  return (_, velocity) => {
    for (const node of nodes) for (let c = 0; c < n; c++) velocity[node * n + c] = 0;
  };
}

/** The pressure on an open boundary at the new time, as an affine function of the flow out through it. */
export interface OutletResponse {
  /** The pressure at zero flow. */
  readonly pressure: number;
  readonly resistance: number;
  /** The model's state at the new time, once the flow is known. */
  state(flow: number): Float64Array;
}

/** What lies beyond an open boundary: a given pressure, or a linear network of resistors and capacitors. */
export interface LumpedModel {
  /** The number of its states, which may be 0. */
  readonly size: number;
  /** Takes the derivative of its state y as `alpha y - history`. In steady flow both are zero. */
  respond(time: number, alpha: number, history: Float64Array): OutletResponse;
}

/** An open boundary at a given pressure. */
export function givenPressure(pressure: (time: number) => number = () => 0): LumpedModel {
  return {
    size: 0,
    respond: (time) => ({ pressure: pressure(time), resistance: 0, state: () => new Float64Array(0) }),
  };
}

/** The values on a flow's boundaries. They can be replaced between steps at no cost. */
export interface BoundaryData {
  /** Applied in order, so a later one holds where two meet. */
  readonly velocities: readonly VelocityData[];
  /** By the name of the open boundary. */
  readonly outlets: Readonly<Record<string, LumpedModel>>;
}

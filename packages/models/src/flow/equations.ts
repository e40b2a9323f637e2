import { assembleVector, haloOf, type CompiledForm, type Form, type Unknowns } from '@oseen/fem';
import { involves } from '@oseen/fem/internal';
import { sparseDot, type SparseVector } from '@oseen/linalg';
import { together } from '@oseen/linalg/internal';
import { Equations, type Gauge } from '../solving/equations.js';
import type { BoundaryData } from './boundary-data.js';
import { boundaryFunctionals } from './boundary-functionals.js';
import { fixedFacets } from './constraints.js';
import type { Physics } from './terms.js';
import type { FlowVariables } from './variables.js';

/** Boundary velocities that no incompressible flow can have. */
export class NetFluxError extends RangeError {
  override readonly name = 'NetFluxError';

  constructor(time: number, inflow: number, outflow: number) {
    super(
      `At t = ${time}, ${inflow.toPrecision(4)} flows in and ${outflow.toPrecision(4)} flows out, and no boundary is ` +
        'open to take the net flux. Balance the given velocities, or make one boundary an outflow.',
    );
  }
}

/** The net flux that is put down to interpolation, as a share of what the boundary's speed could carry. */
export const FLUX_TOLERANCE = 0.005;

function pressureGauge({ pressure }: FlowVariables, { assembler }: Unknowns): Gauge {
  const volumes = assembleVector(pressure, (q) => [q], assembler);
  const halo = haloOf(pressure);
  const total = halo.total(volumes);
  return { space: 1, shares: halo.clear(volumes).map((volume) => volume / total) };
}

/** A form in two parts, to be compiled apart: the terms without the projection, and those with it, if there are any. */
export function apartFromProjection({ projection }: FlowVariables, form: Form): Form[] {
  const projecting = form.filter((part) => involves([part], projection));
  return projecting.length > 0 ? [form.filter((part) => !projecting.includes(part)), projecting] : [form];
}

/** The equations of a flow, whose first two spaces are velocity and pressure. Each open boundary is a port. */
export class FlowEquations extends Equations {
  /** The names of the open boundaries, in the order of the ports. */
  readonly outlets: readonly string[];
  /** The flow through the facets with a given velocity, where no boundary is open. */
  private readonly enclosure?: SparseVector;

  /** `outlets` gives the flow functional of each open boundary. `physics` tells preconditioners the viscosity. */
  constructor(
    readonly variables: FlowVariables,
    forms: readonly CompiledForm[],
    unknowns: Unknowns,
    outlets: Readonly<Record<string, SparseVector>> = {},
    readonly physics: Pick<Physics, 'rheology' | 'highContrast'> = {},
  ) {
    const ports = Object.values(outlets);
    const { projection: space } = variables;
    const projecting = forms.filter(({ form }) => involves(form, space));
    const constraint = { leaders: unknowns.free[0].constraint.leaders };
    const eliminated = projecting.length > 0 ? { space, constraint, forms: projecting } : undefined;
    super(
      forms.filter((form) => !projecting.includes(form)),
      unknowns,
      { ports, eliminated, gauge: ports.length === 0 ? pressureGauge(variables, unknowns) : undefined },
    );
    this.outlets = Object.keys(outlets);
    if (this.gauge) this.enclosure = boundaryFunctionals(variables, fixedFacets(unknowns), unknowns.assembler).flow;
  }

  get convects(): boolean {
    return this.forms.some(({ form }) => form.some((part) => 'name' in part && part.name === 'convection'));
  }

  /** Writes the boundary velocities of a time into a guess. */
  impose({ velocities }: BoundaryData, time: number, velocity: Float64Array): void {
    together(this.unknowns.communicator, () => velocities.forEach((write) => write(time, velocity)));
    this.unknowns.free[0].conform(velocity);
    if (this.enclosure) checkNetFlux(this.enclosure, velocity, this.variables.mesh.dimension, time);
  }
}

function checkNetFlux(enclosure: SparseVector, velocity: Float64Array, dimension: number, time: number): void {
  const net = sparseDot(enclosure, velocity);
  const sums = new Float64Array(2);
  enclosure.indices.forEach((index, k) => {
    const first = index - (index % dimension);
    sums[0] += Math.abs(enclosure.values[k] * velocity[index]);
    sums[1] += Math.abs(enclosure.values[k]) * Math.hypot(...velocity.subarray(first, first + dimension));
  });
  enclosure.communicator?.sum(sums);
  const [gross, capacity] = sums;
  if (Math.abs(net) > FLUX_TOLERANCE * capacity) throw new NetFluxError(time, (gross - net) / 2, (gross + net) / 2);
}

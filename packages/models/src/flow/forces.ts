import {
  CompiledForm,
  dot,
  facetNodes,
  Field,
  grad,
  haloOf,
  Integral,
  LinearSystem,
  min,
  normal,
  term,
} from '@oseen/fem';
import type { Expression, FunctionSpace, Operand } from '@oseen/fem';
import { ownedFacets } from '@oseen/fem/internal';
import { surfaceMeasures } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { sparseDot } from '@oseen/linalg';
import { sumOverRanks } from '@oseen/linalg/internal';
import type { TimeLevel } from '../time/history.js';
import type { FlowConstraints } from './constraints.js';
import type { FlowEquations } from './equations.js';
import { transposedTraction } from './slip-terms.js';
import { viscosityAt, type Physics } from './terms.js';

/** Facets with one kind of condition: a given velocity, slip, or that of an open boundary. */
export interface ForceSurface {
  readonly facets: Int32Array;
  readonly outlet?: { readonly name: string; readonly backflow: Operand };
}

/**
 * The forces of a fluid on parts of its boundary: the integrals of p n - 2 mu D(u) n.
 *
 * The reactions of the discrete equations give them to twice the order of the stress (John, Int. J. Numer. Methods
 * Fluids 44, 2004), but a node on the rim of a surface has the reaction of its neighbours too. So a force is the
 * integral of the stress, plus the surface's share of what the reactions add to the stress at each of its nodes.
 */
export class BoundaryForces implements Disposable {
  private readonly velocity: Field;
  private readonly pressure: Field;
  /** Its right-hand side is minus the reactions that the stress alone would give. */
  private readonly expected: LinearSystem;
  private readonly surfaces: readonly { stress: Integral; shares: ReadonlyMap<number, number>; port: number }[];
  private readonly arena: Arena;

  constructor(
    private readonly equations: FlowEquations,
    physics: Physics,
    enclosure: FlowConstraints,
    surfaces: readonly ForceSurface[],
  ) {
    using arena = new Arena();
    const { variables, unknowns } = equations;
    const { mesh, v, wind, density } = variables;
    const { fixed, slip, bent } = enclosure;
    const u = (this.velocity = new Field(variables.velocity));
    const p = (this.pressure = new Field(variables.pressure));
    const n = normal(mesh);
    const mu = viscosityAt(variables, physics, u);
    const degree = 2 * variables.velocity.reference.degree;

    const transposed = transposedTraction(mesh, u).times(mu);
    const stress = n
      .times(p)
      .minus(dot(grad(u), n).times(mu))
      .minus(transposed);
    const normalStress = n.times(dot(stress, n));
    // The equations leave out the pressure on slip walls, and the transposed gradient wherever they can.
    const onFixed = physics.rheology ? stress : stress.plus(transposed);
    const onSlip = normalStress.minus(n.times(p)).plus(physics.rheology ? n.times(0) : transposed);
    const load = [
      term('fixed', dot(onFixed, v), { facets: fixed, degree }),
      term('slip', dot(onSlip, v), { facets: slip, degree }),
      ...(physics.rheology ? [] : [term('bent', dot(transposed, v).negated(), { facets: bent, degree })]),
    ];
    const form = arena.own(new CompiledForm(unknowns.assembler, load));
    this.expected = arena.own(new LinearSystem([variables.velocity], [form]));

    const slipping = new Set(slip);
    const sharesOf = reactionShares(variables.velocity, enclosure);
    const integral = (traction: Expression, facets: Int32Array): Integral =>
      arena.own(new Integral(mesh, traction, { facets: ownedFacets(mesh, facets), degree: 1.5 * degree }));
    this.surfaces = surfaces.map(({ facets, outlet }) => {
      if (!outlet) {
        const traction = slipping.has(facets[0]) ? normalStress : stress;
        return { stress: integral(traction, facets), shares: sharesOf(facets), port: -1 };
      }
      // The condition of an open boundary says what the rest of its stress is.
      const entering = physics.convection === false ? 0 : min(dot(wind, n), 0).times(density).times(outlet.backflow);
      const traction = u.times(entering).plus(transposed).negated();
      return { stress: integral(traction, facets), shares: new Map(), port: equations.outlets.indexOf(outlet.name) };
    });
    this.arena = arena.move();
  }

  /** The force on each surface. The equations must be those that were just solved for these values. */
  evaluate(values: TimeLevel['values']): number[][] {
    const { equations, expected } = this;
    const { ports } = equations;
    const d = equations.variables.mesh.dimension;
    [this.velocity.values, this.pressure.values] = [values.velocity, values.pressure];
    expected.update();
    using arena = new Arena();
    const reactions = arena.uninitialized(values.velocity.length);
    const nodes = Int32Array.from(new Set(this.surfaces.flatMap(({ shares }) => [...shares.keys()])));
    equations.reactions(nodes, [values.velocity, values.pressure], reactions);

    const forces = this.surfaces.map(({ stress, shares, port }) => {
      const force = stress.total();
      for (const [node, share] of shares)
        for (let c = 0; c < d; c++)
          force[c] += share * (reactions[node * d + c] + expected.rightHandSide[node * d + c]);
      if (port < 0) return force;
      const { functional, pressure, resistance } = ports[port];
      const load = pressure + resistance * sparseDot(functional, values.velocity);
      functional.indices.forEach((index, k) => (force[index % d] += load * functional.values[k]));
      return force;
    });
    return forces.map((force) => force.map((part) => sumOverRanks(part, equations.unknowns.communicator)));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

/**
 * The part of each node's reaction that belongs to some facets, by area. Tied nodes count as one, and a slip wall,
 * which bears no tangential stress, has no part in a node whose velocity is given.
 */
function reactionShares(
  space: FunctionSpace,
  { fixed, slip, constraints: [{ leaders = new Map<number, number>() }] }: FlowConstraints,
): (facets: Int32Array) => Map<number, number> {
  const leaderOf = (node: number): number => leaders.get(node) ?? node;
  const sticking = new Set(fixed);
  const held = new Set(facetNodes(space, fixed).map(leaderOf));
  const areasAround = (facets: Iterable<number>): Map<number, number> => {
    const areas = new Map<number, number>();
    for (const facet of facets) {
      const { measure } = surfaceMeasures(space.mesh, [facet]);
      for (const node of facetNodes(space, [facet]).map(leaderOf))
        if (sticking.has(facet) || !held.has(node)) areas.set(node, (areas.get(node) ?? 0) + measure);
    }
    return areas;
  };
  const totals = areasAround([...fixed, ...slip]);
  return (facets) => {
    const shares = new Map([...areasAround(facets)].map(([node, area]) => [node, area / (totals.get(node) ?? area)]));
    for (const [node, leader] of leaders) if (shares.has(leader)) shares.set(node, shares.get(leader) ?? 0);
    for (const ghost of haloOf(space).ghosts) shares.delete(ghost);
    return shares;
  };
}

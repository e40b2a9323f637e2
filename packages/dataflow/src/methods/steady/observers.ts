import { curl, dot, Field, functionSpace, integrate, interpolate, lagrange, normal } from '@oseen/fem';
import { magnitude, symmetricGradient, type Expression } from '@oseen/fem';
import { meshMeasure, surfaceMeasures, type Mesh } from '@oseen/geometry';
import { addShear, emptyShearSums, shearIndices } from '@oseen/hemodynamics';
import { wallSurface } from '@oseen/hemodynamics/internal';
import { stage, type Stage, type StageContext } from '../../graph/stage.js';
import { probesStage } from '../../observers/probes.js';
import type { Observer, RunState, SurfaceValues } from '../../run/model.js';
import {
  boundariesStage,
  boundariesWith,
  isOpen,
  joinFacets,
  selectBoundaries,
} from '../../stages/boundaries/boundaries.js';
import { modelStage } from '../../stages/solving/model.js';

interface Flow {
  readonly u: Field;
  readonly p: Field;
  /** The force of the fluid on a boundary, per area. */
  readonly load: Expression;
}

/** The flow of a state, in whatever spaces the model has as `velocity` and `pressure`. */
function flowIn({ read, use }: StageContext): (state: RunState) => Flow {
  const [{ velocity, pressure }, viscosity] = [use(modelStage).spaces, read(({ fluid }) => fluid.viscosity)];
  const n = normal(velocity.mesh);
  return ({ levels: [{ values }] }) => {
    const [u, p] = [new Field(velocity, values.velocity), new Field(pressure, values.pressure)];
    return { u, p, load: n.times(p).minus(dot(symmetricGradient(u), n).times(2 * viscosity)) };
  };
}

/** The mesh of the model's fields, and its facets on some of the case's mesh. */
function meshOfFields({ use }: StageContext): { mesh: Mesh; facetsOf(facets: Int32Array): Int32Array } {
  const { spaces, subdivision } = use(modelStage);
  return subdivision ?? { mesh: spaces.velocity.mesh, facetsOf: (facets) => facets };
}

/** The share of the flow that may go missing without a warning. */
const LEAK = 0.01;

const flowsStage = stage<Observer>('flows of the fields', (context) => {
  const [{ mesh, facetsOf }, flowOf] = [meshOfFields(context), flowIn(context)];
  const crossed = boundariesWith(context, (given) =>
    isOpen(given) ? 'open' : ['inflow', 'velocity'].includes(given.type),
  ).map((boundary) => ({ ...boundary, facets: facetsOf(boundary.facets) }));
  return (state) => {
    const { u, p } = flowOf(state);
    const flows = crossed.map(({ facets }) => integrate(mesh, dot(u, normal(mesh)), { facets }));
    const columns = crossed.flatMap(({ name, facets }, k) => [
      [`flow:${name}`, flows[k]],
      [`pressure:${name}`, integrate(mesh, p, { facets }) / surfaceMeasures(mesh, facets).measure],
    ]);
    const quantities = Object.fromEntries(columns);
    if (!crossed.some(({ selected }) => selected === 'open')) return { quantities };
    const imbalance = flows.reduce((sum, flow) => sum + flow);
    const through = flows.reduce((sum, flow) => sum + Math.abs(flow) / 2, 0);
    // Against the mean speed too, since nothing need flow through an open cavity.
    const stirred = integrate(mesh, magnitude(u)) / meshMeasure(mesh) ** (1 / mesh.dimension);
    const message = `The flows in and out differ by ${Math.abs(imbalance).toPrecision(3)}, where ${Math.max(...flows.map(Math.abs)).toPrecision(3)} is the largest: this method loses mass on this mesh. Refine it, or see the method's limits.`;
    return {
      quantities: { ...quantities, imbalance },
      figures: { fluxImbalance: imbalance && Math.abs(imbalance) / through },
      notices: Math.abs(imbalance) > LEAK * Math.max(through, LEAK * stirred) ? [{ level: 'warning', message }] : [],
    };
  };
});

const forcesStage = stage<Observer>('forces of the fields', (context) => {
  const [{ mesh, facetsOf }, flowOf, all] = [meshOfFields(context), flowIn(context), context.use(boundariesStage)];
  const chosen = context
    .read(({ output }) => output.forces)
    .flatMap((key, k) => selectBoundaries(all, key, ['output', 'forces', k]));
  return (state) => {
    const { load } = flowOf(state);
    const columns = chosen.flatMap(({ name, facets }) =>
      [...'xyz'.slice(0, mesh.dimension)].map((axis, c) => [
        `force:${name}:${axis}`,
        integrate(mesh, load.at(c), { facets: facetsOf(facets) }),
      ]),
    );
    return { quantities: Object.fromEntries(columns) };
  };
});

const shearStage = stage<Observer>('shear of the fields', (context) => {
  const [{ mesh, facetsOf }, flowOf] = [meshOfFields(context), flowIn(context)];
  const facets = facetsOf(joinFacets(boundariesWith(context, ({ type }) => type === 'wall')));
  const { dimension } = mesh;
  const [vectors, n] = [functionSpace(mesh, lagrange(1), dimension), normal(mesh)];
  const nodeOf = new Int32Array(mesh.points.length / dimension);
  mesh.cells.forEach((vertex, k) => (nodeOf[vertex] = vectors.cellNodes[k]));
  return (state) => {
    const { u, load } = flowOf(state);
    const wall = (): SurfaceValues => {
      const { points, cells, vertices } = wallSurface(mesh, facets);
      const nodal = interpolate(vectors, load.minus(n.times(dot(load, n))), { facets });
      const stress = Float64Array.from(
        points,
        (_, i) => nodal[nodeOf[vertices[Math.floor(i / dimension)]] * dimension + (i % dimension)],
      );
      const indices = shearIndices(addShear(emptyShearSums(vertices.length, dimension), 1, stress));
      const scalars = Object.entries({ ...indices }).map(([name, values]) => [name, { components: 1, values }]);
      const pointData = { WSS: { components: dimension, values: stress }, ...Object.fromEntries(scalars) };
      return { dimension, points, cells, vertices, pointData };
    };
    const space = dimension === 3 ? vectors : functionSpace(mesh, lagrange(1));
    const vorticity = () => ({ space, values: interpolate(space, curl(u)) });
    return { derived: { vorticity }, ...(facets.length > 0 && { wall }) };
  };
});

/** The ordinary results of a flow, by integrals of its `velocity` and `pressure` fields, in any elements. */
export const fieldObservers = (): Stage<Observer>[] => [flowsStage, forcesStage, probesStage, shearStage];

import { curl, dot, Field, functionSpace, integrate, interpolate, lagrange, normal } from '@oseen/fem';
import { symmetricGradient, type Expression } from '@oseen/fem';
import { surfaceMeasures } from '@oseen/geometry';
import { addShear, emptyShearSums, shearIndices, wallSurface } from '@oseen/hemodynamics';
import { stage, type Stage, type StageContext } from '../../graph/stage.js';
import { probesStage } from '../../observers/probes.js';
import type { Observer, RunState, Surface } from '../../run/model.js';
import { boundariesStage, boundariesWith, isOpen, joinFacets, selectBoundaries } from '../../stages/boundaries.js';
import { meshStage } from '../../stages/mesh.js';
import { modelStage } from '../../stages/model.js';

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

const flowsStage = stage<Observer>('flows of the fields', (context) => {
  const [mesh, flowOf] = [context.use(meshStage), flowIn(context)];
  const crossed = boundariesWith(context, (given) => isOpen(given) || ['inflow', 'velocity'].includes(given.type));
  return (state) => {
    const { u, p } = flowOf(state);
    const columns = crossed.flatMap(({ name, facets }) => [
      [`flow:${name}`, integrate(mesh, dot(u, normal(mesh)), { facets })],
      [`pressure:${name}`, integrate(mesh, p, { facets }) / surfaceMeasures(mesh, facets).measure],
    ]);
    return { quantities: Object.fromEntries(columns) };
  };
});

const forcesStage = stage<Observer>('forces of the fields', (context) => {
  const [mesh, flowOf, all] = [context.use(meshStage), flowIn(context), context.use(boundariesStage)];
  const chosen = context
    .read(({ output }) => output.forces)
    .flatMap((key, k) => selectBoundaries(all, key, ['output', 'forces', k]));
  return (state) => {
    const { load } = flowOf(state);
    const columns = chosen.flatMap(({ name, facets }) =>
      [...'xyz'.slice(0, mesh.dimension)].map((axis, c) => [
        `force:${name}:${axis}`,
        integrate(mesh, load.at(c), { facets }),
      ]),
    );
    return { quantities: Object.fromEntries(columns) };
  };
});

const shearStage = stage<Observer>('shear of the fields', (context) => {
  const [mesh, flowOf] = [context.use(meshStage), flowIn(context)];
  const facets = joinFacets(boundariesWith(context, ({ type }) => type === 'wall'));
  const { dimension } = mesh;
  const [vectors, n] = [functionSpace(mesh, lagrange(1), dimension), normal(mesh)];
  const nodeOf = new Int32Array(mesh.points.length / dimension);
  mesh.cells.forEach((vertex, k) => (nodeOf[vertex] = vectors.cellNodes[k]));
  return (state) => {
    const { u, load } = flowOf(state);
    const wall = (): Surface => {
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

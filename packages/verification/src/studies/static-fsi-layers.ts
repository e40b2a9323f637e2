import { div, dot, expression, grad, l2Norm, normal, position, pow, sqrt, type Expression } from '@oseen/fem';
import { boxMesh, mapPoints, type Mesh } from '@oseen/geometry';
import { fsiEstimate, staticFsi, stressOf, type Material } from '@oseen/models';
import { facetsOf } from '../harness/irregular-meshes.js';

/** A solid on a fluid, each half of the unit square or cube, with an exact solution that depends on the height alone. */
export interface Layers {
  /** The cells along each axis of the solid, and of the fluid if those differ. */
  readonly cells: readonly number[];
  readonly fluidCells?: readonly number[];
  readonly degree?: number;
  readonly nonlinear?: boolean;
}

const HOOKE = { lambda: 0.5, mu: 0.25 };
const HENCKY: Material = {
  kappa: 0.75,
  mu: (t) =>
    expression(0.1)
      .over(sqrt(t.plus(1)))
      .plus(0.2),
};

const half = (cells: readonly number[]): Mesh =>
  boxMesh({
    size: [1, 0.5, 1].slice(0, cells.length),
    cells,
    pattern: cells.length === 2 ? 'criss-cross' : 'diagonal',
  });

/** Test 1 of the paper, or one for the nonlinear solid, whose stress at the interface follows from u' = -1/2 there. */
function exactSolution(solid: Mesh, fluid: Mesh, nonlinear: boolean): Record<'u' | 'phi' | 'p', Expression> {
  const [y, z] = [solid, fluid].map((mesh) => position(mesh).at(1));
  const upwards = (value: Expression): Expression => value.times([0, 1, 0].slice(0, solid.dimension));
  if (nonlinear) {
    const stress = -0.5 * (0.75 + 0.2 + 0.1 / Math.sqrt(1 + 0.125));
    return { u: upwards(y.minus(0.5).times(y.minus(1))), phi: z.times(0), p: z.negated().plus(0.5 - stress) };
  }
  return {
    u: upwards(pow(y, 2).times(y.minus(1))),
    phi: pow(z, 4)
      .over(4)
      .minus(pow(z, 3).over(3))
      .plus(7 / 960),
    p: z.times(2).minus(pow(z, 2).times(3)),
  };
}

interface LayerErrors {
  readonly unknowns: number;
  readonly changes: readonly number[];
  /** Of u, phi and p. */
  readonly l2: number[];
  /** That of phi is the seminorm. */
  readonly h1: number[];
  estimate(size: 'diameter' | 'measure'): ReturnType<typeof fsiEstimate>;
}

export function solveLayers({ cells, fluidCells = cells, degree = 1, nonlinear = false }: Layers): LayerErrors {
  const [solid, fluid] = [mapPoints(half(cells), ([x, y, ...rest]) => [x, y + 0.5, ...rest]), half(fluidCells)];
  const { u, phi, p } = exactSolution(solid, fluid, nonlinear);
  const material = nonlinear ? HENCKY : HOOKE;
  using model = staticFsi({
    solid: { mesh: solid, facets: facetsOf(solid, 'ymin') },
    fluid: { mesh: fluid, facets: facetsOf(fluid, 'ymax') },
    clamped: facetsOf(solid, 'ymax'),
    material,
    degree,
    fluidDegree: degree,
  });
  const stress = stressOf(material, u);
  const data = {
    solidForce: div(stress).negated(),
    fluidForce: grad(p),
    tractions: [{ facets: facetsOf(solid, 'xmin', 'xmax', 'zmin', 'zmax'), value: dot(stress, normal(solid)) }],
    bulkModulus: nonlinear ? Infinity : 1,
  };
  const solution = model.solve(data);
  const misses = [solution.displacement.minus(u), solution.potential.minus(phi), solution.pressure.minus(p)];
  const [values, slopes] = [misses, misses.map(grad)].map((list) =>
    list.map((miss, k) => l2Norm(k === 0 ? solid : fluid, miss)),
  );
  return {
    unknowns: model.unknowns,
    changes: solution.changes,
    l2: values,
    h1: slopes.map((slope, k) => (k === 1 ? slope : Math.hypot(slope, values[k]))),
    estimate: (size) => fsiEstimate(model, data, solution, { size }),
  };
}

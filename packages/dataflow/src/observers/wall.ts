import { noneOf } from '@oseen/fem/internal';
import { addShear, emptyShearSums, shearIndices, WallShear } from '@oseen/hemodynamics';
import { periodStage } from '../blood/signals.js';
import { stage } from '../graph/stage.js';
import { wallMemory } from '../parallel/wall-memory.js';
import type { Observer, SurfaceValues } from '../run/model.js';
import { boundariesWith } from '../stages/boundaries/boundaries.js';
import { spacesStage } from '../stages/equations/discretization.js';
import { modelStage } from '../stages/solving/model.js';
import { rheologyStage } from '../stages/equations/rheology.js';
import { wallsStage } from '../stages/boundaries/walls.js';
import { cycleMean } from './cycle-mean.js';

const wallShearStage = stage('wall shear form', ({ use, own }) => {
  const { facets } = use(wallsStage);
  if (noneOf(use(spacesStage).mesh, facets)) return undefined;
  return own(new WallShear({ variables: use(spacesStage), facets, rheology: use(rheologyStage) }));
});

export const wallStage = stage<Observer>('wall shear', (context) => {
  const [shear, { equations }, period] = [
    context.use(wallShearStage),
    context.use(modelStage),
    context.use(periodStage),
  ];
  if (!shear) return () => ({});
  const { mesh } = context.use(spacesStage);
  const { dimension } = mesh;
  const { points, cells, vertices } = shear.surface;
  // The sums follow the vertices' numbers in the mesh, which hold for as long as the walls are the same.
  const walls = boundariesWith(context, ({ type }) => type === 'wall').map((wall) => wall.name);
  const name = `shear on ${walls.join()}`;
  const spread = wallMemory(mesh, walls, vertices, `${name}: `);
  const none = emptyShearSums(vertices.length, dimension);

  return (state) => {
    const stress = shear.evaluate(state.levels[0].values, equations);
    const integrand = new Float64Array(stress.length + vertices.length);
    integrand.set(stress);
    integrand.set(addShear(none, 1, stress).magnitudes, stress.length);
    const before = spread ? { ...state, memory: spread.own(state.memory) } : state;
    const { memory, mean } = cycleMean(name, integrand, before, period);
    const wall = (): SurfaceValues => {
      const means = mean();
      const indices = shearIndices({
        duration: 1,
        vectors: means.subarray(0, stress.length),
        magnitudes: means.subarray(stress.length),
      });
      const scalars = Object.entries({ ...indices }).map(
        ([index, values]) => [index, { components: 1, values }] as const,
      );
      return {
        dimension,
        points,
        cells,
        vertices,
        pointData: { WSS: { components: dimension, values: stress }, ...Object.fromEntries(scalars) },
      };
    };
    return { memory, wall, joinedMemory: spread && (() => spread.joined(memory)) };
  };
});

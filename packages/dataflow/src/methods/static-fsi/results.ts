import { discontinuous, functionSpace, integrate, magnitude } from '@oseen/fem';
import { meshMeasure } from '@oseen/geometry';
import { stressOf } from '@oseen/models';
import { stage } from '../../graph/stage.js';
import type { Observer } from '../../run/model.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { fsiStage } from './model.js';
import { joined, partsStage, vesselStage } from './vessel.js';

export const fsiResultsStage = stage<Observer>('vessel results', ({ use }) => {
  const [mesh, { solid, fluid }, model, { options }] = [
    use(meshStage),
    use(partsStage),
    use(fsiStage),
    use(vesselStage),
  ];
  const space = functionSpace(mesh, discontinuous(1));
  return () => {
    const { displacement, pressure, volumeChange } = model.latest();
    const stress = joined(space, [[solid, magnitude(stressOf(options.material, displacement))]]);
    const {
      values,
      space: { nodeCount, components: n },
    } = displacement;
    let largest = 0;
    for (let node = 0; node < nodeCount; node++)
      largest = Math.max(largest, Math.hypot(...values.subarray(node * n, (node + 1) * n)));
    return {
      quantities: {
        'pressure:liquid': integrate(fluid.mesh, pressure) / meshMeasure(fluid.mesh),
        volumeChange,
        largestDisplacement: largest,
      },
      derived: { stress: () => ({ space, values: stress }) },
    };
  };
});

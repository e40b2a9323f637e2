import { cutPlane } from '@oseen/hemodynamics';
import { blaming } from '../blood/blaming.js';
import { CaseError } from '../case/case-error.js';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { checkComponents } from '../stages/body-force.js';
import { spacesStage } from '../stages/discretization.js';
import { flowsAndPressures } from './boundary-series.js';

export const planesStage = stage<Observer>('cut planes', ({ read, use }) => {
  const variables = use(spacesStage);
  const planes = Object.entries(read(({ output }) => output.planes)).map(([name, plane]) => {
    const path = ['output', 'planes', name];
    for (const key of ['point', 'normal'] as const) checkComponents(variables.mesh, plane[key], [...path, key]);
    if (!plane.normal.some(Boolean)) throw CaseError.at([...path, 'normal'], 'A normal must not be zero.');
    return [name, blaming(path, () => cutPlane(variables, plane))] as const;
  });
  return flowsAndPressures(planes, (kind, name) => `plane:${name}:${kind}`);
});

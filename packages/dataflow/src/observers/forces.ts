import { BoundaryForces, type ForceSurface } from '@oseen/models';
import { CaseError } from '../case/case-error.js';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { boundariesStage, boundariesWith, isOpen, selectBoundaries } from '../stages/boundaries/boundaries.js';
import { enclosureStage } from '../stages/equations/discretization.js';
import { systemStage } from '../stages/equations/system.js';
import { following } from '../stages/following.js';
import { physicsStage } from '../stages/equations/terms.js';

export const forcesStage = stage<Observer>('forces', (context) => {
  const { read, use, own } = context;
  const keys = read(({ output }) => output.forces);
  if (keys.length === 0) return () => ({});
  const periodic = new Set(boundariesWith(context, ({ type }) => type === 'periodic').map(({ name }) => name));
  const open = new Map(boundariesWith(context, isOpen).map(({ name, key }) => [name, key]));
  const chosen = keys.flatMap((key, k) => {
    const path = ['output', 'forces', k];
    const found = selectBoundaries(use(boundariesStage), key, path).filter(({ name }) => !periodic.has(name));
    if (found.length > 0) return found;
    throw CaseError.at(path, `"${key}" is periodic: it is a cut through the fluid, and bears no force. Remove it.`);
  });
  const boundaries = [...new Set(chosen)];
  const surfaces = boundaries.map(({ name, facets }): ForceSurface => {
    const key = open.get(name);
    if (key === undefined) return { facets };
    const backflow = following(context, ({ boundaries: { [key]: given } }) => (isOpen(given) ? given.backflow : 0));
    return { facets, outlet: { name, backflow } };
  });
  const forces = own(new BoundaryForces(use(systemStage), use(physicsStage), use(enclosureStage), surfaces));
  return ({ levels: [{ values }] }) => ({
    quantities: Object.fromEntries(
      forces
        .evaluate(values)
        .flatMap((force, k) => force.map((value, c) => [`force:${boundaries[k].name}:${'xyz'[c]}`, value])),
    ),
  });
});

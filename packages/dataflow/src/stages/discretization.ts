import { Assembler, facetNodes, Unknowns } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { boundaryFunctionals, flowVariables, type BoundaryFunctionals, type FlowVariables } from '@oseen/models';
import { stage } from '../graph/stage.js';
import { boundariesWith, givesVelocity, isOpen, joinFacets } from './boundaries.js';
import { meshStage } from './mesh.js';
import { checkSize } from './size-limit.js';

export const spacesStage = stage<FlowVariables>('spaces', ({ read, use }) => {
  const mesh = use(meshStage);
  const elements = read(({ discretization }) => discretization.elements);
  checkSize(cellCount(mesh), mesh.dimension, elements);
  return flowVariables(mesh, elements);
});

export const patternsStage = stage<Assembler>('patterns', ({ use, own }) => {
  const { mesh, velocity, pressure } = use(spacesStage);
  const assembler = own(new Assembler(mesh));
  for (const test of [velocity, pressure]) for (const trial of [velocity, pressure]) assembler.pattern(test, trial);
  return assembler;
});

export const constraintsStage = stage<Unknowns>('constraints', (context) => {
  const { velocity, pressure } = context.use(spacesStage);
  const fixed = facetNodes(velocity, joinFacets(boundariesWith(context, givesVelocity)));
  return context.own(new Unknowns(context.use(patternsStage), [velocity, pressure], [{ fixed }]));
});

/** Flow and mean pressure on each boundary that fluid may cross, by name. */
export const functionalsStage = stage<ReadonlyMap<string, BoundaryFunctionals>>('boundary functionals', (context) => {
  const [variables, assembler] = [context.use(spacesStage), context.use(patternsStage)];
  const crossed = boundariesWith(
    context,
    (condition) => isOpen(condition) || condition.type === 'inflow' || condition.type === 'velocity',
  );
  return new Map(crossed.map(({ name, facets }) => [name, boundaryFunctionals(variables, facets, assembler)]));
});

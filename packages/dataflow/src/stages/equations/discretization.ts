import { Assembler, Unknowns } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { boundaryFunctionals, flowConstraints, flowVariables } from '@oseen/models';
import type { BoundaryFunctionals, FlowConstraints, FlowVariables } from '@oseen/models';
import { CaseError } from '../../case/case-error.js';
import { stage } from '../../graph/stage.js';
import { boundariesWith, givesVelocity, isOpen, joinFacets } from '../boundaries/boundaries.js';
import { meshStage } from '../mesh/mesh.js';
import { periodicStage } from '../boundaries/periodic.js';
import { prepareMemory } from '../mesh/size-limit.js';
import { misfitOfMethod } from './stabilization.js';

/** The spaces of a finite element flow, and the symbols that its forms are written in. */
export const spacesStage = stage<FlowVariables>('spaces', ({ read, use }) => {
  const mesh = use(meshStage);
  const elements = read(({ discretization }) => discretization.elements);
  if (!elements) throw CaseError.at(['discretization', 'method'], 'An extension of this run needs finite elements.');
  const misfit = read((run) => misfitOfMethod(run, mesh));
  if (misfit) throw new CaseError([misfit]);
  prepareMemory(cellCount(mesh), mesh.dimension, elements);
  return flowVariables(mesh, elements);
});

export const patternsStage = stage<Assembler>('patterns', ({ use, own }) => {
  const { mesh, velocity, pressure } = use(spacesStage);
  const assembler = own(new Assembler(mesh));
  for (const test of [velocity, pressure]) for (const trial of [velocity, pressure]) assembler.pattern(test, trial);
  return assembler;
});

export const enclosureStage = stage<FlowConstraints>('enclosure', (context) =>
  flowConstraints(context.use(spacesStage), {
    fixed: joinFacets(boundariesWith(context, givesVelocity)),
    slip: joinFacets(boundariesWith(context, ({ type }) => type === 'slip' || type === 'symmetry')),
    periodic: context.use(periodicStage),
  }),
);

export const constraintsStage = stage<Unknowns>('constraints', (context) => {
  const { velocity, pressure } = context.use(spacesStage);
  const { constraints } = context.use(enclosureStage);
  return context.own(new Unknowns(context.use(patternsStage), [velocity, pressure], constraints));
});

/** Flow and mean pressure on each boundary that fluid may cross, by name. */
export const functionalsStage = stage<ReadonlyMap<string, BoundaryFunctionals>>('boundary functionals', (context) => {
  const [variables, assembler] = [context.use(spacesStage), context.use(patternsStage)];
  const crossed = boundariesWith(
    context,
    (condition) => isOpen(condition) || ['inflow', 'velocity', 'periodic'].includes(condition.type),
  );
  return new Map(crossed.map(({ name, facets }) => [name, boundaryFunctionals(variables, facets, assembler)]));
});

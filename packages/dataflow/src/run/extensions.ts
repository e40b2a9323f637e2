import type { Form } from '@oseen/fem';
import type { FlowEquations, FlowVariables } from '@oseen/models';
import type { Candidate } from '@oseen/preconditioners';
import { replace, stage, type Replacement, type StageContext } from '../graph/stage.js';
import { observersStage } from '../observers/observers.js';
import { spacesStage } from '../stages/equations/discretization.js';
import { candidatesStage } from '../stages/solving/preconditioners.js';
import { systemStage } from '../stages/equations/system.js';
import { formsStage, formStage } from '../stages/equations/terms.js';
import type { Observer } from './model.js';

/** Adds terms to the flow's equations, as a stage of their own. */
export function addTerms(name: string, write: (variables: FlowVariables, context: StageContext) => Form): Replacement {
  const terms = formStage(name, (context) => write(context.use(spacesStage), context));
  return replace(formsStage, ({ use }) => [...use(formsStage), use(terms)]);
}

/** Adds an observer, whose quantities join those of each step. */
export function addObserver(name: string, create: (context: StageContext) => Observer): Replacement {
  const observer = stage(name, create);
  return replace(observersStage, ({ use }) => [...use(observersStage), use(observer)]);
}

/** Tries a preconditioner first. Those of the case take over if it fails. */
export function usePreconditioner(create: (equations: FlowEquations, context: StageContext) => Candidate): Replacement {
  return replace(candidatesStage, (context) => [
    create(context.use(systemStage), context),
    ...context.use(candidatesStage),
  ]);
}

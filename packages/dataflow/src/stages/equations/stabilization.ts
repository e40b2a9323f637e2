import type { Mesh } from '@oseen/geometry';
import { ChoiceError, type Choice } from '@oseen/models';
import { checkStabilization, fitsCells, flowElements } from '@oseen/models/internal';
import type { CaseProblem } from '../../case/case-error.js';
import type { Case } from '../../case/schema/case.js';

/** Why a case's elements and stabilisation do not suit its mesh or its flow, if they do not. */
export function misfitOfMethod({ discretization, equations, fluid, time }: Case, mesh: Mesh): CaseProblem | undefined {
  const { elements, stabilization } = discretization;
  if (!elements || !stabilization) return undefined;
  const pair = flowElements(elements);
  const at = (key: string, message: string): CaseProblem => ({ path: ['discretization', key], message });
  if (!fitsCells(pair, mesh)) {
    const remedy = pair.tensor ? 'Set mesh.split to quadrilaterals, or choose P2-P1' : 'Choose Q2-Q1';
    return at('elements', `${elements} is not defined on a ${mesh.shape}. ${remedy}.`);
  }
  if (fluid.rheology && pair.velocityKind === 'nonconforming')
    return at('elements', `${elements} is not stable with the full stress of a rheology. Choose a Pk or Qk velocity.`);
  try {
    const flow = { convection: equations !== 'stokes', transient: Boolean(time), darcy: Boolean(fluid.darcy) };
    checkStabilization(stabilization, { mesh, elements, ...flow, rheology: Boolean(fluid.rheology) });
    return undefined;
  } catch (error) {
    if (!(error instanceof ChoiceError)) throw error;
    return at('stabilization', error.problem);
  }
}

/** What decides the form of a stabilisation's terms: all but its numbers. */
export function withoutNumbers(choice: Choice): Choice {
  if (typeof choice === 'string') return { method: choice };
  const words = Object.entries(choice).filter(([, value]) => typeof value !== 'number');
  return { ...Object.fromEntries(words), method: choice.method };
}

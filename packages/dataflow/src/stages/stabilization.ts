import type { Mesh } from '@oseen/geometry';
import {
  checkStabilization,
  ChoiceError,
  fitsCells,
  flowElements,
  type Choice,
  type FlowVariables,
} from '@oseen/models';
import { meshGrading } from '@oseen/stabilization';
import type { Problem } from '../case/case-error.js';
import type { Case } from '../case/schema/case.js';
import type { Notice } from '../graph/stage.js';

/** Why a case's elements and stabilisation do not suit its mesh or its flow, if they do not. */
export function misfitOfMethod({ discretization, equations, fluid, time }: Case, mesh: Mesh): Problem | undefined {
  const { elements, stabilization } = discretization;
  if (!elements || !stabilization) return undefined;
  const pair = flowElements(elements);
  const at = (key: string, message: string): Problem => ({ path: ['discretization', key], message });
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

/** Ordinary unstructured meshes stay below this. */
const SMOOTH_GRADING = 0.5;

export function gradingNotices({ projection }: FlowVariables): Notice[] {
  const grading = meshGrading(projection);
  const message =
    `Cell sizes differ from the mean around a node by up to ${Math.round(100 * grading)}%, which costs the ` +
    'pressure-gradient projection accuracy there. Grade the mesh more smoothly, or choose usfem.';
  return grading > SMOOTH_GRADING ? [{ level: 'warning', message }] : [];
}

/** What decides the form of a stabilisation's terms: all but its numbers. */
export function withoutNumbers(choice: Choice): Choice {
  if (typeof choice === 'string') return { method: choice };
  const words = Object.entries(choice).filter(([, value]) => typeof value !== 'number');
  return { ...Object.fromEntries(words), method: choice.method };
}

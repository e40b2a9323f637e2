import { lu } from '@oseen/linalg';
import { ilu2, type Candidate } from '@oseen/preconditioners';
import type { FlowEquations } from '../flow/equations.js';
import { blockMethod } from './block.js';
import { factoring, type Factorable } from './factoring.js';
import { buildChoice, checkChoice, method, nameOf, type Choice, type MethodTable } from './methods.js';
import type { PressureLaplacian } from './pressure-laplacian.js';
import { FLOW_BALANCING } from './subdomains/balancing-methods.js';
import { flowSchwarz } from './subdomains/schwarz-methods.js';
import { thresholds } from './thresholds.js';

/** A flow's whole system, as a preconditioner sees it. */
export interface FlowSystem {
  readonly flow: FlowEquations;
  /** What is solved: `flow` itself, or Newton's equations around it. */
  readonly equations: Factorable;
  /** Is called at once, and only if it is needed. */
  laplacian(): PressureLaplacian;
  /** How often the mesh has been refined uniformly, which gives multigrid its coarser meshes. */
  readonly refinements?: number;
  /** Extends a preconditioner of `flow` to the temperature, where `equations` hold that too. */
  withHeat?(candidate: Candidate): Candidate;
}

/** The preconditioners of a flow's whole system. */
export const FLOW_METHODS: MethodTable<FlowSystem, Candidate> = {
  multigrid: blockMethod('multigrid', 'multigrid'),
  block: blockMethod('block', 'ilu0'),
  ilu2: method({
    ...thresholds,
    build({ equations }: FlowSystem, options) {
      const blockSizes = equations.unknowns.free.map(({ size }) => size);
      return factoring('ilu2', 60, equations, (matrix) => ilu2(matrix, { ...options, blockSizes }));
    },
  }),
  direct: { build: ({ equations }) => factoring('direct', 30, equations, lu) },
  schwarz: flowSchwarz,
  ...FLOW_BALANCING,
};

/** Each is sturdier than the one before. Any other method falls back on `block`. */
const LADDER = ['multigrid', 'block', 'ilu2', 'direct'];

/** The choice, and then the sturdier ones to fall back on, but for those to `skip`. */
export function withFallbacks(system: FlowSystem, choice: Choice, skip?: string): Candidate[] {
  const { mesh, elements } = system.flow.variables;
  checkChoice(FLOW_METHODS, choice, { mesh, elements, coupledHeat: Boolean(system.withHeat), role: 'flow' });
  const fallbacks = LADDER.slice(Math.max(1, LADDER.indexOf(nameOf(choice)) + 1)).filter(
    (name) => name !== skip && !FLOW_METHODS[name].unfit?.({ mesh, elements, role: 'flow' }, {}),
  );
  return [choice, ...fallbacks].map((each) => buildChoice(FLOW_METHODS, each, system));
}

/** For time steps and the Oseen problem: the choice, and then the sturdier ones. */
export function flowPreconditioners(
  equations: FlowEquations,
  choice: Choice,
  laplacian: () => PressureLaplacian,
  refinements = 0,
): Candidate[] {
  return withFallbacks({ flow: equations, equations, laplacian, refinements }, choice);
}

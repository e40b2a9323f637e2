import { Arena } from '@oseen/kernels';
import type { Matrix } from '@oseen/linalg';
import { blockTriangular, type Candidate } from '@oseen/preconditioners';
import { flowElements } from '../flow/element-pairs.js';
import type { FlowSystem } from './choice.js';
import { FIELD_METHODS } from './field-methods.js';
import { buildChoice, method, type Choice, type Method } from './methods.js';
import { projectionInverse } from './projection.js';
import { SCHUR_METHODS } from './schur.js';
import { velocityInverse } from './velocity-block.js';

/**
 * A block-triangular preconditioner, with a choice for the velocity block and one for the Schur complement. The option
 * `pressure` is for the pressure Laplacian, which outlives the preconditioner, so whoever makes that reads it. Where
 * that has an exact factor in time steps, `schur: auto` takes a projection instead, which needs the fewest iterations.
 */
export const blockMethod = (name: string, defaultVelocity: Choice): Method<FlowSystem, Candidate> =>
  method({
    options: { velocity: () => FIELD_METHODS, pressure: () => FIELD_METHODS, schur: () => SCHUR_METHODS },
    unfit: ({ elements }) =>
      elements && !flowElements(elements).continuousPressure ? 'it needs a continuous pressure' : undefined,
    build(system: FlowSystem, { velocity = defaultVelocity, schur = 'auto' }) {
      const { flow: equations, refinements } = system;
      const laplacian = system.laplacian();
      const candidate: Candidate = {
        name,
        costs: { refresh: 8, rebuild: Infinity },
        build() {
          if (schur === 'auto' && laplacian.lift)
            return projectionInverse(
              equations,
              laplacian,
              laplacian.lift,
              velocityInverse(equations, velocity, refinements),
            );
          using arena = new Arena();
          const parts = {
            first: arena.own(velocityInverse(equations, velocity, refinements)),
            schur: arena.own(buildChoice(SCHUR_METHODS, schur, { equations, laplacian })),
          };
          const owned = arena.move();
          return {
            ...blockTriangular({ ...parts, coupling: equations.reduced.block(0, 1) as Matrix }),
            refresh: () => Object.values(parts).forEach((part) => part.refresh()),
            [Symbol.dispose]: () => owned[Symbol.dispose](),
          };
        },
      };
      return system.withHeat?.(candidate) ?? candidate;
    },
  });

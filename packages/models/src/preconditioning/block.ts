import { Arena } from '@oseen/kernels';
import { bicgstab, SpectrumError, type Inverse, type Matrix } from '@oseen/linalg';
import { blockDiagonal, blockTriangular, inexactUzawa, type Candidate, type UzawaParts } from '@oseen/preconditioners';
import { flowElements } from '../flow/element-pairs.js';
import type { PairedPreconditioner } from '../solving/solver.js';
import type { FlowSystem } from './choice.js';
import { DEFLATIONS } from './deflation.js';
import { FIELD_METHODS } from './field-methods.js';
import { buildChoice, ChoiceError, method, nameOf, partOf, type Choice, type Method } from './methods.js';
import { projectionInverse } from './projection.js';
import { SCHUR_METHODS } from './schur.js';
import { unblocked, weightedMinres } from './symmetric-solve.js';
import { velocityInverse } from './velocity-block.js';

const ITERATIONS = ['gmres', 'bicgstab', 'minres', 'uzawa'] as const;

/** The velocity's inverses that are symmetric and definite if its matrix is. */
const SYMMETRIC = ['multigrid', 'amg', 'incomplete-cholesky', 'ilu0', 'direct', 'bdd', 'bddc', 'structuring'];
const isSymmetric = (choice: Choice): boolean =>
  nameOf(choice) === 'schwarz'
    ? partOf(choice, 'variant') === 'symmetric' && isSymmetric(partOf(choice, 'local') ?? 'ilu0')
    : SYMMETRIC.includes(nameOf(choice));
const SYMMETRIC_CYCLE = { method: 'multigrid', smoother: 'gauss-seidel', sweeps: 2 };

/** In iterations. Eigenvectors are kept by a refresh, and found again only by a rebuild. */
const COSTS = { plain: { refresh: 8, rebuild: Infinity }, withEigenvectors: { refresh: 8, rebuild: 150 } };

/** The Schur approximations suit continuous elements. With any other, the whole matrix is factored by default. */
export function hasBlockMethods(elements: string): boolean {
  const { velocityKind, continuousPressure } = flowElements(elements);
  return continuousPressure && velocityKind !== 'nonconforming';
}

/**
 * A block preconditioner, with a choice for the velocity block, one for the Schur complement, and one for the iteration
 * that joins them. The option `pressure` is for the pressure Laplacian, which outlives the preconditioner, so whoever
 * makes that reads it. Where that has an exact factor in time steps, `schur: auto` takes a projection instead, which
 * needs the fewest iterations unless the viscosity jumps.
 */
export const blockMethod = (name: string, defaultVelocity: Choice): Method<FlowSystem, Candidate> =>
  method({
    options: {
      velocity: () => FIELD_METHODS,
      pressure: () => FIELD_METHODS,
      schur: () => SCHUR_METHODS,
      iteration: ITERATIONS,
      deflation: () => DEFLATIONS,
    },
    unfit({ elements, coupledHeat }, { iteration = 'gmres', deflation, velocity = 'direct' }) {
      if (elements && !hasBlockMethods(elements)) return 'it needs a continuous velocity and a continuous pressure';
      if (deflation && iteration !== 'minres') return 'its deflation needs "iteration: minres"';
      if (coupledHeat && (iteration === 'minres' || iteration === 'bicgstab'))
        return 'with buoyancy in steady flow, its iteration must be gmres or uzawa';
      if (iteration !== 'minres' || isSymmetric(velocity)) return undefined;
      return `for minres its velocity must be one of ${SYMMETRIC.join(', ')}, or the symmetric variant of schwarz around one`;
    },
    build(system: FlowSystem, { iteration = 'gmres', deflation, ...given }) {
      const { flow: equations, refinements } = system;
      const symmetric = iteration === 'minres';
      if (symmetric) checkSymmetricSolve(system, deflation);
      const { velocity = symmetric && defaultVelocity === 'multigrid' ? SYMMETRIC_CYCLE : defaultVelocity } = given;
      const { schur = symmetric ? 'weighted-mass' : 'auto' } = given;
      const laplacian = system.laplacian();
      const keepsModes = deflation !== undefined && nameOf(deflation) !== 'flowing-regions';
      const candidate: Candidate = {
        name,
        costs: keepsModes ? COSTS.withEigenvectors : COSTS.plain,
        build(): Inverse {
          if (schur === 'auto' && iteration === 'gmres' && laplacian.lift && !equations.physics.highContrast)
            return projectionInverse(
              equations,
              laplacian,
              laplacian.lift,
              velocityInverse(equations, velocity, refinements),
            );
          using arena = new Arena();
          const first = arena.own(velocityInverse(equations, velocity, refinements));
          const pressure = arena.own(buildChoice(SCHUR_METHODS, schur, { equations, laplacian }));
          const { reduced } = equations;
          const [coupling, constraint] = [reduced.block(0, 1), reduced.block(1, 0)] as Matrix[];
          const parts = { first, schur: pressure, coupling, constraint, corner: reduced.block(1, 1) };
          const withMinres = symmetric ? forMinres(system, parts, deflation) : undefined;
          const owned = arena.move();
          return {
            ...(withMinres ??
              (iteration === 'uzawa'
                ? inexactUzawa({ ...parts, first: unblocked(first, equations.unknowns.blocked) })
                : blockTriangular(parts))),
            ...(iteration === 'bicgstab' && { iterationFor: () => bicgstab }),
            refresh() {
              for (const part of [first, pressure]) part.refresh();
              if (!keepsModes) withMinres?.findModes();
            },
            [Symbol.dispose]: () => owned[Symbol.dispose](),
          };
        },
      };
      return system.withHeat?.(candidate) ?? candidate;
    },
  });

function checkSymmetricSolve({ flow, refinements }: FlowSystem, deflation?: Choice): void {
  if (flow.convects) {
    throw new ChoiceError(
      ['iteration'],
      'minres needs a symmetric system. Add "equations: stokes", or choose gmres or uzawa.',
    );
  }
  const hasCoarserMesh = refinements && flow.variables.pressure.element.name === 'P1';
  if (deflation && nameOf(deflation) === 'coarse-mesh' && !hasCoarserMesh) {
    throw new ChoiceError(
      ['deflation'],
      'coarse-mesh needs a P1 pressure and "mesh.refine". Otherwise choose eigenvectors.',
    );
  }
}

/** Block-diagonal for MINRES, and block-triangular where GMRES has to stand in. */
function forMinres(
  { flow: equations, refinements = 0 }: FlowSystem,
  parts: UzawaParts,
  choice?: Choice,
): PairedPreconditioner & { findModes(): void } {
  const first = unblocked(parts.first, equations.unknowns.blocked);
  const preconditioner = blockDiagonal([first, parts.schur]);
  const nullSpace = equations.gauge ? [new Float64Array(preconditioner.rows).fill(1, first.rows)] : [];
  let deflation: readonly Float64Array[] = [];
  function findModes(): void {
    if (!choice) return;
    const { matrix } = equations;
    try {
      deflation = buildChoice(DEFLATIONS, choice, {
        equations,
        matrix,
        preconditioner,
        nullSpace,
        parts: { ...parts, first },
        refinements,
      });
    } catch (error) {
      // Lanczos's process has met NaN or an indefinite preconditioner. The solve will meet it too, and name it.
      if (!(error instanceof SpectrumError)) throw error;
    }
  }
  findModes();
  return {
    ...blockTriangular(parts),
    findModes,
    iterationFor: (weights) => weightedMinres(equations, preconditioner, weights, { nullSpace, deflation }),
  };
}

import type { Operand, Term } from '@oseen/fem';
import * as terms from '@oseen/stabilization';
import {
  DEFAULT_EDGE_RESIDUAL_FACTOR,
  DEFAULT_PROJECTION_FACTOR,
  DEFAULT_SUPG_STRENGTH,
} from '@oseen/stabilization/internal';
import { flowElements, isStableOn, stabilityOf, type FlowElements } from '../flow/element-pairs.js';
import { momentumResidual, reactionOf, viscosityAt, type Physics } from '../flow/terms.js';
import type { FlowVariables } from '../flow/variables.js';
import { method, type MethodTable, type Setting } from '../preconditioning/methods.js';

export interface StabilizedFlow {
  readonly variables: FlowVariables;
  readonly physics: Physics;
  /** The value of an option that is a number, or a symbol for it. */
  number(option: string): Operand;
}

/** Something that a method needs: it gives the cause for a refusal, if there is one. */
type Need = (pair: FlowElements, setting: Setting) => string | false | undefined;

const needs =
  (...all: Need[]) =>
  (setting: Setting): string | undefined =>
    all.map((need) => need(flowElements(setting.elements ?? 'P2-P1'), setting)).find(Boolean) || undefined;

const stablePair: Need = (pair, { mesh, elements }) =>
  !isStableOn(pair, mesh) &&
  (stabilityOf(pair, mesh.dimension) === 'barycentric'
    ? `with it ${elements} has no stable pressure, unless the mesh is split at its cells' centres (mesh.split: barycentric)`
    : `with it ${elements} has no stable pressure in ${mesh.dimension}D`);
const lagrangeVelocity: Need = ({ velocityKind }) => velocityKind !== 'Lagrange' && 'it needs a Pk or Qk velocity';
const continuousPressure: Need = (pair) => !pair.continuousPressure && 'it needs a continuous pressure';
const lowestOrder: Need = ({ velocity, pressure }) =>
  (velocity.degree > 1 || pressure.degree !== 1) && 'it needs a velocity and a pressure of degree 1';
const newtonian: Need = (_, { rheology }) => rheology && 'it needs a Newtonian fluid';
const stokes: Need = (_, { convection }) => convection && 'it is for Stokes flow (equations: stokes)';
const steady: Need = (_, { transient }) => transient && 'it is for steady flow';
const noDrag: Need = (_, { darcy }) => darcy && 'it is for flow without a Darcy term';

const linearOnTriangles: Need = (_, { elements, mesh }) =>
  (elements !== 'P1-P1' || mesh.dimension !== 2) && 'it is for P1-P1 in 2D';
const noFinerPressure: Need = ({ velocity, pressure }) =>
  pressure.degree > velocity.degree && "it needs a pressure of at most the velocity's degree";

const positive = (usual: number) => ({ least: 1e-12, most: 1e12, usual });

function upwinding({ variables, physics, number }: StabilizedFlow, withGradDiv: boolean): Term[] {
  if (physics.convection === false) return [];
  const { u, v, wind, density } = variables;
  const viscosity = viscosityAt(variables, physics, wind);
  const streamlines = { wind, diffusivity: viscosity.over(density), strength: number('strength') };
  const supg = terms.supg(momentumResidual(variables, physics), v, streamlines);
  return withGradDiv ? [supg, terms.gradDiv(u, v, { wind, density, viscosity })] : [supg];
}

const upwindingMethod = {
  options: { strength: positive(DEFAULT_SUPG_STRENGTH) },
  unfit: needs(lagrangeVelocity, stablePair),
};

/** The stabilisations of a flow. The case's schema, its defaults and its refusals all follow from this table. */
export const STABILIZATIONS: MethodTable<StabilizedFlow, Term[]> = {
  none: { unfit: needs(stablePair), build: () => [] },
  supg: { ...upwindingMethod, build: (flow) => upwinding(flow, false) },
  'supg-grad-div': { ...upwindingMethod, build: (flow) => upwinding(flow, true) },
  'residual-based': {
    unfit: needs(lagrangeVelocity, continuousPressure, lowestOrder),
    build: ({ variables, physics }) =>
      terms.residualBased(momentumResidual(variables, physics), {
        ...variables,
        viscosity: viscosityAt(variables, physics, variables.wind),
        convection: physics.convection,
      }),
  },
  usfem: method({
    options: { variant: terms.USFEM_VARIANTS },
    unfit: (setting, { variant }) =>
      needs(
        lagrangeVelocity,
        continuousPressure,
        newtonian,
        ...(variant === 'no-reaction' ? [steady, noDrag] : []),
      )(setting),
    build: ({ variables, physics }: StabilizedFlow, { variant }) =>
      terms.usfem(momentumResidual(variables, physics), {
        ...variables,
        reaction: reactionOf(variables),
        convection: physics.convection,
        variant,
      }),
  }),
  'edge-residual': method({
    options: {
      alpha: positive(DEFAULT_EDGE_RESIDUAL_FACTOR),
      beta: positive(DEFAULT_EDGE_RESIDUAL_FACTOR),
      jumps: ['stress', 'pressure'],
    },
    unfit: needs(lagrangeVelocity, stokes, steady, noDrag, newtonian),
    build: ({ variables, physics: { force }, number }: StabilizedFlow, { jumps }) =>
      terms.edgeResidual({ ...variables, force, alpha: number('alpha'), beta: number('beta'), jumps }),
  }),
  multiscale: method({
    options: { variant: terms.MULTISCALE_VARIANTS },
    unfit: (setting, { variant }) =>
      needs(linearOnTriangles, stokes, newtonian)(setting) ??
      (variant === 'petrov-galerkin' && setting.mesh.curved ? 'its variant needs straight cells' : undefined),
    build({ variables, physics: { force } }: StabilizedFlow, { variant }) {
      const past = variables.history.times(variables.density);
      return terms.multiscale({ ...variables, reaction: reactionOf(variables), force, past, variant });
    },
  }),
  'pressure-gradient-projection': method({
    options: { strength: positive(DEFAULT_PROJECTION_FACTOR), mass: ['consistent', 'lumped'] },
    unfit: (setting, { mass }) =>
      needs(
        lagrangeVelocity,
        continuousPressure,
        noFinerPressure,
        newtonian,
        ...(mass === 'lumped' ? [lowestOrder] : []),
      )(setting),
    build({ variables, physics, number }: StabilizedFlow, { mass }) {
      const { u, v, wind, density } = variables;
      const projection = terms.pressureGradientProjection(variables.p, variables.q, {
        ...variables,
        strength: number('strength'),
        mass,
      });
      return physics.convection === false ? projection : [...projection, terms.skewSymmetry(u, v, { wind, density })];
    },
  }),
  'pressure-projection': {
    options: { strength: positive(1) },
    unfit: needs(continuousPressure, lowestOrder),
    build: ({ variables: { p, q }, number }) => [terms.pressureProjection(p, q, { strength: number('strength') })],
  },
};

import { z } from 'zod';
import { UNIT_SYSTEMS, type UnitSystem } from '../units.js';
import { adaptSchema } from './adapt.js';
import { boundarySchema } from './boundaries.js';
import { discretizationSchema } from './discretization.js';
import { fluidSchema } from './fluid.js';
import { initialSchema } from './initial.js';
import { meshSchema } from './mesh.js';
import { solverSchema } from './numerics.js';
import { tuningSchema } from './outlets.js';
import { outputSchema } from './output.js';
import { timeSchema } from './time.js';
import { heatSchema, tracerSchema } from './transport.js';
import { section, valuesIn } from './values.js';

export const CASE_VERSION = 1;

export const caseSchema = (system: UnitSystem) => {
  const values = valuesIn(system);
  return section({
    version: z
      .literal(CASE_VERSION, `This release reads cases of version ${CASE_VERSION}. Upgrade Oseen.`)
      .default(CASE_VERSION)
      .describe('Of the format'),
    units: z
      .enum(UNIT_SYSTEMS)
      .default('none')
      .describe('Those of bare numbers, and of all results. Unless they are `none`, a quantity may carry its own.'),
    mesh: meshSchema(values).describe(
      'One of `file`, `box`, `pipe`, `bifurcation` and `outline`. Then `extrude`, `curved` and `refine` apply, in that order.',
    ),
    equations: z
      .enum(['navier-stokes', 'stokes'])
      .default('navier-stokes')
      .describe('`stokes` leaves out convection and backflow terms.'),
    fluid: fluidSchema(values).describe(
      "The fluid's properties. It may be left out beside `heat.prandtl`, and with a method that reads none of them.",
    ),
    heat: heatSchema(values)
      .optional()
      .describe('A temperature, which the flow carries and which may drive it by buoyancy'),
    tracer: tracerSchema(values).optional().describe('A concentration, which the flow carries. It takes no unit.'),
    time: timeSchema(values).optional().describe('The steps of a transient run. Leave it out for steady flow.'),
    bodyForce: z
      .array(values.formula(['x', 'y', 'z', 't'], 'force per volume'))
      .optional()
      .describe('One for each component'),
    initial: initialSchema(values).optional().describe('The fields at t = 0, or the first guess of a steady solve'),
    boundaries: z
      .record(z.string(), boundarySchema(values))
      .describe("The conditions, by a boundary's name, its number, or a glob. Every facet gets exactly one."),
    tuning: tuningSchema(values)
      .optional()
      .describe('Targets for the `rcr` or `resistance` outlets that are written without their values'),
    discretization: discretizationSchema(values)
      .prefault({})
      .describe('The method, with its options. The default, `finite-elements`, goes without its name.'),
    adapt: adaptSchema(values).optional().describe('Refines the mesh until an estimate of the error meets a tolerance'),
    solver: solverSchema(values).prefault({}).describe('How the equations are solved'),
    output: outputSchema(values).prefault({}).describe('What is written, beside the usual results'),
  });
};

type Written = z.input<ReturnType<typeof caseSchema>>;

/** A case as a user writes it. `fluid` may be left out only beside `heat.prandtl`. */
export type CaseInput = Omit<Written, 'fluid'> & Partial<Pick<Written, 'fluid'>>;

/** A checked case: its defaults are filled in, and its numbers are in its own units. It is a valid input too. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Declarations name an interface, and would spell out an alias.
export interface Case extends z.output<ReturnType<typeof caseSchema>> {}

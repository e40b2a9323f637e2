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
      .default(CASE_VERSION),
    units: z.enum(UNIT_SYSTEMS).default('none'),
    mesh: meshSchema(values),
    equations: z.enum(['navier-stokes', 'stokes']).default('navier-stokes'),
    fluid: fluidSchema(values),
    heat: heatSchema(values).optional(),
    tracer: tracerSchema(values).optional(),
    time: timeSchema(values).optional(),
    bodyForce: z.array(values.formula(['x', 'y', 'z', 't'], 'force per volume')).optional(),
    initial: initialSchema(values).optional(),
    boundaries: z.record(z.string(), boundarySchema(values)),
    tuning: tuningSchema(values).optional(),
    discretization: discretizationSchema(values).prefault({}),
    adapt: adaptSchema(values).optional(),
    solver: solverSchema(values).prefault({}),
    output: outputSchema(values).prefault({}),
  });
};

type Written = z.input<ReturnType<typeof caseSchema>>;

/** A case as a user writes it. `fluid` may be left out only beside `heat.prandtl`. */
export type CaseInput = Omit<Written, 'fluid'> & Partial<Pick<Written, 'fluid'>>;

/** A checked case: its defaults are filled in, and its numbers are in its own units. It is a valid input too. */
export type Case = z.output<ReturnType<typeof caseSchema>>;

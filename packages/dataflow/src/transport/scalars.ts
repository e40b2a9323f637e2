import { facetNodes, periodicLeaders, Unknowns } from '@oseen/fem';
import { fixedValues, ScalarEquations, scalarPreconditioners, Solver, type ScalarData } from '@oseen/models';
import type { State } from '@oseen/models';
import { scalarChoiceBeside } from '@oseen/models/internal';
import { SCALAR_NAMES, SCALARS, type ScalarName } from '../case/schema/transport.js';
import { stage, type StageContext } from '../graph/stage.js';
import { boundariesWith, joinFacets, type AssignedBoundary } from '../stages/boundaries/boundaries.js';
import { finiteFormula } from '../stages/finite-formula.js';
import { patternsStage } from '../stages/equations/discretization.js';
import { initialValues } from '../stages/solving/initial.js';
import { periodicStage } from '../stages/boundaries/periodic.js';
import { chosen, stepPreconditioner } from '../stages/solving/preconditioners.js';
import { reusePolicyOf } from '../stages/solving/solver.js';
import { diffusivityOf } from './properties.js';
import { scalarFormsStages } from './terms.js';
import { perScalar, scalarSpaceStages } from './variables.js';

/** The scalars that the case carries. */
export const scalarsOf = ({ read }: StageContext): ScalarName[] =>
  read((run) => SCALAR_NAMES.filter((name) => run[SCALARS[name].section]));

export const boundariesFixing = (context: StageContext, name: ScalarName): AssignedBoundary[] =>
  boundariesWith(context, (condition) => condition[name] !== undefined);

const constraintsStages = perScalar((name) =>
  stage<Unknowns>(`${name} constraints`, (context) => {
    const { use, own } = context;
    const { space } = use(scalarSpaceStages[name]);
    const fixed = facetNodes(space, joinFacets(boundariesFixing(context, name)));
    const leaders = periodicLeaders(space, use(periodicStage));
    return own(new Unknowns(use(patternsStage), [space], [{ fixed, leaders }]));
  }),
);

export const scalarSystemStages = perScalar((name) =>
  stage<ScalarEquations>(`${name} system`, ({ use, own, follow }) => {
    const variables = use(scalarSpaceStages[name]);
    follow(
      (run) => diffusivityOf(run, name),
      (value) => (variables.diffusivity.value = value),
    );
    return own(new ScalarEquations(variables, use(scalarFormsStages[name]), use(constraintsStages[name])));
  }),
);

export const scalarDataStages = perScalar((name) =>
  stage<ScalarData>(`${name} boundary values`, (context) =>
    fixedValues(
      context.use(scalarSpaceStages[name]).space,
      boundariesWith(context, (condition) => condition[name]).map(({ key, facets, selected }) => ({
        facets,
        value: finiteFormula(selected, ['boundaries', key, name]),
      })),
    ),
  ),
);

export const scalarSolverStages = perScalar((name) =>
  stage<Solver<ScalarEquations>>(`${name} solver`, (context) => {
    const { read, use, own, follow } = context;
    const equations = use(scalarSystemStages[name]);
    const ofFlow = read(({ time }) => !time)
      ? read(({ solver }) => solver.preconditioner)
      : stepPreconditioner(context, (run) => diffusivityOf(run, name));
    const choice = read(({ solver }) => solver.scalars) ?? scalarChoiceBeside(ofFlow);
    const candidates = chosen(context, 'scalars', (refinements) =>
      scalarPreconditioners(equations, choice, refinements),
    );
    const solver = own(new Solver(equations, candidates, reusePolicyOf(context)));
    follow(
      (run) => [diffusivityOf(run, name), run.time?.step],
      () => solver.preconditioner.outdate('the diffusivity or the step changed'),
    );
    return solver;
  }),
);

/** Gives each scalar that a state lacks its initial values, with no past. */
export const initialScalarsStage = stage<<S extends State>(state: S) => S>('initial scalars', (context) => {
  const entries = scalarsOf(context).map((name) => {
    const formula = context.read(
      ({ initial, heat }) => initial?.[name] ?? (name === 'temperature' ? heat?.reference : 0),
    );
    return [
      name,
      initialValues(context.use(scalarSpaceStages[name]).space, [formula ?? 0], ['initial', name]),
    ] as const;
  });
  return (state) => {
    const [{ time, values }, ...past] = state.levels;
    return { ...state, levels: [{ time, values: { ...Object.fromEntries(entries), ...values } }, ...past] };
  };
});

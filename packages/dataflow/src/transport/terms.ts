import type { CompiledForm, Expression } from '@oseen/fem';
import { exchangeTerm, sourceTerm, transportStabilization, transportTerms, type Exchange } from '@oseen/models';
import { formulaExpression } from '../case/formula-expression.js';
import type { Formula } from '../case/formula.js';
import type { Case } from '../case/schema/case.js';
import { SCALARS } from '../case/schema/transport.js';
import { stage, type StageContext } from '../graph/stage.js';
import { boundariesWith } from '../stages/boundaries/boundaries.js';
import { spacesStage } from '../stages/equations/discretization.js';
import { following } from '../stages/following.js';
import { formStage } from '../stages/equations/terms.js';
import { perScalar, scalarSpaceStages } from './variables.js';

/** A key's value in the language of forms, if it is given. A plain number is followed. */
function coefficientOf(context: StageContext, select: (run: Case) => Formula | undefined): Expression | undefined {
  const formula = context.read((run) => (typeof select(run) === 'number' ? 0 : select(run)));
  if (formula === undefined) return undefined;
  if (formula === 0) return following(context, (run) => select(run) as number);
  const { mesh, time } = context.use(spacesStage);
  return formulaExpression(formula, mesh, time);
}

/** The boundaries with a flux or a transfer coefficient, by name. */
export const exchangeStages = perScalar((name) =>
  stage<ReadonlyMap<string, Exchange>>(`${name} exchange`, (context) => {
    const keys = SCALARS[name];
    const boundaries = boundariesWith(
      context,
      (condition) => (condition[keys.flux] ?? condition[keys.transfer]) !== undefined,
    );
    return new Map(
      boundaries.map(({ name, key, facets }) => {
        const flux = coefficientOf(context, ({ boundaries }) => boundaries[key][keys.flux]);
        const [coefficient, ambient] = (['coefficient', 'ambient'] as const).map((part) =>
          coefficientOf(context, ({ boundaries }) => boundaries[key][keys.transfer]?.[part]),
        );
        return [name, { facets, flux, transfer: coefficient && ambient && { coefficient, ambient } }];
      }),
    );
  }),
);

export const scalarSourceStages = perScalar((name) =>
  stage(`${name} source`, (context) => coefficientOf(context, (run) => run[SCALARS[name].section]?.source)),
);

export const scalarFormsStages = perScalar((name) => {
  const space = scalarSpaceStages[name];
  const source = scalarSourceStages[name];
  const forms = [
    formStage(`${name} Galerkin terms`, ({ use }) => transportTerms(use(space))),
    formStage(`${name} loads`, ({ use }) => {
      const [variables, heating] = [use(space), use(source)];
      const exchanges = [...use(exchangeStages[name]).values()].map((exchange) => exchangeTerm(variables, exchange));
      return heating ? [sourceTerm(variables, heating), ...exchanges] : exchanges;
    }),
    formStage(`${name} stabilization`, ({ read, use }) =>
      read(({ discretization }) => discretization.stabilization === 'none')
        ? []
        : transportStabilization(use(space), use(source)),
    ),
  ];
  return stage<readonly CompiledForm[]>(`${name} forms`, ({ use }) => forms.map(use));
});

import { assembleVector, communicatorOf, haloOf, Integral, term } from '@oseen/fem';
import { functionalOn, ownedFacets, wholeArea } from '@oseen/fem/internal';
import { sparseDot } from '@oseen/linalg';
import { sumOverRanks } from '@oseen/linalg/internal';
import { consistentFluxes } from '@oseen/models';
import { influx } from '@oseen/models/internal';
import { SCALARS, type ScalarName } from '../case/schema/transport.js';
import { stage, type StageContext } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { boundariesWith, isOpen } from '../stages/boundaries/boundaries.js';
import { scalesOf } from '../transport/properties.js';
import { boundariesFixing, scalarsOf, scalarSystemStages } from '../transport/scalars.js';
import { exchangeStages } from '../transport/terms.js';
import { perScalar } from '../transport/variables.js';

type Columns = (values: Float64Array) => (readonly [string, number])[];

/** What diffuses out through each boundary that has a condition for the scalar, and the boundary's area. */
function outfluxes(
  context: StageContext,
  scalar: ScalarName,
): (values: Float64Array) => { name: string; flux: number; area: number }[] {
  const equations = context.use(scalarSystemStages[scalar]);
  const {
    field,
    flow: { mesh },
  } = equations.variables;
  const fixed = boundariesFixing(context, scalar);
  const measure = consistentFluxes(
    equations,
    fixed.map(({ facets }) => facets),
  );
  const exchanges = [...context.use(exchangeStages[scalar])].map(([name, exchange]) => ({ name, ...exchange }));
  const integrals = exchanges.map((exchange) =>
    context.own(new Integral(mesh, influx(exchange, field), { facets: ownedFacets(mesh, exchange.facets) })),
  );
  const boundaries = [...fixed, ...exchanges].map(({ name, facets }) => ({
    name,
    area: wholeArea(mesh, facets),
  }));
  return (values) => {
    const fluxes = [
      ...measure(values),
      ...integrals.map((integral) => -sumOverRanks(integral.total()[0], communicatorOf(mesh))),
    ];
    return boundaries.map((boundary, k) => ({ ...boundary, flux: fluxes[k] }));
  };
}

/** The mean of the scalar on each open boundary, and on each that exchanges it. */
function boundaryMeans(context: StageContext, scalar: ScalarName): Columns {
  const { variables, unknowns } = context.use(scalarSystemStages[scalar]);
  const exchanges = context.use(exchangeStages[scalar]);
  const means = boundariesWith(context, (condition) => ({ open: isOpen(condition) }))
    .filter(({ name, selected }) => selected.open || exchanges.has(name))
    .map(({ name, facets }) => {
      const shares = assembleVector(variables.space, (s) => [term('area', s, { facets })], unknowns.assembler);
      const area = haloOf(variables.space).total(shares);
      return {
        name,
        mean: functionalOn(
          variables.space,
          shares.map((share) => share / area),
        ),
      };
    });
  return (values) => means.map(({ name, mean }) => [`${scalar}:${name}`, sparseDot(mean, values)]);
}

const columnStages = perScalar((scalar) =>
  stage<Columns>(`${scalar} series`, (context) => {
    const { diffusivity } = context.use(scalarSystemStages[scalar]).variables;
    const [measure, means] = [outfluxes(context, scalar), boundaryMeans(context, scalar)];
    let scales: ReturnType<typeof scalesOf>;
    if (scalar === 'temperature') context.follow(scalesOf, (given) => (scales = given));
    return (values) => {
      const fluxes = measure(values);
      const conducted = scales && (diffusivity.value * scales.difference) / scales.length;
      return [
        ...fluxes.map(({ name, flux }) => [`${SCALARS[scalar].section}:${name}`, flux] as const),
        ...(conducted
          ? fluxes.map(({ name, flux, area }) => [`nusselt:${name}`, Math.abs(flux) / area / conducted] as const)
          : []),
        ...means(values),
      ];
    };
  }),
);

export const scalarSeriesStage = stage<Observer>('heat and tracer', (context) => {
  const scalars = scalarsOf(context).map((name) => ({ name, columns: context.use(columnStages[name]) }));
  return ({ levels: [{ values }] }) => ({
    quantities: Object.fromEntries(scalars.flatMap(({ name, columns }) => columns(values[name]))),
  });
});

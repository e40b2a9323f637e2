import { shown } from '@oseen/geometry/internal';
import { fractionalFlowReserve } from '@oseen/hemodynamics';
import { totalResistance } from '../blood/circuits.js';
import { outletsStage } from '../blood/outlets.js';
import { periodStage } from '../blood/signals.js';
import { CaseError, type KeyPath } from '../case/case-error.js';
import { suggest } from '../case/suggest.js';
import { stage } from '../graph/stage.js';
import type { Observer, RunState } from '../run/model.js';
import { functionalsStage } from '../stages/equations/discretization.js';
import { modelStage } from '../stages/solving/model.js';
import { boundarySeriesStage } from './boundary-series.js';
import { cycleMean } from './cycle-mean.js';
import { planesStage } from './planes.js';
import { probesStage } from './probes.js';

export const ffrStage = stage<Observer>('FFR', ({ read, use }) => {
  const pairs = Object.entries(read(({ output }) => output.ffr));
  if (pairs.length === 0) return () => ({});
  const places = [
    ...read(({ output }) => Object.keys(output.planes)).map((name) => ({
      name,
      source: planesStage,
      column: `plane:${name}:pressure`,
    })),
    ...read(({ output }) => Object.keys(output.probes)).map((name) => ({
      name,
      source: probesStage,
      column: `probe:${name}:p`,
    })),
    ...[...use(functionalsStage).keys()].map((name) => ({
      name,
      source: boundarySeriesStage,
      column: `pressure:${name}`,
    })),
  ];
  const pressureAt = (name: string, path: KeyPath): ((state: RunState) => number) => {
    const [place, rival] = places.filter((candidate) => candidate.name === name);
    if (rival) throw CaseError.at(path, `Two of the planes, probes and boundaries are called "${name}". Rename one.`);
    if (!place)
      throw CaseError.at(
        path,
        `No plane, probe or open boundary is called "${name}". ${suggest(
          name,
          places.map((known) => known.name),
        )}`,
      );
    const observe = use(place.source);
    return (state) => observe(state).quantities?.[place.column] ?? NaN;
  };
  const gauges = pairs.map(([name, pair]) => ({
    name,
    pressures: (['proximal', 'distal'] as const).map((end) => pressureAt(pair[end], ['output', 'ffr', name, end])),
  }));

  const [period, model] = [use(periodStage), use(modelStage)];
  const isFree = Object.values(use(outletsStage).circuits).every((outlet) => totalResistance(outlet) === 0);
  const atZero = read(({ boundaries }) =>
    Object.values(boundaries).every((condition) => !('pressure' in condition && condition.pressure)),
  );
  if (isFree && atZero)
    throw CaseError.at(
      ['output', 'ffr'],
      'FFR needs the true level of pressure. Give the outlets a resistance or a pressure.',
    );

  return (state) => {
    const results = gauges.map(({ name, pressures }) => {
      const { memory, mean } = cycleMean(
        `FFR ${name}`,
        Float64Array.from(pressures, (at) => at(state)),
        state,
        period,
      );
      const [proximal, distal] = mean();
      return { name, memory, value: proximal > 0 && distal > 0 ? fractionalFlowReserve(proximal, distal) : null };
    });
    const notices = results.map(({ name, value }) =>
      value === null
        ? { level: 'warning' as const, message: `There is no FFR of ${name}, since a mean pressure is not positive.` }
        : { level: 'info' as const, message: `FFR of ${name}: ${shown(value)}.` },
    );
    return {
      memory: Object.assign({}, ...results.map(({ memory }) => memory)),
      figures: { ffr: Object.fromEntries(results.map(({ name, value }) => [name, value])) },
      notices: model.progress(state) >= 1 ? notices : [],
    };
  };
});

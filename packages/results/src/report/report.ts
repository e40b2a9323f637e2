import type { Step } from '@oseen/dataflow';
import { describeMethod } from '@oseen/dataflow/internal';
import { communicatorOf } from '@oseen/fem';
import { renderReport } from '@oseen/view';
import { stringify } from 'yaml';
import { levelPlotsOf } from '../levels.js';
import type { Series } from '../series.js';
import type { Summary } from '../summary.js';
import { plotsOf, tablesOf } from './curves.js';
import { displayOf } from './display-units.js';
import { scenesOf } from './scenes.js';

/** report.html, from the last step and the series up to it. Several processes all call it, and the first gets the page. */
export function reportOf(title: string, last: Step, series: Series, summary: Summary): string {
  const display = displayOf(last);
  const scenes = scenesOf(last, display);
  if (communicatorOf(Object.values(last.fields)[0].space.mesh).rank > 0) return '';
  const { time } = last.case;
  const ffr = Object.entries(last.figures.ffr ?? {});
  const estimate = summary.adapt?.estimate;
  return renderReport({
    title,
    subtitle: `${time ? 'Transient' : 'Steady'} ${last.fields.velocity ? 'flow' : 'solution'} in ${Object.values(last.fields)[0].space.mesh.dimension}D, ${describeMethod(last.case)}`,
    status: { state: summary.status, message: summary.message },
    warnings: summary.warnings,
    figures: [
      ...ffr.map(([name, value]) => ({
        label: `FFR, ${name}`,
        value: typeof value === 'number' ? value.toFixed(2) : 'none',
      })),
      { label: 'Cells', value: summary.cells },
      { label: 'Unknowns', value: summary.unknowns },
      ...(estimate === undefined ? [] : [{ label: 'Estimated error', value: 100 * estimate, unit: '%' }]),
      ...(time ? [{ label: 'Time reached', value: last.time, unit: display('time').unit }] : []),
      ...(summary.steps > 1 ? [{ label: 'Steps', value: summary.steps }] : []),
      { label: summary.steps > 1 ? 'Time per step' : 'Time to solve', value: summary.secondsPerStep, unit: 's' },
    ],
    scenes,
    plots: [...levelPlotsOf(last), ...plotsOf(series, display)],
    tables: tablesOf(series, last, display),
    caseText: stringify(last.case),
  });
}

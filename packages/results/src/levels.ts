import type { Step } from '@oseen/dataflow';
import { writeGmsh } from '@oseen/io';
import type { Plot } from '@oseen/view';
import { seriesCsvOf, seriesOf } from './series.js';

/** What summary.json says of an adaptive run. */
export interface AdaptSummary {
  readonly estimator: string;
  readonly levels: number;
  readonly met: boolean;
  /** `unfinished` if the run ended or stopped while it was still refining. */
  readonly outcome: 'met' | 'limit' | 'stalled' | 'unfinished';
  /** Relative, as the tolerance is. */
  readonly estimate?: number;
  readonly correction?: number;
}

export function adaptSummaryOf({ adapted }: Step): AdaptSummary | undefined {
  if (!adapted) return undefined;
  const { estimator, levels } = adapted;
  const { outcome = 'refining', estimate, correction } = levels.at(-1) ?? {};
  const ending = outcome === 'refining' ? 'unfinished' : outcome;
  return { estimator, levels: levels.length, met: outcome === 'met', outcome: ending, estimate, correction };
}

/** levels.csv: a row for each steady solve or cycle of an adaptive run. */
export function levelsCsvOf({ adapted }: Step): string | undefined {
  const records = adapted?.levels.map(({ time, cells, unknowns, estimate, parts, correction, quantities }, k) => ({
    ...{ level: k + 1, t: time, cells, unknowns, estimate },
    ...Object.fromEntries(Object.entries(parts).map(([name, part]) => [`estimate:${name}`, part])),
    ...(correction !== undefined && { correction }),
    ...quantities,
  }));
  return records?.length ? seriesCsvOf(seriesOf(records)) : undefined;
}

/** adapted.msh: the mesh of a step of an adaptive run, in the case's unit of length. */
export const adaptedMeshOf = ({ adapted }: Step): Uint8Array | undefined => adapted && writeGmsh(adapted.grid.mesh);

/** The estimate against the unknowns, for an adaptive run. */
export function levelPlotsOf({ adapted, case: { adapt } }: Step): Plot[] {
  const { levels = [] } = adapted ?? {};
  if (levels.length < 2) return [];
  const curve = (label: string, values: number[]) => ({ label, unit: '%', values: values.map((share) => 100 * share) });
  const tolerance = adapt?.tolerance;
  return [
    {
      title: 'Estimated error against unknowns',
      logY: true,
      logX: true,
      x: { label: 'Unknowns', values: levels.map(({ unknowns }) => unknowns) },
      series: [
        curve(
          'estimate',
          levels.map(({ estimate }) => estimate),
        ),
        ...(tolerance
          ? [
              curve(
                'tolerance',
                levels.map(() => tolerance),
              ),
            ]
          : []),
      ],
    },
  ];
}

import { formatNumber } from '@oseen/view/internal';
import type { JSX } from 'preact';
import type { LiveRun } from '../state/live-run.js';

/** The figures of the step in the picture. */
export function Readouts({ run }: { run: LiveRun }): JSX.Element {
  const progress = run.progress.value;
  const figures = progress
    ? [...(progress.time ? [progress.time, { label: 'Step', value: progress.index }] : []), ...progress.figures]
    : [];
  return (
    <dl class="readouts" data-step={progress?.index} data-behind={progress?.revision !== run.revision.value}>
      {figures.map((figure) => (
        <div key={figure.label}>
          <dt>{figure.label}</dt>
          <dd>
            {typeof figure.value === 'number' ? formatNumber(figure.value) : figure.value}
            {'unit' in figure && figure.unit && <span class="note"> {figure.unit}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

import type { Plot } from '@oseen/view';
import { drawPlot, type PlotView } from '@oseen/view/draw';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { LiveRun } from '../state/live-run.js';

function PlotCard({ plot }: { plot: Plot }): JSX.Element {
  const [host, view] = [useRef<HTMLElement>(null), useRef<PlotView>(null)];
  useLayoutEffect(() => {
    if (view.current) view.current.update(plot);
    else if (host.current) view.current = drawPlot(host.current, plot, { compact: !plot.logX });
  }, [plot]);
  useLayoutEffect(() => () => view.current?.dispose(), []);
  const units = [...new Set(plot.series.map(({ unit }) => unit))];
  return (
    <section class="card">
      <h2>
        <span title={plot.title}>{plot.title}</span> <span class="note">{units.length === 1 && units[0]}</span>
      </h2>
      <figure ref={host} />
    </section>
  );
}

/** A plot is drawn anew when it gets other series. */
const keyOf = ({ title, series }: Plot): string =>
  JSON.stringify([title, series.map(({ label, unit }) => [label, unit])]);

/** The latest steps against time, and the levels of an adaptive mesh. */
export function Plots({ run }: { run: LiveRun }): JSX.Element {
  return (
    <div class="plots" role="group" aria-label="Plots" tabIndex={0} hidden={run.plots.value.length === 0}>
      {run.plots.value.map((plot) => (
        <PlotCard key={keyOf(plot)} plot={plot} />
      ))}
    </div>
  );
}

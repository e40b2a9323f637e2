import type { Step } from '@oseen/dataflow';
import { shareOf } from '@oseen/fem/internal';
import { surfaceMeasures } from '@oseen/geometry';
import type { Plot, Table } from '@oseen/view';
import type { Series } from '../series.js';
import { shown, type Display, type Kind } from './display-units.js';

/** A title and a kind of quantity, by the start of a column's name. */
const GROUPS: Record<string, [title: string, kind: Kind]> = {
  flow: ['Flow, outwards positive', 'flow'],
  pressure: ['Mean pressure', 'pressure'],
  force: ['Force', 'force'],
  heat: ['Heat flux, outwards positive', 'plain'],
  imbalance: ['Net flow out of all boundaries', 'flow'],
  nusselt: ['Nusselt number', 'plain'],
  temperature: ['Mean temperature', 'plain'],
  concentration: ['Mean concentration', 'plain'],
  tracer: ['Tracer flux, outwards positive', 'plain'],
  probe: ['Probes', 'plain'],
  plane: ['Cut planes', 'plain'],
};
/** The kind of a probe's or a plane's column, by the end of its name. */
const ENDINGS: Record<string, Kind> = {
  u: 'velocity',
  v: 'velocity',
  w: 'velocity',
  p: 'pressure',
  pressure: 'pressure',
  flow: 'flow',
};

interface Column {
  readonly group: string;
  readonly label: string;
  readonly kind: Kind;
  readonly values: number[];
}

function columnsOf({ columns, rows }: Series): Column[] {
  return columns.map((name, k) => {
    const [group, ...rest] = name.split(':');
    const kind = GROUPS[group]?.[1] ?? 'plain';
    const ending = kind === 'plain' && rest.length > 1 ? ENDINGS[rest[rest.length - 1]] : undefined;
    return { group, label: rest.join(':') || group, kind: ending ?? kind, values: rows.map((row) => row[k]) };
  });
}

/** One plot for each group of columns, with the solver's iterations last. */
export function plotsOf(series: Series, display: Display): Plot[] {
  if (series.rows.length < 2) return [];
  const [time, iterations, ...columns] = columnsOf(series);
  const x = { label: 'Time', ...shown(display, 'time', time.values) };
  const plots = [...new Set(columns.map(({ group }) => group))].map((name) => ({
    title: GROUPS[name]?.[0] ?? name,
    x,
    series: columns
      .filter(({ group }) => group === name)
      .map(({ label, kind, values }) => ({ label, ...shown(display, kind, values) })),
  }));
  return [
    ...plots,
    { title: 'Solver iterations per step', x, series: [{ label: 'iterations', values: iterations.values }] },
  ];
}

/** The mean, least and greatest value over the last `span` of time. Each step counts by its length. */
function statistics(
  times: readonly number[],
  values: readonly number[],
  span: number,
): [mean: number, min: number, max: number] {
  const start = times[times.length - 1] - span * (1 - 1e-9);
  let [sum, length, min, max] = [0, 0, Infinity, -Infinity];
  values.forEach((value, k) => {
    if (times[k] < start || Number.isNaN(value)) return;
    const step = times[k] - (times[k - 1] ?? 0) || 1;
    [sum, length, min, max] = [sum + step * value, length + step, Math.min(min, value), Math.max(max, value)];
  });
  return [sum / length, min, max];
}

/** A row for each boundary, and one for each other quantity. */
export function tablesOf(series: Series, { case: { time }, fields }: Step, display: Display): Table[] {
  const [{ space }] = Object.values(fields);
  const mesh = shareOf(space.mesh)?.whole ?? space.mesh;
  const [{ values: times }, , ...columns] = columnsOf(series);
  const over = !time ? '' : time.period ? ', over the last cycle' : ', over the run';
  const prefixes = time ? ['Mean', 'Least', 'Greatest'] : ['Steady'];
  const cells = (column?: Column): (string | number)[] => {
    if (!column) return prefixes.map(() => '');
    const figures = time ? statistics(times, column.values, time.period ?? Infinity) : column.values.slice(-1);
    return figures.map((figure) => figure * display(column.kind).factor);
  };
  const heading = (name: string, kind: Kind): Table['columns'] =>
    prefixes.map((prefix) => ({ label: `${prefix} ${name}`, unit: display(kind).unit }));

  const groups = ['flow', 'pressure', 'heat'].filter((name) => columns.some(({ group }) => group === name));
  const ofBoundary = (name: string, group: string): Column | undefined =>
    columns.find((column) => column.group === group && column.label === name);
  const boundaries: Table = {
    title: `Boundaries${over}`,
    columns: [
      { label: 'Boundary' },
      { label: mesh.dimension === 2 ? 'Length' : 'Area', unit: display('area').unit },
      ...groups.flatMap((group) => heading(group === 'heat' ? 'heat flux' : group, GROUPS[group][1])),
    ],
    rows: mesh.boundaries.map(({ name, facets }) => [
      name,
      surfaceMeasures(mesh, facets).measure,
      ...groups.flatMap((group) => cells(ofBoundary(name, group))),
    ]),
  };
  const rest = columns.filter(
    ({ group, label }) => !groups.includes(group) || !mesh.boundaries.some(({ name }) => name === label),
  );
  const others: Table = {
    title: `Other quantities${over}`,
    columns: [{ label: 'Quantity' }, { label: 'Unit' }, ...heading('value', 'plain')],
    rows: rest.map((column) => [
      [...new Set([column.group, column.label])].join(':'),
      display(column.kind).unit ?? '',
      ...cells(column),
    ]),
  };
  return [boundaries, others].filter(({ rows }) => rows.length > 0);
}

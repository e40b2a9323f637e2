import type { Report, Scene } from '@oseen/view';

export const triangle: Scene = {
  title: 'Triangle',
  dimension: 2,
  points: [0, 0, 1, 0, 0, 1],
  triangles: [0, 1, 2],
  fields: [],
};

/** A report with the same text in every place that takes one. */
export function reportSaying(text: string): Report {
  const series = { label: text, unit: text, values: [1, 2, 3] };
  return {
    title: text,
    subtitle: text,
    status: { state: 'failed', message: text },
    figures: [{ label: text, unit: text, value: text }],
    warnings: [text],
    scenes: [{ ...triangle, title: text, fields: [series], markers: [{ label: text, position: [0.4, 0.4] }] }],
    plots: [{ title: text, x: series, series: [series] }],
    tables: [{ title: text, columns: [series], rows: [[text]] }],
    caseText: text,
  };
}

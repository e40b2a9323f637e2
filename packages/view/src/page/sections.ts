import { formatNumber } from '../numbers.js';
import type { ReportFigure, Report, Table } from '../report.js';
import { markup, type Content } from './html.js';

const show = (value: string | number): string => (typeof value === 'number' ? formatNumber(value) : value);

const unitOf = (unit?: string): Content => unit && markup` <span class="unit">${unit}</span>`;

const stateNames = { finished: 'Finished', stopped: 'Stopped', failed: 'Failed' };

export const header = ({ title, subtitle, status }: Report): Content => markup`<header>
<p class="brand">Oseen report</p><h1>${title}</h1>${subtitle && markup`<p class="subtitle">${subtitle}</p>`}
<p class="status ${status.state}"><strong>${stateNames[status.state]}</strong><span>${status.message}</span></p>
</header>`;

export function figureList(figures: readonly ReportFigure[]): Content {
  const items = figures.map(
    ({ label, value, unit }) => markup`<div><dt>${label}</dt><dd>${show(value)}${unitOf(unit)}</dd></div>`,
  );
  return items.length > 0 ? markup`<dl class="figures">${items}</dl>` : '';
}

export function warningList(warnings: readonly string[]): Content {
  if (warnings.length === 0) return '';
  const heading = warnings.length === 1 ? 'Warning' : `${warnings.length} warnings`;
  const items = warnings.map((warning) => markup`<li>${warning}</li>`);
  return markup`<section class="warnings"><h2>${heading}</h2><ul>${items}</ul></section>`;
}

export const card = (title: string, body: Content, note?: string): Content =>
  markup`<section class="card"><h2>${title}</h2>${body}${note && markup`<p class="note">${note}</p>`}</section>\n`;

const ROW_LIMIT = 2000;

export function tableCard({ title, columns, rows }: Table): Content {
  const shown = rows.slice(0, ROW_LIMIT);
  const kinds = columns.map((_, k) => (shown.some((row) => typeof row[k] === 'number') ? 'number' : 'text'));
  const head = columns.map(
    ({ label, unit }, k) => markup`<th scope="col" class="${kinds[k]}">${label}${unitOf(unit)}</th>`,
  );
  const body = shown.map(
    (row) => markup`<tr>${row.map((value, k) => markup`<td class="${kinds[k]}">${show(value)}</td>`)}</tr>\n`,
  );
  return card(
    title,
    markup`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`,
    rows.length > ROW_LIMIT ? `The first ${show(ROW_LIMIT)} of ${show(rows.length)} rows.` : undefined,
  );
}

import { checkPlot, checkScene } from '../checks.js';
import { licences, policy, script, style } from '../generated/page.js';
import { formatNumber } from '../numbers.js';
import type { Plot, Report, Scene } from '../report.js';
import { isDrawable, sortedPlot, thinnedPlot } from '../thinning.js';
import { markup, type Content } from './html.js';
import { packPictures } from './packing.js';
import { card, figureList, header, tableCard, warningList } from './sections.js';

const TRIANGLE_LIMIT = 2_000_000;
const PLOT_ROW_LIMIT = 10_000;

/** Why a scene is left out, if it is. The rest of the report is still worth having. */
function omission({ triangles }: Scene): string | undefined {
  const count = triangles.length / 3;
  if (count === 0) return 'There is nothing to draw.';
  if (count <= TRIANGLE_LIMIT) return undefined;
  return `Not drawn: it has ${formatNumber(count)} triangles, and the limit is ${formatNumber(TRIANGLE_LIMIT)}.`;
}

function sceneCard(scene: Scene): Content {
  const reason = omission(scene);
  return card(scene.title, reason ? '' : markup`<div data-scene></div>`, reason);
}

function plotNote({ x: { values }, series, logY }: Plot): string {
  const hidden = series.flatMap((member) => Array.from(member.values).filter((y) => !isDrawable(y, logY))).length;
  const notes = [
    values.length === 0 && 'There are no values.',
    values.length > PLOT_ROW_LIMIT &&
      `${formatNumber(values.length)} points, thinned to ${formatNumber(PLOT_ROW_LIMIT)} that keep the extremes.`,
    hidden > 0 && `Values left out as not ${logY ? 'positive and ' : ''}finite: ${formatNumber(hidden)}.`,
  ];
  return notes.filter(Boolean).join(' ');
}

const plotCard = (plot: Plot): Content => card(plot.title, markup`<div data-plot></div>`, plotNote(plot));

/**
 * One HTML page that holds everything it shows and makes no request. Throws a `RangeError` if the arrays of a scene or
 * plot do not fit together. What is too large is thinned or left out, and the page says so in its place.
 */
export function renderReport(report: Report): string {
  const { title, figures = [], warnings = [], scenes = [], plots = [], tables = [], caseText } = report;
  const drawn = scenes.filter((scene) => !omission(scene));
  drawn.forEach(checkScene);
  plots.forEach(checkPlot);
  const sorted = plots.map(sortedPlot);
  const pictures = packPictures({ scenes: drawn, plots: sorted.map((plot) => thinnedPlot(plot, PLOT_ROW_LIMIT)) });
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${{ markup: policy }}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${{ markup: style }}</style>
</head>
<body>
${header(report)}
<main>
${figureList(figures)}
${warningList(warnings)}
<noscript><p class="note">The pictures and plots need JavaScript.</p></noscript>
${scenes.map(sceneCard)}
${plots.length > 0 ? markup`<div class="plots">${sorted.map(plotCard)}</div>` : ''}
${tables.map(tableCard)}
${caseText && card('Case', markup`<pre>\n${caseText}</pre>`)}
</main>
<footer><details><summary>Licences of the libraries in this page</summary><pre>${licences}</pre></details></footer>
<script type="application/json" id="pictures">${{ markup: pictures }}</script>
<script>${{ markup: script }}</script>
</body>
</html>
`.markup;
}

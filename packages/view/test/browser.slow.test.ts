import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { boxMesh } from '@oseen/geometry';
import { hasChromium, launchChromium } from '@oseen/tools/testing';
import { meshSurface, renderReport, type Report } from '@oseen/view';
import type * as drawing from '@oseen/view/draw';
import { reportSaying } from './support/reports.js';

declare const draw: typeof drawing;

if (!hasChromium) console.warn('Skipping the browser tests: there is no chromium on PATH.');

function boxReport(size: number[], value: (x: number) => number): Report {
  const surface = meshSurface(boxMesh({ size, cells: size.map(() => 6) }));
  const values = surface.points.filter((_, i) => i % size.length === 0).map(value);
  const fields = [
    { label: 'Plain', values },
    { label: 'Signed', values: values.map((x) => 2 * x - 1), signed: true },
  ];
  return { title: 'Box', status: { state: 'finished' }, scenes: [{ ...surface, title: 'Box', fields }] };
}

/** The colours of the painted pixels along the middle row of a canvas. */
const middleRow = (page: Page, selector: string, index = 0) =>
  page
    .locator(selector)
    .nth(index)
    .evaluate((canvas: HTMLCanvasElement) => {
      const bytes = [...(canvas.getContext('2d')?.getImageData(0, canvas.height >> 1, canvas.width, 1).data ?? [])];
      return bytes.flatMap((_, i) => (i % 4 === 0 && bytes[i + 3] === 255 ? [bytes.slice(i, i + 3)] : []));
    });
const STAGE = '.oseen-stage canvas';
const near = (color: number[]) => color.map((byte) => expect.closeTo(byte, -1));

describe.skipIf(!hasChromium).each([true, false])('a report in Chromium (WebGL: %s)', (webgl) => {
  let browser: Browser;
  let folder: string;
  const trouble: string[] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'oseen-view-'));
    browser = await launchChromium(...(webgl ? [] : ['--disable-3d-apis']));
  });
  afterEach(() => expect(trouble.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  async function open(report: Report) {
    const url = pathToFileURL(join(folder, 'report.html'));
    writeFileSync(url, renderReport(report));
    const page = await browser.newPage({ viewport: { width: 768, height: 1024 } });
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('request', (request) => request.url() !== url.href && trouble.push(request.url()));
    await page.goto(url.href);
    await page.waitForSelector('.oseen-triad i', { state: 'attached' });
    return page;
  }

  it('paints 2D fields in the published colours, and missing values in grey', async () => {
    const page = await open(boxReport([1, 1], (x) => (x === 0.5 ? NaN : x)));
    const [plain, signed] = [await middleRow(page, STAGE, 0), await middleRow(page, STAGE, 1)];
    expect([plain[0], plain.at(-1)]).toEqual([near([68, 1, 84]), near([253, 231, 37])]);
    expect([signed[0], signed.at(-1)]).toEqual([near([5, 48, 97]), near([103, 0, 31])]);
    expect(plain[plain.length >> 1]).toEqual([160, 160, 160]);
    expect(await page.innerText('main')).toContain('no finite value at 7 points');
  });

  it('paints a 3D scene, turns all its panels together and resets them', async () => {
    const page = await open(boxReport([1, 0.5, 0.2], (x) => x));
    expect((await page.innerText('main')).includes('No WebGL')).toBe(!webgl);
    const plain = await middleRow(page, STAGE);
    const [[red, green, blue], yellow] = [plain[5], plain[plain.length - 6]];
    expect(Math.min(red, blue)).toBeGreaterThan(green + 15);
    expect(Math.min(yellow[0], yellow[1])).toBeGreaterThan(yellow[2] + 80);

    const second = () => middleRow(page, STAGE, 1);
    const before = await second();
    const stage = page.locator('.oseen-stage').first();
    await stage.dragTo(stage, { sourcePosition: { x: 50, y: 50 }, targetPosition: { x: 200, y: 50 } });
    // A draft has half the pixels of the final picture, so this asks for more than that explains.
    await expect.poll(async () => (await second()).length, { timeout: 20_000 }).toBeLessThan(0.4 * before.length);
    await page.getByRole('button', { name: 'Reset the view' }).click();
    await expect.poll(second, { timeout: 20_000 }).toEqual(before);
  });

  it('draws plots, shows text as text, and fits a tablet', async () => {
    const text = '</script><script>console.error("ran")</script><b>';
    const page = await open(reportSaying(text));
    expect(await page.locator('.u-legend th').allTextContents()).toEqual([text, text]);
    expect(await page.locator('h1, .oseen-marker, main pre, .scroll td').allTextContents()).toEqual(
      Array(4).fill(text),
    );
    expect(await page.locator('b').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(768);
    const bluePixels = await page.locator('.oseen-plot canvas').evaluate((canvas: HTMLCanvasElement) => {
      const bytes = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? new Uint8Array();
      return bytes.filter((red, i) => i % 4 === 0 && bytes[i + 2] > red + 120 && bytes[i + 3] > 128).length;
    });
    expect(bluePixels).toBeGreaterThan(400);
  });

  it('updates and removes views in a page of its own', async () => {
    const entry = fileURLToPath(new URL('../src/draw/index.ts', import.meta.url));
    const [bundle] = buildSync({ entryPoints: [entry], bundle: true, globalName: 'draw', write: false }).outputFiles;
    const page = await browser.newPage();
    await page.setContent('<style>.oseen-stage, .oseen-stage canvas { width: 200px; height: 100px }</style>');
    await page.addScriptTag({ content: bundle.text });
    const views = await page.evaluateHandle(() => {
      const x = { label: 'x', values: [0, 1, 2] };
      const surface = { dimension: 3 as const, points: [0, 0, 0, 2, 0, 0, 0, 1, 0], triangles: [0, 1, 2] };
      const scene = draw.drawScene(document.body, { ...surface, title: '', fields: [x] });
      return { x, scene, plot: draw.drawPlot(document.body, { title: '', x, series: [x] }) };
    });
    const plotPicture = () =>
      page.locator('.oseen-plot canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const before = await plotPicture();
    await views.evaluate(({ x, scene, plot }) => {
      scene.update([{ label: 'Gone', values: [NaN, NaN, NaN] }]);
      plot.update({ title: '', x, series: [{ label: 'x', values: [5, 0, 5] }] });
    });
    const spreads = async () => new Set((await middleRow(page, STAGE)).map((c) => Math.max(...c) - Math.min(...c)));
    await expect.poll(spreads, { timeout: 20_000 }).toEqual(new Set([0]));
    expect(await plotPicture()).not.toBe(before);
    await views.evaluate(({ scene, plot }) => [scene, plot].forEach((view) => view.dispose()));
    expect(await page.locator('body *').count()).toBe(0);
  });
});

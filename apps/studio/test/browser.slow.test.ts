import { boundarySurface, boxMesh, pipeMesh } from '@oseen/geometry';
import { writeGmsh } from '@oseen/io';
import { hasChromium, launchChromium, oseen, readRows, scratchFolder, serveStudio } from '@oseen/tools/testing';
import { unzipSync } from 'fflate';
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';

const PATIENCE = { timeout: 60_000, interval: 200 };
const MARKUP = '<script>';

/** Poiseuille flow, whose inlet pressure is 48 times the viscosity. */
const CHANNEL = `# A comment of the user's
mesh: { file: channel.msh }
fluid: { density: 1, viscosity: 1 }
boundaries:
  xmin: { type: inflow, flow: 1 }
  ${MARKUP}: { type: outflow }
  y*: { type: wall }
`;

function channelMesh() {
  const box = boxMesh({ size: [4, 1], cells: [8, 4] });
  const boundaries = box.boundaries.map((boundary) => ({ ...boundary, name: boundary.name.replace('xmax', MARKUP) }));
  return writeGmsh({ ...box, boundaries });
}

function tubeStl() {
  const { points, triangles } = boundarySurface(pipeMesh({ length: 6, radius: 1.5, around: 12, along: 6 }));
  const vertex = (k) => `vertex ${points.subarray(3 * triangles[k], 3 * triangles[k] + 3).join(' ')}\n`;
  const facet = (_, k) =>
    `facet normal 0 0 0\nouter loop\n${[0, 1, 2].map((c) => vertex(3 * k + c)).join('')}endloop\nendfacet\n`;
  return `solid tube\n${Array.from({ length: triangles.length / 3 }, facet).join('')}endsolid tube\n`;
}

describe.skipIf(!hasChromium)('the studio in Chromium', () => {
  const folder = scratchFolder();
  const trouble = [];
  let browser, studio, page;

  beforeAll(async () => {
    writeFileSync(folder.path('channel.yaml'), CHANNEL);
    writeFileSync(folder.path('channel.msh'), channelMesh());
    browser = await launchChromium();
    studio = await serveStudio(folder.path('channel.yaml'));
  }, PATIENCE.timeout);
  afterEach(async () => {
    await page.context().close();
    expect(trouble.splice(0)).toEqual([]);
  }, PATIENCE.timeout);
  afterAll(async () => {
    for (const resource of [studio, folder]) resource?.[Symbol.dispose]();
    await browser.close();
  }, PATIENCE.timeout);

  async function visit(address, prepare = async () => {}) {
    page = await browser.newPage({ viewport: { width: 768, height: 800 } });
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on('console', (message) => ['error', 'warning'].includes(message.type()) && trouble.push(message.text()));
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on(
      'request',
      (request) => !request.url().replace('blob:', '').startsWith(studio.url) && trouble.push(request.url()),
    );
    await prepare();
    await page.goto(studio.url + address);
  }

  const shows = (selector) => expect.poll(() => page.locator(selector).allTextContents().then(String), PATIENCE);
  const field = (key) => page.locator(`[name="${key}"]`);
  const press = (name) => page.getByRole('button', { name, exact: true }).press('Enter');
  const stepShown = async () => Number(await page.getAttribute('.readouts', 'data-step'));
  const caughtUp = () => page.waitForSelector('.readouts[data-behind=false]');

  async function type(key, text) {
    await field(key).fill(text);
    await field(key).press('Enter');
  }

  async function save(what) {
    await press('Save');
    const [download] = await Promise.all([page.waitForEvent('download'), press(what)]);
    await download.saveAs(folder.path('saved', download.suggestedFilename()));
    return folder.path('saved', download.suggestedFilename());
  }

  async function drop(files) {
    const contents = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
    const dataTransfer = await page.evaluateHandle((list) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of list) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }, contents);
    await page.dispatchEvent('body', 'drop', { dataTransfer });
  }

  async function clickPicture(across, down) {
    const { width, height } = await page.locator('.oseen-stage').boundingBox();
    await page.locator('.oseen-stage').click({ position: { x: across * width, y: down * height } });
  }

  it('runs an example, takes a new viscosity on the same mesh, and exports what the command line repeats', async () => {
    await visit('#gallery');
    await page.getByRole('link', { name: /Cylinder wake/ }).press('Enter');
    await expect.poll(stepShown, PATIENCE).toBeGreaterThan(10);
    await press('Pause');
    await page.getByLabel('Colour').selectOption('Pressure');
    await shows('figcaption').toContain('Pressure');
    const [before, scale] = [readRows(await save('Series CSV')), await page.textContent('.oseen-legend p')];

    await type('fluid.viscosity', '80 mPa s');
    await shows('.stages header p').toContain('fluid.viscosity changed');
    expect(await page.locator('.graph [aria-label$="refreshed"]').count()).toBeGreaterThan(0);
    expect(await page.locator('.stages [aria-label="mesh: kept"], .stages [aria-label="patterns: kept"]').count()).toBe(
      2,
    );
    await press('Step');
    await caughtUp();
    const after = readRows(await save('Series CSV'));
    expect(after.slice(0, -1)).toEqual(before);
    expect(after.at(-1)['pressure:inlet']).toBeGreaterThan(5 * before.at(-1)['pressure:inlet']);
    expect(await page.textContent('.oseen-legend p')).not.toBe(scale);
    expect(await page.locator('.plots h2').allTextContents()).toContain('Mean pressure Pa');

    await type('time.end', '0.064');
    await press('Restart');
    await shows('.activity').toBe('Finished');
    const ours = readRows(await save('Series CSV'));
    const { status } = await oseen('run', await save('Case YAML'), '--out', folder.path('out'), '--threads', '1').ended;
    const theirs = readRows(folder.path('out/series.csv'));
    expect([status, ours.length, theirs.length, Object.keys(ours[0])]).toEqual([0, 8, 8, Object.keys(theirs[0])]);
    for (const name of ['t', 'flow:outlet', 'pressure:inlet', 'force:cylinder:x']) {
      // The studio's preconditioner has a past, so the two agree to the solver's tolerance.
      ours.forEach((row, k) => expect(Math.abs(row[name] / theirs[k][name] - 1)).toBeLessThan(1e-4));
    }
  });

  it('opens a served case, shows names as text, probes, downloads, and keeps an edit over a reload', async () => {
    await visit('');
    await shows('.activity').toBe('Finished');
    await page.getByLabel('Colour').selectOption('Pressure');
    await shows('figcaption').toContain('Pressure');
    expect(await page.locator('.oseen-marker span, .boundary h3').allTextContents()).toEqual(
      expect.arrayContaining([MARKUP, 'y*']),
    );
    expect(await page.locator('body script').count()).toBe(0);
    expect(await page.evaluate(() => [crossOriginIsolated, document.documentElement.scrollWidth])).toEqual([true, 768]);

    await page.getByRole('slider', { name: 'Viscosity' }).press('End');
    await shows('.oseen-legend p').toContain('to 480');
    await page.locator('.oseen-stage').hover({ position: { x: 150, y: 150 } });
    const [pressure, x] = (await page.innerText('.oseen-probe')).match(/[\d.]+/g).map(Number);
    expect(Math.abs(pressure - 120 * (4 - x))).toBeLessThan(1);

    const starts = {
      'Fields VTU': '<?xml',
      'Wall shear VTP': '<?xml',
      'Report HTML': '<!doctype html>',
      'Picture PNG': '\x89PNG',
    };
    for (const [what, start] of Object.entries(starts))
      expect(readFileSync(await save(what), 'latin1').slice(0, start.length)).toBe(start);
    const zip = unzipSync(readFileSync(await save('Case with its files ZIP')));
    expect(Object.keys(zip)).toEqual(['channel.msh', 'channel.yaml']);
    expect(Buffer.from(zip['channel.yaml']).toString()).toBe(CHANNEL.replace('viscosity: 1', 'viscosity: 10'));

    await page.reload();
    await shows('.activity').toBe('Finished');
    expect(await field('fluid.viscosity').inputValue()).toBe('10');
  });

  it('puts errors beside their fields, and leaves the case alone when a dropped file is broken', async () => {
    await visit('#gallery');
    await drop({ 'mine.yaml': CHANNEL });
    await shows('.row:has([name="mesh.file"]) .problems').toContain('Drop it on the page');
    await drop({ 'channel.msh': channelMesh() });
    await shows('.activity').toBe('Finished');

    await type('fluid.viscosity', '-1');
    await shows('.row:has([name="fluid.viscosity"]) .problems').toBe('This must be above 0, not -1.');
    await type('fluid.viscosity', '2');
    await drop({ 'broken.msh': Buffer.from(channelMesh()).subarray(0, 900) });
    await shows('.toast.error').toMatch(/^broken\.msh.*line \d+/);
    await drop({ 'broken.yaml': 'mesh: [' });
    await shows('.toast.error').toContain('broken.yaml, line 1: this is not valid YAML');
    expect([await page.textContent('h1'), await field('fluid.viscosity').inputValue()]).toEqual(['mine', '2']);

    await clickPicture(0.963, 0.45);
    await shows('.boundary.selected h3').toBe(MARKUP);
    await field(`boundaries.${MARKUP}.type`).selectOption('resistance');
    await shows('.boundary.selected .row .problems').toContain('This key is missing');
    await type(`boundaries.${MARKUP}.resistance`, '7');
    await caughtUp();
    expect(readRows(await save('Series CSV'))[0]['pressure:xmin']).toBeCloseTo(2 * 48 + 7, 3);
  });

  it('meshes a dropped surface, drives it with a dropped waveform and cuts it, on one thread of a static site', async () => {
    await visit('#gallery', () =>
      page.route(studio.url, async (route) =>
        route.fulfill({ body: await (await route.fetch()).body(), contentType: 'text/html' }),
      ),
    );
    await drop({ 'tube.stl': tubeStl() });
    await press('Pause');
    await shows('.messages').toContain('on 1 thread.');
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await drop({ 'inflow.csv': 'time (s),flow (mL/min)\n0,30\n0.4,30\n0.8,30\n' });
    await shows('.stages header p').toContain('flow changed');
    await press('Step');
    await caughtUp();
    expect(readRows(await save('Series CSV')).at(-1)['flow:inlet']).toBeCloseTo(-0.5, 6);

    await page.getByLabel('Colour').selectOption('Speed');
    await page.getByRole('combobox', { name: /^Cut/ }).selectOption('Across y');
    await expect
      .poll(async () => {
        await page.locator('.oseen-stage').hover();
        return parseFloat(await page.innerText('.oseen-probe'));
      }, PATIENCE)
      .toBeGreaterThan(5);
    await page.getByLabel('Colour').selectOption('Wall shear');
    await shows('figcaption').toBe('Wall shear stress Pa');
    await page.getByRole('combobox', { name: /^Flow/ }).selectOption('Streamlines');
    await shows('figcaption').toBe('Speed cm/s');
  });
});

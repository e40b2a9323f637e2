import type { Browser, Page } from 'playwright-core';
import { hasChromium, launchChromium, serveStudio, TREE_63K } from '../testing/index.js';
import { measureRun, type Benchmark, type Figure } from './figures.js';

/** For the 2D examples, the control to change. */
const EXAMPLES = {
  'Cylinder wake': 'Viscosity',
  'Heated cavity': 'Rayleigh',
  'Rayleigh-Bénard': 'Rayleigh',
  'Stenosis with FFR': undefined,
  'Artery tree': undefined,
};
const CHANGES = 10;

// These run in the page. They are text, since the tools are compiled without the browser's types.

/** The time, by the page's clock, at which a frame is painted that makes a condition on the readouts true. */
const painted = (condition: string): string => `new Promise((resolve) => {
  const observer = new MutationObserver(() => {
    const { step, behind } = document.querySelector('.readouts')?.dataset ?? {};
    if (!(${condition})) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve({ time: performance.now(), step: Number(step) })));
  });
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['data-step', 'data-behind'] });
})`;

/** From the next input event of a type to the frame that answers it. */
const answerTo = (type: string, condition: string): string => `void (window.answer = new Promise((resolve) =>
  addEventListener('${type}', ({ timeStamp }) => ${painted(condition)}.then(({ time }) => resolve(time - timeStamp)), { once: true, capture: true })))`;

/** Notes the longest time that the page kept a timer waiting, as it would have kept a click. */
const WATCH_STALLS = `{
  let last = performance.now();
  window.stall = 0;
  setInterval(() => ([window.stall, last] = [Math.max(window.stall, performance.now() - last - 20), performance.now()]), 20);
}`;

const stepPainted = (page: Page, step: number): Promise<{ time: number; step: number }> =>
  page.evaluate(painted(`step >= ${step}`));

async function open(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(url);
  return page;
}

async function* example(browser: Browser, url: string, title: string, control?: string): AsyncIterable<Figure> {
  const page = await open(browser, url);
  // As long as it takes to read the gallery's titles.
  await page.waitForTimeout(1500);
  await page.evaluate(answerTo('click', 'step >= 1'));
  await page.getByRole('link', { name: title }).click();
  yield {
    label: `${title}: seconds from the click to a step's picture`,
    value: (await page.evaluate<number>('window.answer')) / 1000,
    atMost: 3,
  };
  if (control) {
    await stepPainted(page, 60);
    const delays: number[] = [];
    for (let k = 0; k < CHANGES; k++) {
      await page.evaluate(answerTo('keydown', "behind === 'false'"));
      await page.getByRole('slider', { name: control }).press(k % 2 ? 'PageDown' : 'PageUp');
      delays.push(await page.evaluate<number>('window.answer'));
      await page.waitForTimeout(300);
    }
    yield {
      label: `${title}: ms from a change to its picture, worst of ${CHANGES}`,
      value: Math.max(...delays),
      atMost: 200,
    };
  }
  await page.context().close();
}

async function* tree(browser: Browser): AsyncIterable<Figure> {
  const [casePath] = TREE_63K.args;
  const { secondsPerStep, rows } = await measureRun([casePath]);
  using studio = await serveStudio(casePath);
  const page = await open(browser, studio.url);
  const first = await stepPainted(page, 1);
  await page.evaluate(WATCH_STALLS);
  const last = await stepPainted(page, rows.length);
  const inStudio = (last.time - first.time) / 1000 / (last.step - first.step);
  yield { label: 'tree-63k: seconds per step, with pictures and plots', value: inStudio };
  yield { label: "tree-63k: the same over the command line's", value: inStudio / secondsPerStep, atMost: 1.5 };
  yield {
    label: 'tree-63k: longest stall of the page, in ms',
    value: await page.evaluate<number>('window.stall'),
    atMost: 200,
  };
}

export const studio: Benchmark = async function* () {
  if (!hasChromium) return console.log('  Skipped: there is no chromium on PATH.');
  const browser = await launchChromium();
  try {
    using gallery = await serveStudio();
    for (const [title, control] of Object.entries(EXAMPLES)) yield* example(browser, gallery.url, title, control);
    yield* tree(browser);
  } finally {
    await browser.close();
  }
};

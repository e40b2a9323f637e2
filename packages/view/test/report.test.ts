import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { renderReport, type Report } from '@oseen/view';
import { unpackPictures } from '../src/page/packing.js';
import { reportSaying, triangle } from './support/reports.js';

const render = (parts: Partial<Report>) => renderReport({ title: 'Test', status: { state: 'finished' }, ...parts });
const between = (html: string, start: string, end: string) => html.split(start)[1].split(end)[0];
const picturesOf = (html: string) => unpackPictures(between(html, 'id="pictures">', '</script>'));
const plotOf = (x: number[], values: number[]) => ({
  title: 'Plot',
  x: { label: 'x', values: x },
  series: [{ label: 'y', values }],
});

describe('renderReport', () => {
  it('has the same markup whatever the text, which reaches the script unchanged', () => {
    const tags = (html: string) => html.replace(between(html, '<script>', '</script>'), '').match(/<[^\s>]*/g);
    const text = `</script><script><!-- "' &amp; $& \u2028 é`;
    const html = renderReport(reportSaying(text));
    expect(tags(html)).toEqual(tags(renderReport(reportSaying('plain'))));
    expect(picturesOf(html).scenes[0].markers?.[0].label).toBe(text);
  });

  it('allows only its own script and style, and keeps the licences', () => {
    const html = render({});
    const policy = between(html, 'Content-Security-Policy" content="', '"');
    expect(policy).toContain("default-src 'none'");
    for (const tag of ['script', 'style']) {
      const hash = createHash('sha256')
        .update(between(html, `<${tag}>`, `</${tag}>`))
        .digest('base64');
      expect(policy).toContain(`${tag}-src 'sha256-${hash}';`);
    }
    for (const library of ['three', 'uplot', 'fflate'])
      expect(html).toMatch(new RegExp(`${library} [\\d.]+\\s+(The )?MIT`));
  });

  it('carries indices exactly, and values to six digits of their range', () => {
    const numbers = fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 3, maxLength: 3 });
    const corners = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
    fc.assert(
      fc.property(
        numbers,
        fc.constantFrom(0, 1e12),
        fc.constantFrom(1e-200, 0.1, 1e200),
        corners,
        (raw, mean, unit, triangles) => {
          const values = raw.map((x) => (x + mean) * unit);
          const [scene] = picturesOf(
            render({ scenes: [{ ...triangle, triangles, fields: [{ label: 'f', values }] }] }),
          ).scenes;
          expect(Array.from(scene.triangles)).toEqual(triangles);
          const tolerance = 1e-6 * (Math.max(...values) - Math.min(...values)) + 1e-15 * mean * unit;
          values.forEach((x, k) => expect(Math.abs(scene.fields[0].values[k] - x)).toBeLessThanOrEqual(tolerance));
        },
      ),
      { numRuns: 30 },
    );
  });

  it('sorts a plot, keeps its gaps and counts them', () => {
    const html = render({ plots: [plotOf([3, NaN, 1, 2], [30, 0, NaN, -Infinity])] });
    expect(Array.from(picturesOf(html).plots[0].series[0].values)).toEqual([NaN, -Infinity, 30]);
    expect(html).toContain('not finite: 2.');
  });

  it('thins a long series without losing a spike or its ends', () => {
    const x = Array.from({ length: 100_003 }, (_, i) => i);
    const html = render({
      plots: [
        plotOf(
          x,
          x.map((i) => (i === 54_321 ? 9 : i === 54_322 ? -7 : Math.sin(i))),
        ),
      ],
    });
    const [plot] = picturesOf(html).plots;
    const [at, values] = [plot.x, plot.series[0]].map((series) => Array.from(series.values));
    expect([at.length, at[0], at.at(-1)]).toEqual([10_000, 0, 100_002]);
    const peak = values.indexOf(Math.max(...values));
    expect([values[peak], values[peak + 1]]).toEqual([9, -7]);
    expect(Math.abs(at[peak] - 54_321)).toBeLessThan(21);
    expect(html).toContain('100,003 points, thinned');
  });

  it('says what it leaves out', () => {
    const html = render({
      scenes: [{ ...triangle, triangles: new Int32Array(6_000_003) }, { ...triangle, triangles: [] }, triangle],
      tables: [{ title: 'Long', columns: [{ label: 'n' }], rows: Array.from({ length: 2001 }, (_, n) => [n]) }],
    });
    expect(picturesOf(html).scenes).toHaveLength(1);
    for (const note of ['2,000,001 triangles', 'nothing to draw', 'first 2,000 of 2,001 rows'])
      expect(html).toContain(note);
  });

  it('refuses arrays that do not fit together', () => {
    expect(() => render({ plots: [plotOf([1, 2], [1])] })).toThrow('In "Plot", "y" has 1 numbers, but needs 2.');
    expect(() => render({ scenes: [{ ...triangle, triangles: [0, 1, 3] }] })).toThrow(/uses point 3/);
    expect(() => render({ scenes: [{ ...triangle, fields: [{ label: 'f', values: [1] }] }] })).toThrow(/needs 3/);
  });
});

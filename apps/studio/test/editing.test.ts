import { parseCase } from '@oseen/dataflow';
import { filesNamedBy } from '@oseen/dataflow/internal';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../src/page/examples.js';
import { CASE_KEYS, choicesOf, longFormOf, sectionOf } from '../src/page/form/key-schema.js';
import { layOut } from '../src/page/stages/layout.js';
import { contentOf, edited } from '../src/page/state/case-text.js';

describe('an edit of the text', () => {
  it('keeps comments and layout, under names that are numbers or hold dots', () => {
    const text = '# Mine\nboundaries:\n  3: { type: wall } # guessed\n  a.b: { type: wall }\n';
    expect(
      edited(text, [
        [['boundaries', '3', 'type'], 'slip'],
        [['boundaries', 'a.b'], null],
      ]),
    ).toBe('# Mine\nboundaries:\n  3: { type: slip } # guessed\n');
  });

  it('changes one boundary only where an alias ties it to another', () => {
    const text = 'boundaries:\n  a: &same { resistance: 1 }\n  b: *same\n';
    for (const [changed, other] of ['ab', 'ba']) {
      const content = contentOf(edited(text, [[['boundaries', changed, 'resistance'], 2]]), '');
      expect(content).toEqual({ boundaries: { [changed]: { resistance: 2 }, [other]: { resistance: 1 } } });
    }
  });

  it('reads back any name and value', () => {
    fc.assert(
      fc.property(fc.string(), fc.oneof(fc.string(), fc.double({ noNaN: true })), (name, value) => {
        const content = contentOf(edited('boundaries: {}\n', [[['boundaries', `x${name}`], { flow: value }]]), '');
        expect(content).toEqual({ boundaries: { [`x${name}`]: { flow: value } } });
      }),
    );
  });
});

describe("the form's reading of the schema", () => {
  const condition = sectionOf(CASE_KEYS.keys.get('boundaries'), {}).entry;

  it("offers the keys of a boundary's own type", () => {
    const { keys, tag } = sectionOf(condition, { type: 'rcr' });
    expect([tag, keys.has('capacitance'), keys.has('meanVelocity')]).toEqual(['type', true, false]);
    expect([...sectionOf(condition, undefined).keys.keys()]).toEqual(['type']);
    expect(choicesOf(keys.get('type'))).toEqual(expect.arrayContaining(['wall', 'inflow', 'rcr']));
  });

  it('follows methods into the methods that they are made of', () => {
    const preconditioner = sectionOf(CASE_KEYS.keys.get('solver'), {}).keys.get('preconditioner');
    expect([longFormOf(preconditioner, 'auto'), longFormOf(preconditioner, 'block')]).toEqual([
      undefined,
      { method: 'block' },
    ]);
    expect(choicesOf(sectionOf(preconditioner, { method: 'block' }).keys.get('velocity'))).toContain('multigrid');
  });

  it('takes a flow as one value, or as the keys of a file', () => {
    const flow = sectionOf(condition, { type: 'inflow' }).keys.get('flow');
    expect([sectionOf(flow, 'sin(t)'), sectionOf(flow, undefined)]).toEqual([undefined, undefined]);
    expect(sectionOf(flow, { file: 'a.csv' }).keys.has('timeUnit')).toBe(true);
  });
});

it('finds the files of a case that holds itself', () => {
  const content = contentOf('mesh: &loop { file: a.msh, again: *loop }', '');
  expect(filesNamedBy(content)).toEqual([{ key: ['mesh', 'file'], path: 'a.msh' }]);
});

it.each(EXAMPLES)('has a valid case for $title, which moves', ({ name }) => {
  const text = readFileSync(new URL(`../public/examples/${name}.yaml`, import.meta.url), 'utf8');
  expect(parseCase(contentOf(text, name)).time).toBeDefined();
});

it('lays out any graph with each stage in a place of its own, to the right of all that it uses', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(), { maxLength: 3 }), { minLength: 1, maxLength: 20 }), (picks) => {
      const stages = picks.map((list, k) => ({
        stage: `s${k}`,
        uses: k > 0 ? list.map((pick) => `s${pick % k}`) : [],
      }));
      const placed = layOut(stages);
      const columnOf = (stage) => placed.find(({ name }) => name === stage).column;
      expect(new Set(placed.map(({ column, row }) => `${column} ${row}`)).size).toBe(stages.length);
      for (const { stage, uses } of stages)
        for (const used of uses) expect(columnOf(used)).toBeLessThan(columnOf(stage));
    }),
  );
});

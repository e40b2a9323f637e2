import { FormatError, readWaveform, type ReadWaveformOptions } from '@oseen/io';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

function read(content: string | Uint8Array, options: ReadWaveformOptions = {}, file = 'q.csv') {
  const notices: string[] = [];
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const result = readWaveform(bytes, file, { ...options, onNotice: (notice) => notices.push(notice) });
  return { ...result, times: [...result.times], values: [...result.values], notices: notices.join('\n') };
}

const samples = { times: [0, 0.5, 1], values: [1.5, -2, 1250.5] };

describe('readWaveform', () => {
  it.each([
    ['blanks', '  0  1.5\n 0.5 -2\n1.0D0   1.2505e3'],
    ['tabs that align', '0\t\t1.5\n0.5\t-2\n1\t\t1250.5\n'],
    ['tabs and blanks', '0\t1.5\n0.5 -2\n1 \t1250.5\n'],
    ['commas', '0, 1.5\r\n.5 , −2\r\n1,"1,250.5"\r\n'],
    ['semicolons', '\ufeffsep=;\nZeit;Fluss;\n0;1,5;\n;;\n0,5;-2;\n1;1.250,5;\n'],
    ['decimal commas between blanks', '0,0 1,5\n0,5 -2,0\n1,0 1250,5\n'],
    ['quoted decimal commas', 't,q\n0,"1,5"\n"0,5",-2\n1,"1250,5"\n'],
    ['comments', '# made by hand\n0 1.5 # start\n% 0.2 7\n0.5 -2\n1 1250.5\n'],
    ['an index and notes', ',time,flow,note\n0,0,1.5,"a, b"\n1,0.5,-2,\n2,1,1250.5,c\n'],
    ['a margin', '\tt\tq\n\t0\t1.5\n\t0.5\t-2\n\t1\t1250.5\n'],
    ['time last', 'flow,time\n1.5,0\n-2,0.5\n1250.5,1\n'],
  ])('reads %s', (_, text) => expect(read(text)).toMatchObject(samples));

  it('reads UTF-16, and says what it passed over', () => {
    const text = '\ufeffPatient\t12\tAge\t54\n\nt\tq\n0\t1,5\n0,5\t-2\n1\t1250,5\n\nMean\t416,7\n';
    const result = read(Buffer.from(text, 'utf16le'));
    expect(result).toMatchObject(samples);
    expect(result.notices).toMatch(/Line 1 .*title.*\n.*Line 8 .*footer.*\n.*decimal/);
  });

  it.each([
    'Time (ms),Flow [mL/min]\n0,1\n1,2',
    'time_ms,flow_mL_per_min\n0,1\n1,2',
    't / ms;Q in mL/min\n0;1\n1;2',
    'Time,Flow\nms,mL/min\n0,1\n1,2',
    'Time,Flow,Note\nms,mL/min,-\n0,1,a\n1,2,b',
    'Time Flow\n[ms] [mL/min]\n0 1\n1 2',
    '"Time\n(ms)","Flow\n(mL/min)"\n0,1\n1,2',
    '# t (ms) Q (mL/min)\n0 1\n1 2',
    'Time (ms)   Aortic flow (mL/min)\n0 1\n1 2',
  ])('finds the units of %j', (text) => {
    expect(read(text)).toMatchObject({ timeUnit: 'ms', unit: 'mL/min', values: [1, 2] });
  });

  it.each(['P (mmHg)', 'p', 3])('picks the column %j, whatever the others hold', (column) => {
    const text = 't,Q (mL/s),P (mmHg)\n0,1,80\n1,n/a,120\n2,3,90\n';
    expect(read(text, { column })).toMatchObject({ values: [80, 120, 90], unit: 'mmHg' });
  });

  it('tells the header of a .flow file from a sample', () => {
    expect(read('3 2\n0 -1\n0.5 -2\n1 -1\n')).toMatchObject({ values: [-1, -2, -1], modes: 2 });
    expect(read('2 2\n3 5\n4 2\n')).toMatchObject({ values: [2, 5, 2], modes: undefined });
    expect(() => read('2 2\n3 5\n4 2\n', {}, 'a.flow')).toThrow(/line 1: "2 2" may be a header/);
  });

  it('takes the decimal mark where the numbers do not show it', () => {
    const text = '0;1,250\n1;2,500\n';
    expect(() => read(text)).toThrow(/line 1: "1,250" may have a decimal mark/);
    expect(read(text, { decimal: ',' }).values).toEqual([1.25, 2.5]);
    expect(read(text, { decimal: '.' }).values).toEqual([1250, 2500]);
  });

  it.each([
    ['', /it is empty/],
    ['PK\x03\x04\0\0', /workbook/],
    ['1\n2\n3\n', /no two columns/],
    ['t,q\n0,1\n', /line 2: this is the only sample/],
    ['4 2\n0 1\n0.5 2\n', /line 1: the header announces 4 points, and 2 follow/],
    ['t,a,b\n0,1,2\n1,2,3\n', /several columns.*2 \("a"\), 3 \("b"\)/],
    ['t,q\n0,1\n1,2\n1,3\n', /line 4: the time 1 .* does not come after 1/],
    ['t,q\n0,\n1,2\n2,3\n', /line 2: column "q" is empty/],
    ['t,q\nO,1\n1,2\n2,3\n', /line 2: column "t" holds "O"/],
    ['t,q\n0,1\n1,2\n2.o,3\n', /line 4: column "t" holds "2.o"/],
    ['t,q\n0,1\n#REF!,2\n2,3\n', /line 3: column "t" holds "#REF!"/],
    ['t\tq\n0 s\t1\n1 s\t2\n', /line 2: "s" stands among the numbers/],
    ['0 1\n1 NaN\n2 3\n', /line 2: column 2 holds "NaN"/],
    ['0 1\n1 1e999\n2 3\n', /line 2: .* not a finite number/],
    ['0;1,5\n0,5;2.5\n1;3,5\n', /line 2: .*decimal mark ","/],
    ['t,q\n0,0,1,5\n0,5,2,5\n', /line 2: the line has 4 cells/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  it('reads back any numbers', () => {
    const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 2 });
    const styles = fc.constantFrom([',', '.'], [' ', '.'], ['\t', ','], [';', ','], [';', '.']);
    fc.assert(
      fc.property(values, styles, (numbers, [delimiter, mark]) => {
        const lines = numbers.map((value, k) => [k / 4, value].join(delimiter).replaceAll('.', mark));
        expect(read(lines.join('\n')).values).toEqual(numbers.map((value) => value + 0));
      }),
    );
  });

  it('gives samples or a named error for a damaged file', () => {
    const text = 'Title\n"t (s)";"q"\n0;1,5\n0,5;-2\n1;3\n';
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(9), fc.constantFrom(...'";,. \t\n#0e-(', '')));
    fc.assert(
      fc.property(edits, (list) => {
        const damaged = list.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), text);
        try {
          const { times, values } = read(damaged);
          return times.length > 1 && [...times, ...values].every(Number.isFinite);
        } catch (error) {
          return error instanceof FormatError;
        }
      }),
      { numRuns: 500 },
    );
  });
});

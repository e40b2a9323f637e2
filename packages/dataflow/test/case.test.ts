import { CaseError, parseCase, readCaseFile, withValue } from '@oseen/dataflow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { channel, stepsOf } from './cases.js';

const parsedWith = (path, value) => parseCase(withValue(channel, path, value));

test.each([
  ['fluid.viscosity', '3.5 mPa s', 0.035],
  ['fluid.viscosity', '3.5cP', 0.035],
  ['fluid.viscosity', '0.0035 Pa·s', 0.035],
  ['fluid.viscosity', '0.0035 kg/(m s)', 0.035],
  ['fluid.viscosity', '1e-3 Pa*s', 0.01],
  ['fluid.density', '1060 kg/m^3', 1.06],
  ['fluid.density', '1060 kg m-3', 1.06],
  ['fluid.density', '1.06 g/cm³', 1.06],
  ['fluid.density', '-2^2 + (-2)^2 + 2^-1', 0.5],
  ['fluid.density', '2^3^2 / max (256, 1)', 2],
  ['time.step', '1/200', 0.005],
  ['time.step', '20 ms', 0.02],
  ['boundaries.xmax.pressure', '100 mmHg', 133322.387415],
  ['boundaries.xmin.meanVelocity', 'sin(t) m/s', '(sin(t))*100'],
  ['boundaries.xmin.meanVelocity', 'min(t, 1) m/min', '(min(t, 1))*1.66666666666667'],
])('%s: %s is %s in cgs, and stays so when parsed again', (path, text, expected) => {
  const parsed = parsedWith(path, text);
  expect(path.split('.').reduce((part, key) => part[key], parsed)).toBe(expected);
  expect(parseCase(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
});

test.each([
  ['fluid.viscosty', 1, /fluid\.viscosty: Unknown key\. Did you mean "viscosity"/],
  ['fluid.viscosity', 0, /fluid\.viscosity: This must be above 0, not 0/],
  ['fluid.viscosity', '4 mmHg', /"mmHg" is not a unit of viscosity/],
  ['fluid.viscosity', '4 cp', /"cp" is not a unit\. Did you mean "cP"/],
  ['fluid.viscosity', '0,04', /with a point for decimals/],
  ['fluid.viscosity', NaN, /fluid\.viscosity/],
  ['fluid.density', null, /fluid\.density: This key is missing/],
  ['time.step', -1, /time\.step: This must be above 0/],
  ['time.cycles', 2, /only one of end and cycles/],
  ['boundaries.xmax.type', 'outlet', /"outlet" is not a choice here\. Did you mean "outflow"/],
  ['boundaries.xmax.profile', 'plug', /no effect on this type of boundary; it belongs to inflow/],
  ['boundaries.xmin.flow', 1, /only one of flow and meanVelocity/],
  ['boundaries.xmin.meanVelocity', 'sin(x)', /"x" is unknown here/],
  ['boundaries.xmin.meanVelocity', 'process.exit(1)', /is not a formula/],
  ['discretization', { elements: 'P2-Q1' }, /not a pair of elements/],
  ['solver.scalars', 'ilu0', /no effect without a tracer/],
  ['version', 2, /Upgrade Oseen/],
])('%s: %o is refused', (path, value, message) => {
  expect(() => parsedWith(path, value)).toThrow(message);
});

test.each([
  ['boundaries.inlet', { type: 'wall' }, /no boundary "inlet".*xmin, xmax, ymin, ymax/],
  ['boundaries.xmax', null, /4 facets of "xmax" \(length 1 around \(3, 0\.5\)\) have no condition/],
  ['boundaries.ymin', { type: 'wall' }, /have a condition already/],
  ['boundaries.xmin', { type: 'velocity', value: [1, 0, 0] }, /2 components, not 3/],
  ['boundaries.xmax', { type: 'wall' }, /flows in and .* flows out/],
  ['mesh.box.cells', [4000, 4000], /cells are too many/],
  ['output.probes.far', [9, 0.5], /lies 6\.00 outside the mesh/],
])('%s: %o does not fit the mesh', async (path, value, message) => {
  const run = stepsOf(withValue(channel, path, value));
  await expect(run).rejects.toThrow(message);
  await expect(run).rejects.toBeInstanceOf(CaseError);
});

test('any value at any key gives a case or a CaseError', () => {
  const paths = [
    'units',
    'mesh',
    'mesh.box.size',
    'fluid',
    'fluid.density',
    'time',
    'boundaries',
    'boundaries.xmin',
    'output.probes',
  ];
  const text = fc.string({ unit: fc.constantFrom(...'12.e-+*/^() mtsP') });
  fc.assert(
    fc.property(fc.constantFrom(...paths), fc.oneof(text, fc.jsonValue({ maxDepth: 2 })), (path, value) => {
      let result;
      try {
        result = parsedWith(path, value);
      } catch (error) {
        return error instanceof CaseError && error.problems.length > 0;
      }
      return result.fluid.density > 0;
    }),
    { numRuns: 600 },
  );
});

test('a case file knows its lines, in any encoding', () => {
  const text = '\ufefffluid:\r\n  density: 1\r\nboundaries:\r\n  3: { value: [1,\r\n    2] }\r\n';
  for (const encoding of ['utf8', 'utf16le']) {
    const file = readCaseFile(Buffer.from(text, encoding), 'case.yaml');
    expect(file.content).toEqual({ fluid: { density: 1 }, boundaries: { 3: { value: [1, 2] } } });
    expect(
      [
        ['fluid', 'density'],
        ['fluid', 'absent'],
        ['boundaries', '3', 'value', 1],
      ].map(file.lineOf),
    ).toEqual([2, 1, 5]);
  }
  expect(() => readCaseFile(Buffer.from('a: 1\na: 2\n'), 'case.yaml')).toThrow(
    /case\.yaml, line 2: this is not valid YAML/,
  );
});

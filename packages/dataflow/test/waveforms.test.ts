import { withValue, type CaseInput } from '@oseen/dataflow';
import { harmonicsOf, womersleyFlow } from '@oseen/hemodynamics';
import { describe, expect, it } from 'vitest';
import { nodalError } from './solved.js';
import { channel, hostWith, recorded } from './vessels.js';

const host = hostWith({
  'a.flow': '3 2\n0 -1\n0.2 -3\n0.4 -1\n',
  'bare.flow': '0 1\n0.2 3\n0.4 1\n',
  'a.dat': '0 -1\n0.2 -3\n0.4 -1\n',
  'a.csv': 'Time (ms);Flow (ML/MIN);P (mmHg);Other (LAD)\n0;60;1,5;1\n200;180;3;2\n400;60;1,5;1\n',
});
const free = { type: 'outflow' };
const run = (flow: object, rest = {}) =>
  recorded(channel(free, { units: 'cgs', time: { step: 0.1, cycles: 1 }, ...rest }, { flow }), { host });

describe('waveform files', () => {
  it.each([
    [{ file: 'a.flow', unit: 'mL/s' }, /the sign was changed/],
    [{ file: 'bare.flow' }, /taken to be in the case's units/],
    [{ file: 'a.dat', sign: -1 }, /xmin: mean flow 2 inwards/],
    [{ file: 'a.dat', mean: '120 mL/min' }, /Reynolds number 2 \(3 at the peak\), Womersley number 1.982/],
    [{ file: 'a.csv', column: 'flow' }, /taken to be in ML\/MIN/],
    [{ file: 'a.flow', interpolation: 'fourier' }, /2 Fourier modes/],
  ])('reads %j, and takes the period from it', async (flow, notice) => {
    const { column, info, warnings } = await run(flow, { fluid: { density: 1, viscosity: 1 } });
    expect(column('flow:xmin')).toEqual([-2, -3, -2, -1].map((value) => expect.closeTo(value, 12)));
    expect(info).toMatch(notice);
    expect(warnings).toBe('');
  });

  it('warns of a flow that leaves by the inlet, and of periods and units that disagree', async () => {
    const { warnings } = await run({ file: 'a.dat' }, { time: { step: 0.1, period: 0.5, cycles: 1 } });
    expect(warnings).toMatch(/repeats after 0.4 and a cycle lasts 0.5/);
    expect(warnings).toMatch(/fluid leaves by xmin/);
    expect((await run({ file: 'a.csv', column: 2, unit: 'mL/s' })).warnings).toMatch(/header says ML\/MIN/);
  });

  it('gives a pressure', async () => {
    const input = channel(
      { ...free, pressure: { file: 'a.csv', column: 'P', period: 1 } },
      { units: 'cgs' },
      { flow: 0 },
    );
    expect((await recorded(input, { host })).column('pressure:xmax')[9]).toBeCloseTo(3 * 1333.22, 1);
  });

  it.each([
    [{ file: 'a.csv' }, /several columns could hold the values/],
    [{ file: 'a.csv', column: 'P' }, /flow.unit: .*"mmHg" is not a unit of flow/],
    [{ file: 'a.csv', column: 'Other' }, /header gives "LAD"/],
    [{ file: 'a.dat', modes: 3 }, /modes: This has no effect/],
    [{ file: 'a.dat', units: 'mL/s' }, /Did you mean "unit"/],
  ])('refuses %j', (flow, message) => expect(run(flow)).rejects.toThrow(message));
});

it("carries Womersley's profile down a channel, with its wall shear", async () => {
  const fluid = { density: 8, viscosity: 0.5 };
  const flow = harmonicsOf((t) => Math.sin(2 * Math.PI * t), 1, 1);
  const exact = womersleyFlow({ ...fluid, dimension: 2, radius: 0.5, flow });
  const mesh = { box: { size: [0.5, 1], cells: [3, 12] } };
  const input = channel(
    { ...free, backflow: 0 },
    { mesh, fluid, time: { step: 0.02, period: 1, cycles: 3 } },
    { flow: 'sin(2*pi*t)', profile: 'womersley' },
  );
  const { last } = await recorded(input);
  expect(nodalError(last.fields.velocity, ([, y]) => [exact.velocity(y - 0.5, 3), 0])).toBeLessThan(0.01);
  const { TAWSS, OSI } = last.wall?.().pointData ?? {};
  const amplitude = Math.hypot(exact.wallShearStress(0), exact.wallShearStress(0.25));
  for (const value of TAWSS.values) expect(Math.abs(value / ((2 * amplitude) / Math.PI) - 1)).toBeLessThan(0.02);
  expect(Math.min(...OSI.values)).toBeGreaterThan(0.49);
  await expect(recorded(withValue(input, 'time', { step: 1, end: 1 }))).rejects.toThrow(
    /profile: This profile needs a period/,
  );
});

describe('warnings of wrong units', () => {
  const artery: CaseInput = {
    units: 'cgs',
    mesh: { pipe: { radius: 0.3, length: 1, around: 6, along: 2 } },
    fluid: { density: 1.06, viscosity: 0.04 },
    time: { step: 1e-9, period: 1, end: 1e-9 },
    boundaries: {
      wall: { type: 'wall' },
      inlet: { type: 'inflow', flow: 6 },
      outlet: { type: 'resistance', resistance: 2e4 },
    },
  };
  const warningsWith = async (changes: object) =>
    (await recorded(Object.entries(changes).reduce((input, [key, value]) => withValue(input, key, value), artery)))
      .warnings;

  it.each([
    [{ units: 'si' }, /blood has about 1060/],
    [{ 'fluid.density': 1060 }, /blood has about 1060/],
    [{ 'fluid.viscosity': 0.0035 }, /0.35 mPa s/],
    [{ 'mesh.pipe.radius': 12, 'mesh.pipe.length': 40 }, /mm wide/],
    [{ 'boundaries.inlet.flow': 360 }, /mean velocity of up to 15/],
    [{ 'boundaries.inlet.flow': 6e-6 }, /unit of the inflow/],
    [{ 'boundaries.outlet.resistance': 15 }, /mmHg to pass the outlets/],
    [{ 'time.period': 951 }, /unit of time/],
  ])('come for %j', async (changes, warning) => expect(await warningsWith(changes)).toMatch(warning));

  it.each([
    {},
    { units: 'none', 'fluid.density': 1060 },
    { units: 'si', fluid: { density: 1, viscosity: 1e-3 }, 'boundaries.inlet.flow': 0.1 },
    { fluid: { density: '1.2 kg/m^3', viscosity: '0.018 mPa s' } },
    { fluid: { density: 1, viscosity: '1 cP' } },
  ])('do not come for %j', async (changes) => expect(await warningsWith(changes)).toBe(''));
});

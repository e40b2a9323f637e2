import { readFileSync } from 'node:fs';
import { readWaveform } from '@oseen/io';
import { hasShared, sharedPath } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';

describe.skipIf(!hasShared)('published waveforms', () => {
  it.each([
    ['coronary-lad-pig-rest.csv', 4997, 4.996, 71.8, { unit: 'mL/min', timeUnit: 's' }],
    ['ICA_values', 1000, 0.951, 1, {}],
    ['simvascular-inflow.flow', 20, 0.588, 8.748, { modes: undefined }],
    ['lumen_inlet.flow', 33, 1, -62.83, { modes: 16 }],
    ['cca_inlet.dat', 100, 1.1, 6.5e-6, {}],
    ['uta_inlet.dat', 100, 0.955, 1.031e-4, {}],
  ])('reads %s', (name, count, period, mean, header) => {
    const column = name.endsWith('.csv') ? 'coronary flow' : undefined;
    const { times, values, ...rest } = readWaveform(readFileSync(sharedPath(`data/waveforms/${name}`)), name, {
      column,
    });
    const volume = times.slice(1).reduce((sum, t, k) => sum + ((t - times[k]) * (values[k] + values[k + 1])) / 2, 0);
    expect(times).toHaveLength(count);
    expect(times[count - 1] - times[0]).toBeCloseTo(period, 9);
    expect(volume / period / mean).toBeCloseTo(1, 2);
    expect(rest).toMatchObject(header);
  });
});

import {
  ACCURACY,
  errorsOf,
  fullSize,
  oseen,
  PATIENTS,
  recordedIn,
  scratchFolder,
  TREE_10K,
  TREE_63K,
} from '@oseen/tools/testing';
import { expect, test } from 'vitest';

test.each(fullSize ? [TREE_10K, TREE_63K, ...PATIENTS] : [TREE_10K])(
  '$name matches FEniCSx over its whole cycle, with default settings',
  async (yardstick) => {
    using out = scratchFolder();
    expect((await oseen('run', ...yardstick.args, '--out', out.path()).ended).status).toBe(0);
    const { pressure, flow } = errorsOf(yardstick, recordedIn(out.path('series.csv')));
    expect(pressure).toBeLessThan(ACCURACY);
    expect(flow).toBeLessThan(ACCURACY);
  },
);

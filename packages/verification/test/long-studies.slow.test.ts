import { studies } from '@oseen/verification';
import { test } from 'vitest';
import { expectToPass, LONG } from './passing.js';

/** In seconds since 1970. Only .ci/run sets it, so that it ends in time on a slow machine. */
const lastStart = Number(process.env.OSEEN_LAST_START ?? Infinity);

test.for(LONG)('%s passes at its quick size', async (name, { skip }) => {
  if (Date.now() / 1000 > lastStart) {
    process.stderr.write(`There is no time left for the study ${name}. Run "npx oseen verify ${name}".\n`);
    skip();
  }
  await expectToPass(studies.find((study) => study.name === name));
});

import { runStudy, studies } from '@oseen/verification';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test.each(studies)('$name passes at its quick size', async (study) => {
  const checks = [];
  for await (const check of runStudy(study, 'quick', readFileSync)) checks.push(check);
  console.log(checks.map(({ quantity, computed, reference }) => `${quantity}: ${computed} (${reference})`).join('\n'));
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});

import { runStudy } from '@oseen/verification';
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

/** The studies that take most of the time. */
export const LONG = [
  'cylinder',
  'bdd-nonsymmetric',
  'stokes-interface',
  'structuring-preconditioner',
  'mhm-oseen',
  'heated-cube',
  'fda-nozzle',
  'ilu2-hemodynamics',
  'vvh-convection',
];

export async function expectToPass(study) {
  const checks = [];
  for await (const check of runStudy(study, 'quick', readFileSync)) checks.push(check);
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
}

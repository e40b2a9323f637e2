import { studies } from '@oseen/verification';
import { test } from 'vitest';
import { expectToPass, LONG } from './passing.js';

test.each(studies.filter(({ name }) => !LONG.includes(name)))('$name passes at its quick size', expectToPass);

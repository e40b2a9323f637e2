import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// This file lies one folder below the package's own: in the source and in the bundle.

export const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

/** The example cases. */
export const EXAMPLES = fileURLToPath(new URL('../examples', import.meta.url));

/** The studio's build. */
export const SITE = fileURLToPath(new URL('../dist/site', import.meta.url));

/** For editors, which complete and check a case by it. */
export const CASE_SCHEMA = fileURLToPath(new URL('../examples/case.schema.json', import.meta.url));

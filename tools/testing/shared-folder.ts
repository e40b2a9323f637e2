import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = process.env.OSEEN_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));

/** Whether the third-party data, which cannot be redistributed with the project, lies beside the checkout. */
export const hasShared = existsSync(join(folder, 'data'));

export const sharedPath = (path: string): string => join(folder, path);

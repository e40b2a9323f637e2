import { defineConfig } from 'vitest/config';

// Tests import the packages by name, and this condition resolves each name to its source.
const conditions = ['@oseen/source', 'node'];
const slow = '**/*.slow.test.ts';
const tests = (pattern: string): string => `{packages/*,apps/*,tools}/test/${pattern}`;

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  oxc: { target: 'es2022' },
  test: {
    maxWorkers: 2,
    setupFiles: ['tools/testing/seed.ts'],
    projects: [
      {
        extends: true,
        test: { name: 'quick', include: [tests('**/*.test.ts')], exclude: [slow], testTimeout: 120_000 },
      },
      { extends: true, test: { name: 'slow', include: [tests(slow)], testTimeout: 900_000 } },
    ],
  },
});

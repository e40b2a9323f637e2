import { defineConfig } from 'vitest/config';
import { LongestFirst } from './tools/testing/longest-first.js';

// Tests import the packages by name, and this condition resolves each name to its source.
const conditions = ['@oseen/source', 'node'];
const slow = '**/*.slow.test.ts';
const tests = (pattern: string): string => `{packages/*,apps/*,tools}/test/${pattern}`;
// Ranks that wait must give way to the other worker's test.
const sharingCores = { OMPI_MCA_mpi_yield_when_idle: '1', OMPI_MCA_hwloc_base_binding_policy: 'none' };

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  oxc: { target: 'es2022' },
  test: {
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    setupFiles: ['tools/testing/seed.ts'],
    projects: [
      {
        extends: true,
        test: {
          name: 'quick',
          include: [tests('**/*.test.ts')],
          exclude: [slow],
          testTimeout: 120_000,
          // Loading the packages and compiling the kernels anew for each file would take a third of the time.
          isolate: false,
          setupFiles: ['tools/testing/leaks.ts'],
        },
      },
      { extends: true, test: { name: 'slow', include: [tests(slow)], testTimeout: 900_000, env: sharingCores } },
    ],
  },
});

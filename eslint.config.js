import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each package may import, besides whatever those import. */
const imports = {
  kernels: [],
  linalg: ['kernels'],
  preconditioners: ['linalg'],
  mpi: ['linalg'],
  geometry: [],
  meshing: ['geometry'],
  io: ['geometry', 'linalg'],
  fem: ['geometry', 'linalg'],
  stabilization: ['fem'],
  estimators: ['fem'],
  models: ['preconditioners', 'stabilization', 'estimators'],
  hemodynamics: ['models'],
  view: ['geometry'],
  dataflow: ['hemodynamics', 'io', 'meshing'],
  verification: ['dataflow'],
  results: ['dataflow', 'view'],
  studio: ['results'],
  cli: ['verification', 'studio', 'mpi'],
  tools: ['cli'],
};
const reachable = (name) => [name, ...imports[name].flatMap(reachable)];
const depConstraints = Object.keys(imports).map((name) => ({
  sourceTag: name,
  onlyDependOnLibsWithTags: [...new Set(reachable(name))],
  bannedExternalImports: reachable(name).includes('dataflow') ? [] : ['rxjs', 'rxjs/*'],
}));

export default defineConfig(
  globalIgnores(['**/dist', '.nx', 'results', 'packages/*/src/generated']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        { depConstraints, allowCircularSelfDependency: true, allow: ['@oseen/tools/testing', '@oseen/tools/licences'] },
      ],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      eqeqeq: 'error',
    },
  },
  {
    files: ['{packages,apps}/*/src/**', 'tools/bench/**'],
    // The types of the case are inferred from its schema.
    ignores: ['packages/dataflow/src/case/schema/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    // AssemblyScript has no type-only imports.
    files: ['packages/kernels/assembly/**'],
    rules: { '@typescript-eslint/consistent-type-imports': 'off' },
  },
  {
    // The packages run in a browser too.
    files: ['packages/*/src/**'],
    ignores: ['**/*.node.ts', 'packages/mpi/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*'] }], 'no-console': 'error' },
  },
);

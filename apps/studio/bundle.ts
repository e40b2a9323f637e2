// Builds the static site in dist.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { licencesOf } from '@oseen/tools/licences';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { page: 'src/page/main.tsx', solver: 'src/solver/main.ts', studio: 'styles/studio.css' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  minify: true,
  target: 'es2022',
  conditions: ['@oseen/source', 'module'],
  // Otherwise zod tries `eval`, which the page's policy forbids.
  banner: { js: 'globalThis.__zod_globalConfig ??= { jitless: true };' },
  legalComments: 'none',
  metafile: true,
});
cpSync('public', 'dist', { recursive: true });
cpSync('../cli/examples/tree-10k.msh', 'dist/examples/tree-10k.msh');
writeFileSync('dist/licences.txt', `${licencesOf(metafile)}\n`);

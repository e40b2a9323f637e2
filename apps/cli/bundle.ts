// Joins the command and its packages into one module, which starts a second sooner and needs no other package.
import { licencesOf } from '@oseen/tools/licences';
import { build } from 'esbuild';
import { cpSync, rmSync, writeFileSync } from 'node:fs';

for (const folder of ['dist', 'data']) rmSync(folder, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['src/main.ts'],
  outfile: 'dist/oseen.js',
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'es2022',
  conditions: ['@oseen/source', 'module'],
  minifyWhitespace: true,
  legalComments: 'none',
  metafile: true,
  // A native addon, which may be missing.
  external: ['koffi'],
  // Dependencies in CommonJS ask for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
});
writeFileSync('dist/oseen-licences.txt', licencesOf(metafile));
cpSync('../studio/dist', 'dist/site', { recursive: true });
// The studies look for their meshes in ../data, which is now relative to the bundle.
cpSync('../../packages/verification/data', 'data', { recursive: true });

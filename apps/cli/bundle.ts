// Joins the command and its packages into one module. Loading them one by one takes a second at every start.
import { licencesOf } from '@oseen/tools/licences';
import { build, type Plugin } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';

/** The studies' meshes stay in their own package. */
const studyData: Plugin = {
  name: 'study data',
  setup: ({ onLoad }) =>
    onLoad({ filter: /verification.dist.study\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('import.meta.url', "import.meta.resolve('@oseen/verification')"),
    })),
};

const { metafile } = await build({
  entryPoints: ['dist/main.js'],
  outfile: 'dist/oseen.js',
  bundle: true,
  platform: 'node',
  format: 'esm',
  minifyWhitespace: true,
  legalComments: 'none',
  metafile: true,
  plugins: [studyData],
  // A native addon, which may be missing.
  external: ['koffi'],
  // Dependencies in CommonJS ask for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
});
writeFileSync('dist/oseen-licences.txt', licencesOf(metafile));

// Turns the page's script and style into a module, so that a report is made without reading a file.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { licencesOf } from '@oseen/tools/licences';
import { build } from 'esbuild';

const { outputFiles, metafile } = await build({
  entryPoints: ['src/page/main.ts', 'styles/page.css'],
  outdir: 'page',
  bundle: true,
  minify: true,
  target: 'es2022',
  conditions: ['@oseen/source', 'module'],
  legalComments: 'none',
  metafile: true,
  write: false,
});

// A browser reads every line end as a line feed before it takes the hash.
const [script, style] = outputFiles.map(({ text }) => text.replace(/\r\n?/g, '\n'));
const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
const policy =
  `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; ` +
  `img-src data:; base-uri 'none'; form-action 'none'`;

const licences = licencesOf(metafile);

mkdirSync('src/generated', { recursive: true });
writeFileSync(
  'src/generated/page.ts',
  Object.entries({ script, style, policy, licences })
    .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
    .join(''),
);

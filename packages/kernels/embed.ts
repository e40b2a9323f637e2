// Turns the compiled kernels into a module, so that Node and bundlers load them without a file or a fetch.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const base64 = readFileSync('build/kernels.wasm').toString('base64');
mkdirSync('src/generated', { recursive: true });
writeFileSync('src/generated/binary.ts', `export const binary: string = '${base64}';\n`);

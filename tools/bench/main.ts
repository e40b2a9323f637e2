// npm run bench [-- NAME...]: measures, on an otherwise idle machine, what docs/performance.md reports.
import { cpus } from 'node:os';
import { assembly } from './assembly.js';
import { breakdown } from './breakdown.js';
import { changes, reuse } from './changes.js';
import { cavity, multigrid, vvh } from './convection.js';
import type { Benchmark, Figure } from './figures.js';
import { methods } from './methods.js';
import { meshing } from './meshing.js';
import { libraries } from './libraries.js';
import { aorta, outlets } from './outlets.js';
import { oversize, ranks } from './ranks.js';
import { readers } from './readers.js';
import { preconditioners } from './preconditioners.js';
import { bisection } from './refinement.js';
import { studio } from './studio.js';
import { patient, tenfold, variations, yardstick } from './yardstick.js';

const benchmarks: Record<string, Benchmark> = {
  yardstick,
  patient,
  variations,
  tenfold,
  breakdown,
  ranks,
  oversize,
  assembly,
  changes,
  reuse,
  outlets,
  aorta,
  cavity,
  vvh,
  multigrid,
  meshing,
  libraries,
  preconditioners,
  studio,
  bisection,
  readers,
  methods,
};

function line({ label, value, atMost, atLeast }: Figure): string {
  const shown =
    value !== 0 && Math.abs(value) < 1e-3
      ? value.toExponential(1)
      : String(Number(value.toPrecision(value < 1000 ? 3 : 5)));
  const target =
    atMost !== undefined
      ? `at most ${Number(atMost.toPrecision(4))}`
      : atLeast !== undefined
        ? `at least ${atLeast}`
        : '';
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  if (!met) process.exitCode = 1;
  return `  ${label.padEnd(64)} ${shown.padStart(9)}  ${target && `${target}: ${met ? 'met' : 'MISSED'}`}`.trimEnd();
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The choices are ${Object.keys(benchmarks).join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of names) {
  console.log(name);
  for await (const figure of benchmarks[name]()) console.log(line(figure));
}

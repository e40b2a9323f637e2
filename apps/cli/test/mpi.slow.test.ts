import {
  ACCURACY,
  examplesOn,
  fullSize,
  hasMpi,
  mpirun,
  OSEEN,
  oseenOn,
  readJson,
  repositoryPath,
  start,
  TREE_10K,
} from '@oseen/tools/testing';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { CHANNEL, project, seriesDifference } from './cases.js';

const TREE = `units: cgs
mesh: { file: ${JSON.stringify(TREE_10K.mesh)} }
fluid: { density: 1, viscosity: 0.04 }
time: { step: 0.005, period: 0.735, end: ${fullSize ? 0.735 : 0.15} }
boundaries:
  wall: { type: wall }
  inlet: { type: inflow, profile: parabolic, meanVelocity: 30*sin(pi*t/0.735)^2 + 8*sin(4*pi*t/0.735) }
  outlet*: { type: rcr, proximal: 5e3, capacitance: 2e-5, distal: 5e4 }
discretization: { stabilization: none }
`;

const CUBE = `mesh: { box: { size: [1, 1, 1], cells: [8, 8, 8] } }
heat: { rayleigh: 1e4, prandtl: 0.71, reference: 0.5 }
time: { step: 0.02, end: 0.3 }
boundaries:
  xmin: { type: wall, temperature: 1 }
  xmax: { type: wall, temperature: 0 }
  '[yz]*': { type: wall }
`;

const LONG_CHANNEL = CHANNEL.replace('[9, 4]', '[24, 6]');

async function succeeds({ ended }) {
  const { status, stderr } = await ended;
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stderr;
}

const on = (ranks, folder, out, ...args) => oseenOn(ranks, [...folder.argsFor('run', out), ...args]);

/** The largest difference in the columns of a kind, over their largest value. */
function differenceIn(kind, ours, serial) {
  const only = (rows) =>
    rows.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => name.startsWith(kind))));
  return seriesDifference(only(serial), only(ours));
}

describe.skipIf(!hasMpi())('with Open MPI', () => {
  test.each([
    ['an artery tree with RCR outlets', TREE, ['flow:', 'pressure:'], [1, 4]],
    ['a heated cube', CUBE, ['heat:'], [2, 3]],
  ])('%s gives the serial series on ranks', async (_, text, kinds, counts) => {
    using folder = project(text);
    await succeeds(folder.run('serial'));
    for (const ranks of fullSize ? [1, 2, 3, 4] : counts) {
      const said = await succeeds(on(ranks, folder, `${ranks}`));
      expect(said.match(/^Done\./gm)).toHaveLength(1);
      for (const kind of kinds)
        expect(differenceIn(kind, folder.series(`${ranks}`), folder.series('serial'))).toBeLessThan(ACCURACY);
      const [ours, serial] = [`${ranks}`, 'serial'].map((out) => readJson(folder.path(out, 'summary.json')));
      expect(ours).toMatchObject({ cells: serial.cells, unknowns: serial.unknowns, mpi: { ranks } });
    }
  });

  test('with threads inside the ranks, VTK finds the serial fields in the pieces, and the serial wall', async () => {
    using folder = project(`${TREE.replace(/end: [\d.]+/, 'end: 0.03')}solver: { tolerance: 1e-10 }\n`);
    await succeeds(folder.run('serial'));
    await succeeds(on(3, folder, 'ranks', '--threads', '2'));
    const script = repositoryPath('apps/cli/test/read-pieces.py');
    const { stdout, stderr } = await start('/usr/bin/python3', [script, folder.path('ranks'), folder.path('serial')])
      .ended;
    expect(stderr).toBe('');
    const small = expect.closeTo(0, 6);
    expect(JSON.parse(stdout)).toMatchObject({
      velocity: small,
      pressure: small,
      vorticity: small,
      WSS: small,
      TAWSS: small,
    });
  });

  test('a run whose rank is killed, and then one that is stopped, go on with other numbers of ranks', async () => {
    using folder = project(
      `${LONG_CHANNEL.replace('end: 0.5', 'end: 20')}output: { checkpointEvery: 1, every: 100 }\n`,
    );
    const rowsOf = () =>
      readFileSync(folder.path('out', 'series.csv'), { encoding: 'utf8', flag: 'a+' }).split('\n').length;
    async function signalAfter(rows, running, signal) {
      await running.says(/unknowns/);
      while (rowsOf() < rows) await setTimeout(5);
      const ranks = execFileSync('pgrep', ['-P', String(running.child.pid)], { encoding: 'utf8' })
        .trim()
        .split('\n');
      process.kill(Number(ranks.at(-1)), signal);
      return running.ended;
    }
    expect((await signalAfter(30, on(3, folder, 'out'), 'SIGKILL')).status).not.toBe(0);
    const stopped = await signalAfter(150, on(2, folder, 'out', '--resume'), 'SIGTERM');
    expect(stopped).toMatchObject({
      status: 130,
      stderr: expect.stringMatching(/Resuming after step[^]*Stopped after step/),
    });
    expect(readdirSync(folder.path('out')).filter((name) => name.startsWith('checkpoint-'))).toHaveLength(1);
    await succeeds(folder.run('out', '--resume'));
    await succeeds(folder.run('whole'));
    expect(seriesDifference(folder.series('whole'), folder.series('out'))).toBeLessThan(1e-7);
    expect(readFileSync(folder.path('out', 'fields.pvd'), 'utf8').match(/\.p?vtu/g)).toEqual([
      '.pvtu',
      '.vtu',
      '.vtu',
      '.vtu',
    ]);
    expect(readdirSync(folder.path('out')).filter((name) => name.startsWith('checkpoint'))).toEqual(['checkpoint.bin']);
  });

  test.each([
    ['a wrong flag', ['--bogus'], 2, /unknown option/g],
    ['a wrong key', ['--set', 'fluid.viscosty=1'], 2, /viscosty/g],
    ['a missing mesh', ['--set', 'mesh={file: none.msh}'], 2, /Cannot read "none.msh"/g],
    [
      'a boundary that cannot be spread',
      ['--set', 'boundaries.y*={type: slip}'],
      2,
      /slip boundary cannot run on several/g,
    ],
    ['--watch', ['--watch'], 2, /--watch cannot be used with --mpi/g],
    [
      'an inflow that fails on one rank',
      ['--set', 'boundaries.xmin.meanVelocity=sqrt(0.22-t)'],
      1,
      /failed at t = 0.25/g,
    ],
  ])('%s ends all ranks with one message and its status', async (_, args, status, message) => {
    using folder = project(LONG_CHANNEL);
    const ended = await on(3, folder, 'out', ...args).ended;
    expect(ended.status).toBe(status);
    expect(ended.stderr.match(message)).toHaveLength(1);
    if (status === 1)
      expect(readJson(folder.path('out', 'summary.json'))).toMatchObject({ status: 'failed', steps: 4 });
  });

  test('a piece that one rank cannot write ends all', async () => {
    using folder = project(`${LONG_CHANNEL}output: { checkpointEvery: 2 }\n`);
    await succeeds(on(2, folder, 'out', '--set', 'time.end=0.1'));
    mkdirSync(folder.path('out', 'checkpoint-000004-of-2', 'part-1.bin', 'in the way'), { recursive: true });
    const { status, stderr } = await on(2, folder, 'out', '--resume').ended;
    expect([status, stderr.match(/Cannot write .*part-1.bin/g)?.length]).toEqual([1, 1]);
    expect(await succeeds(folder.run('out', '--resume'))).toMatch(/Resuming after step 2,/);
  });
});

describe.each(['Open MPI', 'MPICH'])('%s', (family) => {
  test.skipIf(!hasMpi(family))('gives the serial series', async () => {
    using folder = project(LONG_CHANNEL);
    await succeeds(folder.run('serial'));
    await succeeds(oseenOn(2, folder.argsFor('run', 'ranks'), family));
    expect(readJson(folder.path('ranks', 'summary.json')).mpi.ranks).toBe(2);
    expect(seriesDifference(folder.series('serial'), folder.series('ranks'))).toBeLessThan(1e-8);
  });

  test.skipIf(!hasMpi(family))("runs the example of the package's README on three ranks", async () => {
    const [{ code, output }] = examplesOn('packages/mpi/README.md');
    const { status, stdout } = await mpirun(3, ['--input-type=module', '--eval', code], family).ended;
    expect([status, stdout]).toEqual([0, output]);
  });

  test.skipIf(!hasMpi(family))(
    'two ranks that fail alone, while the first waits for them, give one message',
    async () => {
      using folder = project(LONG_CHANNEL);
      // As on machines that do not see the folder of the case.
      const script = `if (Number(process.env.OMPI_COMM_WORLD_RANK ?? process.env.PMI_RANK) > 0) process.argv[3] += '.gone';`;
      const args = [
        '--import',
        `data:text/javascript,${encodeURIComponent(script)}`,
        OSEEN,
        ...folder.argsFor('run', 'out'),
        '--mpi',
      ];
      const { status, stderr } = await mpirun(3, args, family).ended;
      expect(stderr.match(/Process \d of 3 failed\. Cannot read .*gone/g)).toHaveLength(1);
      expect(status).toBe(2);
    },
  );
});

import { OSEEN, seededRandom, start } from '@oseen/tools/testing';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CHANNEL, project, seriesDifference } from './cases.js';

const LONG = `${CHANNEL.replace('end: 0.5', 'end: 20').replace('0.04', '0.2')}output: { every: 50, checkpointEvery: 7 }\n`;
const snapshot = (path) =>
  readdirSync(path, { recursive: true })
    .filter((name) => name.includes('.'))
    .sort()
    .map((name) => [name, readFileSync(`${path}/${name}`, 'hex')]);

test('killed at random moments or interrupted, and resumed, a run gives the series of one that was not', async () => {
  using folder = project(LONG);
  await folder.run('whole').ended;
  const random = seededRandom(3);
  for (const signal of ['SIGKILL', 'SIGKILL', 'SIGINT', 'SIGKILL']) {
    const { child, says, ended } = folder.run('broken', '--resume');
    await says(/unknowns/);
    await setTimeout(150 * random());
    child.kill(signal);
    const { status, stderr } = await ended;
    if (signal === 'SIGINT' && status !== 0) expect([status, stderr]).toEqual([130, expect.stringMatching(/Stopped/)]);
  }
  expect((await folder.run('broken', '--resume').ended).status).toBe(0);
  expect(seriesDifference(folder.series('broken'), folder.series('whole'))).toBeLessThan(1e-7);
  const [whole, broken] = ['whole', 'broken'].map((out) => readFileSync(folder.path(out, 'fields.pvd'), 'utf8'));
  expect(broken).toBe(whole);
});

test('--resume extends the end time, and refuses a damaged or foreign checkpoint without deleting anything', async () => {
  using folder = project();
  await folder.run('whole').ended;
  await folder.run('out', '--set', 'time.end=0.2').ended;
  expect((await folder.run('out', '--resume').ended).stderr).toMatch(
    /Resuming after step 4, at t = 0\.2, with a changed time\.end/,
  );
  expect(seriesDifference(folder.series('out'), folder.series('whole'))).toBeLessThan(1e-7);

  const refuses = async (message, ...args) => {
    const before = snapshot(folder.path('out'));
    expect(await folder.run('out', '--resume', ...args).ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(snapshot(folder.path('out'))).toEqual(before);
  };
  await refuses(/checkpoint\.bin: the checkpoint belongs to another mesh/, '--set', 'mesh.refine=1');
  writeFileSync(
    folder.path('out', 'checkpoint.bin'),
    readFileSync(folder.path('out', 'checkpoint.bin')).subarray(0, 5000),
  );
  await refuses(/checkpoint\.bin: the checkpoint is damaged/);
});

test.skipIf(process.platform === 'win32')(
  'a write that finds no room is named, and leaves the last checkpoint whole',
  async () => {
    using folder = project(`${CHANNEL}output: { checkpointEvery: 2 }\n`);
    await folder.run('whole').ended;
    await folder.run('out', '--set', 'time.end=0.2').ended;
    const checkpoint = readFileSync(folder.path('out', 'checkpoint.bin'));
    // A limit on the size of files stands in for a full disk: both cut a write short and then fail it.
    const limited = [
      '-c',
      'trap "" XFSZ; ulimit -f 8; exec "$@"',
      'sh',
      process.execPath,
      OSEEN,
      ...folder.argsFor('run', 'out'),
      '--resume',
    ];
    expect(await start('sh', limited).ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Cannot write .*checkpoint\.bin: .*--resume/),
    });
    expect(readFileSync(folder.path('out', 'checkpoint.bin')).equals(checkpoint)).toBe(true);
    await folder.run('out', '--resume').ended;
    expect(seriesDifference(folder.series('out'), folder.series('whole'))).toBeLessThan(1e-7);
  },
);

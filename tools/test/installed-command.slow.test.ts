import {
  fullSize,
  hasChromium,
  launchChromium,
  readJson,
  readRows,
  repositoryPath,
  scratchFolder,
  start,
  type Manifest,
} from '@oseen/tools/testing';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { install, pack, runIn } from './installing.js';

const scratch = scratchFolder();
afterAll(() => scratch[Symbol.dispose](), 300_000);

/** A repository with the files as they are now, committed or not. */
async function snapshot(): Promise<string> {
  const repository = scratch.path('repository.git');
  await runIn(scratch.path(), 'git', 'init', '--bare', repository);
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const flags = ['--git-dir', repository, '--work-tree', '.', ...settings.flatMap((setting) => ['-c', setting])];
  await runIn(repositoryPath(''), 'git', ...flags, 'add', '--all');
  await runIn(repositoryPath(''), 'git', ...flags, 'commit', '--message', 'Snapshot');
  return `git+${pathToFileURL(repository)}`;
}

describe.each([
  {
    way: 'tarball',
    // Without koffi, which only MPI needs.
    args: async () => ['--omit=optional', (await pack(scratch.path(), '--workspace', 'apps/cli'))['@oseen/cli']],
    examples: 'node_modules/@oseen/cli/examples',
  },
  { way: 'git', args: async () => [await snapshot()], examples: 'node_modules/oseen/apps/cli/examples' },
])('the command, installed by $way', ({ way, args, examples }) => {
  const project = scratch.path(way);
  const command = join(project, 'node_modules/.bin/oseen');

  function startOseen(...words: string[]) {
    const running = start(command, words, {}, project);
    onTestFinished(() => void running.child.kill('SIGKILL'));
    return running;
  }

  beforeAll(async () => install(project, ...(await args())), 900_000);

  test('tells its version, and where its examples are', async () => {
    const { version } = readJson<Manifest>(repositoryPath('package.json'));
    expect(await runIn(project, 'npx', '--no', '--', 'oseen', '--version')).toBe(`${version}\n`);
    expect(await runIn(project, command, '--help')).toContain(examples);
    expect(existsSync(join(project, 'node_modules/koffi'))).toBe(way === 'git');
  });

  test('runs an example on two threads, and writes its report', async () => {
    await runIn(project, command, 'run', `${examples}/cavity.yaml`, '--out', 'out', '--threads', '2');
    // The published Nusselt number.
    expect(Math.abs(readRows(join(project, 'out/series.csv'))[0]['nusselt:xmin'])).toBeCloseTo(8.8252, 2);
    expect(readJson(join(project, 'out/summary.json'))).toMatchObject({ threads: 2 });
    expect(readFileSync(join(project, 'out/report.html'), 'utf8')).toContain('</html>');
  });

  test('has the meshes of the studies', () => {
    expect(readdirSync(join(project, examples, '../data'))).toEqual(
      readdirSync(repositoryPath('packages/verification/data')),
    );
  });

  // Both ways install the same bundle beside the same data, and this takes half a minute.
  if (fullSize && way === 'tarball')
    test('gets to the first check of a study that reads them', async () => {
      const study = startOseen('verify', 'ilu2-hemodynamics', '--json');
      expect(await study.says(/ (pass|FAIL)\n/)).toBe(' pass\n');
    });

  test.skipIf(!hasChromium)('serves a studio that solves an example', async () => {
    const url = await startOseen('studio', `${examples}/cavity.yaml`, '--port', '0').says(/http:\S+\//);
    await using browser = await launchChromium();
    const page = await browser.newPage();
    await page.goto(url);
    await expect
      .poll(() => page.locator('.readouts').allTextContents().then(String), { timeout: 120_000 })
      .toMatch(/8\.82/);
  });
});

import { examplesOn, repositoryPath, start } from '@oseen/tools/testing';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const pages = [
  ...readdirSync(repositoryPath('docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...readdirSync(repositoryPath('packages')).map((name) => `packages/${name}/README.md`),
];

const examples = pages.flatMap(examplesOn);

test('the guide to reactive runs has its examples', () => {
  expect(examples.filter(({ page }) => page === 'docs/reactive-runs.md')).toHaveLength(4);
});

test.each(examples)(
  'example $number of $page prints what the page says',
  async ({ page, number, language, code, output }) => {
    // Inside the checkout, so that the built packages are found by name.
    mkdirSync(repositoryPath('results/examples'), { recursive: true });
    const file = repositoryPath(`results/examples/${page.replace(/\W/g, '-')}-${number}.${language}`);
    writeFileSync(file, code);
    const loader = language === 'ts' ? ['--import', 'tsx'] : [];
    expect(await start(process.execPath, [...loader, file]).ended).toEqual({ status: 0, stdout: output, stderr: '' });
  },
);

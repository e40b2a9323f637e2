import { repositoryPath } from '@oseen/tools/testing';
import { studies } from '@oseen/verification';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path: string): string => readFileSync(repositoryPath(path), 'utf8');
const rowsOf = (text: string): string[] => text.match(/^\|.*/gm)?.slice(2) ?? [];

test('each of the twenty pitfalls names tests that exist', () => {
  const rows = rowsOf(read('docs/pitfalls.md'));
  expect(rows).toHaveLength(20);
  for (const row of rows) {
    const links = [...row.matchAll(/\[([^\]]+)\]\(\.\.\/(\S+\.test\.ts)\)/g)];
    expect(links, row).not.toEqual([]);
    for (const [, words, file] of links) {
      const titles = [...read(file).matchAll(/(?:\b(?:test|it)|\))\(\s*(['"])(.+?)\1,/g)].map((match) => match[2]);
      expect(titles, file).toContainEqual(expect.stringContaining(words));
    }
  }
});

test('the verification page has every study, and each of its eighteen papers is one', () => {
  const page = read('docs/verification.md');
  const names = studies.map(({ name }) => name);
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  const papers = rowsOf(page.split('\n## ')[1]).map((row) => row.split('`')[1]);
  expect(new Set(papers).size).toBe(18);
  expect(names).toEqual(expect.arrayContaining(papers));
});

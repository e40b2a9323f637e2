import { repositoryPath } from '@oseen/tools/testing';
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { markdownPages } from '../docs/pages.js';

const proseOf = (page: string): string => readFileSync(repositoryPath(page), 'utf8').replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them. */
const anchorsOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page: string): { path: string; anchor?: string }[] =>
  [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

test.each(markdownPages())('%s has no dead link', (page) => {
  const dead = linksOf(page).filter(({ path, anchor }) => {
    if (!existsSync(repositoryPath(path))) return true;
    return anchor !== undefined && !anchorsOf(path.endsWith('.md') ? path : `${path}/README.md`).includes(anchor);
  });
  expect(dead).toEqual([]);
});

test('the README leads to each page of the manual, and the verification page to each method', () => {
  const reached = ['README.md', 'docs/verification.md'].flatMap(linksOf).map(({ path }) => path);
  expect(markdownPages().filter((page) => page.startsWith('docs/') && !reached.includes(page))).toEqual([]);
});

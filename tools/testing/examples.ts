import { readFileSync } from 'node:fs';
import { repositoryPath } from './command.js';

export interface Example {
  readonly page: string;
  readonly number: number;
  readonly language: string;
  readonly code: string;
  readonly output: string;
}

/** An example is a block of code with a block of text after it, which is what it prints. */
export const examplesOn = (page: string): Example[] =>
  [
    ...readFileSync(repositoryPath(page), 'utf8').matchAll(
      /```(js|ts)\n([^`]*(?:`[^`]+)*?)```\n\n```text\n([^`]*)```/g,
    ),
  ].map(([, language, code, output], k) => ({ page, number: k + 1, language, code, output }));

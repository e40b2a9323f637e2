import { defaultThreads } from '@oseen/dataflow/internal';
import { useThreads } from '@oseen/kernels';
import { runStudy, studies, type Check } from '@oseen/verification';
import { readFileSync } from 'node:fs';
import { EXIT, InputError } from '../errors.js';
import { say, short, table } from '../terminal/terminal.js';

export interface VerifyOptions {
  readonly json?: boolean;
  readonly full?: boolean;
}

const verdict = ({ pass, tolerance }: Check): string => (!pass ? 'FAIL' : tolerance === null ? '' : 'pass');

/** `oseen verify`: runs one study or all, and fails if any check does. */
export async function verify(name: string | undefined, { json, full }: VerifyOptions): Promise<number> {
  const chosen = studies.filter((study) => name === undefined || study.name === name);
  if (chosen.length === 0) {
    throw new InputError(
      `There is no study "${name}". The studies are:\n${table(studies.map((study) => [`  ${study.name}`, study.title]))}`,
    );
  }
  const checks: Check[] = [];
  const team = useThreads(defaultThreads());
  for (const study of chosen) {
    say(`${study.name}: ${study.title}`);
    for await (const check of runStudy(study, full ? 'full' : 'quick', readFileSync)) {
      checks.push(check);
      if (json || process.stderr.isTTY) say(`  ${check.quantity}: ${short(check.computed)} ${verdict(check)}`);
    }
  }
  team[Symbol.dispose]();
  const rows = checks.map((check) => {
    const { study, quantity, computed, reference, tolerance } = check;
    return [study, quantity, short(computed), short(reference), tolerance ? short(tolerance, 2) : '', verdict(check)];
  });
  const header = ['study', 'quantity', 'computed', 'reference', 'tolerance', ''];
  console.log(json ? JSON.stringify(checks, undefined, 2) : table([header, ...rows]));
  const failures = checks.filter(({ pass }) => !pass).length;
  say(`${checks.length - failures} of ${checks.length} checks pass.`);
  return failures > 0 ? EXIT.failed : 0;
}

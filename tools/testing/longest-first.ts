import { BaseSequencer, type TestSpecification } from 'vitest/node';

const LONGEST = ['installed-packages.slow', 'studies.slow', 'installed-command.slow', 'mpi.slow', 'ranks.test'];
/** It takes what time is left. */
const LAST = 'long-studies.slow';

/** Without timings of an earlier run, Vitest goes by a file's size, and would end with one worker on the longest. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files);
    const named = (name: string): TestSpecification[] =>
      sorted.filter(({ moduleId }) => moduleId.includes(`/${name}.`));
    const last = named(LAST);
    return [...new Set([...LONGEST.flatMap(named), ...sorted.filter((file) => !last.includes(file)), ...last])];
  }
}

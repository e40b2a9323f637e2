import { BaseSequencer, type TestSpecification } from 'vitest/node';

const LONGEST = ['studies.slow', 'installed-packages.slow', 'installed-command.slow', 'mpi.slow', 'ranks.test'];

/** Without timings of an earlier run, Vitest goes by a file's size, and would end with one worker on the longest. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files);
    const first = LONGEST.flatMap((name) => sorted.filter(({ moduleId }) => moduleId.includes(`/${name}.`)));
    return [...new Set([...first, ...sorted])];
  }
}

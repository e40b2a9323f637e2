import { tapLinearSystem, type Replacement } from '@oseen/dataflow';
import { writeMatrixMarket, type MatrixFile } from '@oseen/io';
import { join } from 'node:path';
import { say } from '../terminal/terminal.js';
import { writeAtomically } from './files.js';

const BLOCK_SIZES = 'block sizes:';

/** The block sizes that a dumped matrix carries in a comment. */
export function blockSizesIn({ comments }: MatrixFile): number[] | undefined {
  const list = comments.find((comment) => comment.startsWith(BLOCK_SIZES))?.slice(BLOCK_SIZES.length);
  return list && /^[\d\s,]+$/.test(list) ? list.match(/\d+/g)?.map(Number) : undefined;
}

/** Writes the system of one step into a folder of results, with the run's own solution beside it. */
export class SystemDump {
  readonly extension: Replacement;
  written = false;

  constructor(
    folder: string,
    readonly step: number,
  ) {
    const [A, b, x] = ['A', 'b', 'x'].map((part) => join(folder, `system-${step}-${part}.mtx`));
    this.extension = tapLinearSystem(step, ({ matrix, rightHandSide, solution, blockSizes }) => {
      writeAtomically(A, writeMatrixMarket(matrix, { comments: [`${BLOCK_SIZES} ${blockSizes.join(' ')}`] }));
      writeAtomically(b, writeMatrixMarket([rightHandSide]));
      writeAtomically(x, writeMatrixMarket([solution]));
      this.written = true;
      say(`The system of step ${step} has ${matrix.rows} unknowns. To solve it: oseen solve ${A} ${b}`);
    });
  }
}

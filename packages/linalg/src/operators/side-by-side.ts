import { Arena, threadCount } from '@oseen/kernels';
import { followScripts, recordKernels } from '@oseen/kernels/internal';
import { checkShapes, type Operator } from '../operator.js';
import { scramble } from '../ordering/scramble.js';
import { copy } from '../vector.js';

/** Operators on consecutive slices of a vector, which threads apply at the same time. */
export interface SideBySide extends Operator, Disposable {
  /** Must follow any refresh of a part, which may have moved its arrays. */
  refresh(): void;
  /** How many parts the last product gave to the thread team as tasks of their own. */
  readonly concurrent: number;
}

/**
 * The block-diagonal operator of many borrowed parts, of which each thread of the team takes one at a time.
 *
 * Threads run nothing but kernels. So the kernel calls of each part are recorded once, and followed from then on. A
 * trial on another vector shows whether the script does all that the part does, to the last bit. If not, as with an inner
 * iteration, that part is applied as usual, after the others.
 */
export function sideBySide(parts: readonly Operator[]): SideBySide {
  using arena = new Arena();
  const total = (side: 'rows' | 'columns'): number => parts.reduce((sum, part) => sum + part[side], 0);
  const [input, output] = [arena.f64(total('columns')), arena.f64(total('rows'))];
  let [row, column] = [0, 0];
  // Threads finish together best if the small parts come last.
  const jobs = parts
    .map((part) => ({
      part,
      x: input.subarray(column, (column += part.columns)),
      y: output.subarray(row, (row += part.rows)),
    }))
    .sort((a, b) => b.y.length - a.y.length);
  const scripts = arena.own(new Arena());
  let plan: { table: Float64Array; others: typeof jobs } | undefined;

  function makePlan(): NonNullable<typeof plan> {
    const found = jobs.map(({ part, x, y }) => provenScript(scripts, part, x, y));
    const table = scripts.copy(Float64Array.from(found.flatMap((script) => script?.byteOffset ?? [])));
    return { table, others: jobs.filter((_, k) => !found[k]) };
  }

  const owner = arena.move();
  const operator: SideBySide = {
    rows: output.length,
    columns: input.length,
    get concurrent() {
      return plan?.table.length ?? 0;
    },
    apply(x, y) {
      checkShapes(operator, x, y);
      if (threadCount() > 1 && parts.length > 1) plan ??= makePlan();
      copy(x, input);
      if (plan) followScripts(plan.table.length, plan.table);
      for (const job of plan?.others ?? jobs) job.part.apply(job.x, job.y);
      copy(output, y);
    },
    refresh() {
      scripts[Symbol.dispose]();
      plan = undefined;
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  return operator;
}

function provenScript(arena: Arena, part: Operator, x: Float64Array, y: Float64Array): Float64Array | undefined {
  const load = (seed: number): void => x.forEach((_, i) => (x[i] = (seed * scramble(seed * i + seed)) / 2 ** 31));
  load(1);
  part.apply(x, y);
  const expected = y.slice();
  load(3);
  const script = recordKernels(arena, () => part.apply(x, y));
  if (!script) return undefined;
  load(1);
  followScripts(1, Float64Array.of(script.byteOffset));
  return y.every((value, i) => value === expected[i]) ? script : undefined;
}

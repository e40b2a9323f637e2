import { threadCount, Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';

const { FORM_INSTRUCTIONS, SLOT_BYTES } = loops;

/** Consecutive slots of scratch space, which get their place when the program is linked. */
export interface Register {
  readonly slots: number;
}

export interface Slot {
  readonly register: Register;
  readonly index: number;
}

/** Gives an array that may be another one at each run. It may allocate from the run's arena. */
export type ArrayProvider<Context> = (context: Context, arena: Arena) => Float64Array;

type Word = number | Slot | { readonly byteOffset: number };

export const slotOf = (register: Register, index = 0): Slot => ({ register, index });

const isSlot = (word: Word): word is Slot => typeof word === 'object' && 'register' in word;

/** A list of instructions for the form kernel. Its tables live in `arena`. */
export class Program<Context> {
  private readonly instructions: Word[][] = [];
  private readonly providers = new Map<unknown, ArrayProvider<Context>>();
  private readonly numbers: { cell: Float64Array; read: () => number }[] = [];
  private linked?: { code: Int32Array; slots: number };

  constructor(readonly arena: Arena) {}

  emit(name: (typeof FORM_INSTRUCTIONS)[number], operands: readonly Word[]): void {
    this.instructions.push([FORM_INSTRUCTIONS.indexOf(name), ...operands]);
  }

  /** The operand that stands for an array. */
  array(key: unknown, provider: ArrayProvider<Context>): number {
    this.providers.set(key, provider);
    return [...this.providers.keys()].indexOf(key);
  }

  /** The address of a number that is read anew before each run. */
  number(read: () => number): Float64Array {
    const cell = this.arena.f64(1);
    this.numbers.push({ cell, read });
    return cell;
  }

  /** Ends the program. A register takes the place of one of its size that is no longer needed, to stay in cache. */
  link(): void {
    const lastUse = new Map<Register, number>();
    this.instructions.forEach((words, k) => words.filter(isSlot).forEach(({ register }) => lastUse.set(register, k)));
    const places = new Map<Register, number>();
    const vacant: Register[] = [];
    let slots = 0;
    const placeOf = (register: Register): number => {
      let place = places.get(register);
      if (place !== undefined) return place;
      const heir = vacant.findLastIndex((other) => other.slots === register.slots);
      place = heir < 0 ? (slots += register.slots) - register.slots : placeOf(vacant.splice(heir, 1)[0]);
      places.set(register, place);
      return place;
    };
    const code = this.instructions.splice(0).flatMap((words, k) => {
      const encoded = words.map((word) => {
        if (isSlot(word)) return (placeOf(word.register) + word.index) * SLOT_BYTES;
        return typeof word === 'number' ? word : word.byteOffset;
      });
      const used = new Set(words.filter(isSlot).map(({ register }) => register));
      vacant.push(...[...used].filter((register) => lastUse.get(register) === k));
      return encoded;
    });
    this.linked = { code: this.arena.copy(Int32Array.from([...code, FORM_INSTRUCTIONS.indexOf('end')])), slots };
  }

  /** Runs over each colour's ranges of cells in turn. */
  run(colors: readonly Int32Array[], context: Context): void {
    if (!this.linked) throw new Error('A program must be linked before it runs.');
    const { code, slots } = this.linked;
    using arena = new Arena();
    for (const { cell, read } of this.numbers) cell[0] = read();
    const arrays = arena.copy(
      Int32Array.from(this.providers.values(), (provide) => provide(context, arena).byteOffset),
    );
    const mostRanges = Math.max(...colors.map(({ length }) => length / 2));
    const mostTasks = threadCount() === 1 ? 1 : Math.min(mostRanges, 8 * threadCount());
    const scratch = arena.uninitialized((mostTasks * slots * SLOT_BYTES) / 8);
    for (const ranges of colors) {
      const count = ranges.length / 2;
      loops.runForm(Math.min(mostTasks, count), code, arrays, count, ranges, scratch, slots);
    }
  }
}

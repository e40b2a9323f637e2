import type { Host } from '@oseen/dataflow';

/** One computed figure beside what it should be. */
export interface Check {
  readonly study: string;
  readonly quantity: string;
  readonly computed: number;
  readonly reference: number;
  /** The largest absolute difference that passes; 0 where the reference is a bound, and null where nothing is judged. */
  readonly tolerance: number | null;
  readonly pass: boolean;
  /** Where the reference comes from. */
  readonly source: string;
}

/** A check, as a study yields it. */
export type Finding = Omit<Check, 'study'>;

/** `quick` takes seconds; `full` is the size of the publication. */
export type StudySize = 'quick' | 'full';

/** Computations that reproduce a publication or an exact solution. */
export interface Study {
  readonly name: string;
  readonly title: string;
  /** Yields each finding as soon as it is computed. `host` reads the meshes that come with this package. */
  run(size: StudySize, host: Host): AsyncIterable<Finding> | Iterable<Finding>;
}

/** The judgements that a study makes against one source. NaN passes none of them. */
export interface Judge {
  /** Within a share of the reference. */
  near(quantity: string, computed: number, reference: number, relativeTolerance: number): Finding;
  atMost(quantity: string, computed: number, bound: number): Finding;
  atLeast(quantity: string, computed: number, bound: number): Finding;
  /** Shown beside the reference, with no claim that the two agree. */
  reported(quantity: string, computed: number, reference: number): Finding;
}

export function against(source: string): Judge {
  const finding = (
    quantity: string,
    computed: number,
    reference: number,
    tolerance: number | null,
    pass: boolean,
  ): Finding => ({
    quantity,
    computed,
    reference,
    tolerance,
    pass,
    source,
  });
  return {
    near(quantity, computed, reference, relativeTolerance) {
      const tolerance = relativeTolerance * Math.abs(reference);
      return finding(quantity, computed, reference, tolerance, Math.abs(computed - reference) <= tolerance);
    },
    atMost: (quantity, computed, bound) => finding(`${quantity} (at most)`, computed, bound, 0, computed <= bound),
    atLeast: (quantity, computed, bound) => finding(`${quantity} (at least)`, computed, bound, 0, computed >= bound),
    reported: (quantity, computed, reference) =>
      finding(`${quantity} (reported only)`, computed, reference, null, !Number.isNaN(computed)),
  };
}

/** `read` gives the bytes of a file of this package, as `readFileSync` does. */
export async function* runStudy(study: Study, size: StudySize, read: (file: URL) => Uint8Array): AsyncIterable<Check> {
  const host: Host = { read: (name) => read(new URL(`../data/${name}`, import.meta.url)) };
  for await (const finding of study.run(size, host)) yield { study: study.name, ...finding };
}

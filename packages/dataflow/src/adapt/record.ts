import type { Mesh } from '@oseen/geometry';
import crc32 from 'crc-32';
import { shown } from '@oseen/geometry/internal';
import type { Adapt } from '../case/schema/adapt.js';
import type { Notice } from '../graph/stage.js';
import type { AdaptOutcome } from './adapt.js';
import type { Grid } from './estimator.js';
import { IN_SMALLEST_CELLS } from './plan.js';

/** One steady solve, or one cycle, with the estimate of its error. */
export interface LevelRecord {
  readonly time: number;
  readonly cells: number;
  readonly unknowns: number;
  /** Over its scale, as are its parts. */
  readonly estimate: number;
  readonly parts: Readonly<Record<string, number>>;
  readonly scale: number;
  /** Of a goal: the estimate of its exact value less the computed one, in its own unit. */
  readonly correction?: number;
  /** Those of the level's last step. */
  readonly quantities: Readonly<Record<string, number>>;
  readonly outcome: AdaptOutcome;
}

/** How far a run has adapted, as plain data that a checkpoint holds. */
export interface Adapted {
  readonly estimator: string;
  /** The fingerprint of the case's own mesh. */
  readonly origin: number;
  readonly grid: Grid;
  readonly unknowns: number;
  /** The grid of the next step, if that is a finer one. */
  readonly next?: Grid;
  readonly levels: readonly LevelRecord[];
}

export function fingerprint({ points, cells, curved, boundaries, regions }: Mesh): number {
  const tags = [...boundaries, ...regions];
  const arrays = [
    points,
    cells,
    curved?.midpoints ?? [],
    ...tags.map((tag) => ('facets' in tag ? tag.facets : tag.cells)),
  ];
  return arrays.reduce<number>(
    (sum, array) => crc32.buf(new Uint8Array(Float64Array.from(array).buffer), sum),
    crc32.str(JSON.stringify(tags.map(({ id, name }) => [id, name]))),
  );
}

const percent = (share: number): string => `${shown(100 * share)}%`;
const counted = (unknowns: number): string => `${unknowns.toLocaleString('en')} unknowns`;

export const levelNotice = (number: number, { unknowns, estimate }: LevelRecord): Notice => ({
  level: 'info',
  message: `Level ${number}: ${counted(unknowns)}, estimated error ${percent(estimate)}.`,
});

/** What a run that ends with this level has to say. */
export function verdict(
  { outcome, estimate, unknowns, parts }: LevelRecord,
  { tolerance, maxUnknowns }: Adapt,
): Notice {
  if (outcome === 'met') return { level: 'info', message: `The tolerance of ${percent(tolerance ?? 0)} is met.` };
  const [cause, remedy] = {
    limit: [`A finer mesh would have more than the ${counted(maxUnknowns)} allowed`, 'Raise adapt.maxUnknowns'],
    stalled: ['Nothing is left to refine', 'Lower adapt.minSize, or try another estimator'],
    refining: ['The run ended before its mesh had settled', 'Run more cycles'],
  }[outcome];
  const singular =
    parts[IN_SMALLEST_CELLS] > (tolerance ?? Infinity) &&
    'Cells of adapt.minSize alone exceed the tolerance, as at a jump in the boundary data: smooth that, or set adapt.goal';
  const result = `the estimated error is ${percent(estimate)} with ${counted(unknowns)}`;
  return tolerance === undefined
    ? { level: 'info', message: `${cause}, and ${result}.` }
    : {
        level: 'warning',
        message: `The tolerance of ${percent(tolerance)} was not met: ${result}. ${cause}, so the last result is kept. ${singular || remedy}.`,
      };
}

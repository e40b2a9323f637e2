import { readJson, readRows, repositoryPath } from './command.js';
import { hasShared, sharedPath } from './shared-folder.js';

export interface Recorded {
  readonly inletPressure: number;
  readonly outletFlows: readonly number[];
}

export interface Yardstick {
  readonly name: string;
  readonly mesh: string;
  /** The arguments of `oseen run` that give its case. */
  readonly args: readonly string[];
  /** The factor on the inflow. */
  readonly scale: number;
  /** FEniCSx's results, solved to rounding. */
  readonly reference: string;
}

/** The largest error in pressure and in flow, relative to the peak, with which a run counts. */
export const ACCURACY = 1e-4;

const own = (file: string): string => repositoryPath(`tools/bench/yardstick/${file}`);

const tree = (name: string, mesh: string): Yardstick => ({
  name,
  mesh,
  args: [own('tree-63k.yaml'), '--set', `mesh.file=${JSON.stringify(mesh)}`],
  scale: 1,
  reference: own(`${name}.json`),
});

const patient = (extension: string): string => sharedPath(`peers/coronary.${extension}`);

export const TREE_10K = tree('tree-10k', repositoryPath('apps/cli/examples/tree-10k.msh'));
export const TREE_63K = tree('tree-63k', repositoryPath('packages/verification/data/tree-63k.msh'));
/** The patient's tree, where it is at hand: its licence keeps it out of the project. */
export const PATIENTS: readonly Yardstick[] = hasShared
  ? [{ name: 'coronary', mesh: patient('msh'), args: [patient('yaml')], scale: 0.25, reference: patient('json') }]
  : [];

export function recordedIn(seriesPath: string): Recorded[] {
  return readRows(seriesPath).map((row) => ({
    inletPressure: row['pressure:inlet'],
    outletFlows: Object.keys(row).flatMap((name) => (name.startsWith('flow:outlet') ? row[name] : [])),
  }));
}

/** The largest errors over the cycle, relative to the peak inlet pressure and the largest peak outlet flow. */
export function errorsOf({ reference }: Yardstick, steps: readonly Recorded[]): { pressure: number; flow: number } {
  const exact = readJson<{ steps: Recorded[] }>(reference).steps;
  const error = (select: (step: Recorded) => number | readonly number[]): number => {
    const [ours, theirs] = [steps.flatMap(select), exact.flatMap(select)];
    return Math.max(...theirs.map((value, k) => Math.abs(ours[k] - value))) / Math.max(...theirs.map(Math.abs));
  };
  return { pressure: error((step) => step.inletPressure), flow: error((step) => step.outletFlows) };
}

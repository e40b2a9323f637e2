import { FormatError, readRcrt, type RcrOutlet } from '@oseen/io';
import type { KeyPath } from '../case/case-error.js';
import { suggest } from '../case/suggest.js';
import type { CaseDraft } from './draft.js';
import type { ConditionInput } from './solver-conditions.js';

const isSteady = ({ pressures }: RcrOutlet): boolean => pressures.every((pressure) => pressure === pressures[0]);

/** By the trapezoidal rule. */
function meanPressure(outlet: RcrOutlet): number {
  const { times, pressures } = outlet;
  const span = times[times.length - 1] - times[0];
  if (isSteady(outlet) || !(span > 0)) return pressures[0] ?? 0;
  return times.slice(1).reduce((sum, t, k) => sum + ((t - times[k]) * (pressures[k] + pressures[k + 1])) / 2, 0) / span;
}

/** Gives the outlets of a draft the Windkessel values of SimVascular's rcrt.dat: by their names, or else in order. */
export function importRcrt(draft: CaseDraft, bytes: Uint8Array, file: string): CaseDraft {
  const outlets = readRcrt(bytes, file);
  const boundaries = new Map<string, ConditionInput>(Object.entries(draft.input.boundaries));
  const open = [...boundaries].flatMap(([name, { type }]) =>
    ['outflow', 'resistance', 'rcr'].includes(type) ? name : [],
  );
  if (outlets.some(({ name }) => !name) && outlets.length !== open.length) {
    const problem = `it has ${outlets.length} outlets, and the mesh seems to have ${open.length} (${open.join(', ')})`;
    throw new FormatError(file, undefined, problem, "Put each outlet's name on the line before its first resistance");
  }
  const remarks: [KeyPath, string][] = [];
  const omissions: string[] = [];
  const filled = new Set<string>();
  outlets.forEach((outlet, k) => {
    const { name = open[k], proximal, capacitance, distal } = outlet;
    if (!boundaries.has(name) || filled.has(name)) {
      const problem = filled.has(name) ? `it has "${name}" twice` : `the mesh has no boundary "${name}"`;
      throw new FormatError(
        file,
        undefined,
        problem,
        suggest(name, [...boundaries.keys()], 'Its boundaries are').replace(/\.$/, ''),
      );
    }
    filled.add(name);
    boundaries.set(name, { type: 'rcr', proximal, capacitance, distal, distalPressure: meanPressure(outlet) });
    const isSure = outlet.name || outlets.length === 1;
    remarks.push([
      ['boundaries', name],
      isSure ? `From ${file}.` : `Guess: outlet ${k + 1} of ${file}, which has no names. Check the order.`,
    ]);
    if (!isSteady(outlet)) omissions.push(`The changing distal pressure of ${name}. Its mean is used`);
  });
  const isTuned = [...boundaries.values()].some((own) => own.type === 'rcr' && own.proximal === undefined);
  return {
    ...draft,
    input: {
      ...draft.input,
      boundaries: Object.fromEntries(boundaries),
      tuning: isTuned ? draft.input.tuning : undefined,
    },
    preface: [...draft.preface, `The values of ${file} are taken to be in the case's units.`],
    remarks: [...draft.remarks, ...remarks],
    omissions: [...draft.omissions, ...omissions],
  };
}

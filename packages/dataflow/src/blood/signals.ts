import { shown } from '@oseen/geometry/internal';
import { periodicWaveform, type Signal, type Waveform } from '@oseen/hemodynamics';
import { readWaveform } from '@oseen/io';
import { CaseError, type KeyPath } from '../case/case-error.js';
import type { Formula } from '../case/formula.js';
import type { WaveformFile } from '../case/schema/signal.js';
import { UnitError, unitSize, type Dimension } from '../case/units.js';
import { stage, type StageContext } from '../graph/stage.js';
import { finiteFormula } from '../stages/finite-formula.js';
import { readFile } from '../stages/host.js';
import { blaming } from './blaming.js';

/** The keys of a boundary that may name a waveform file. */
const DIMENSIONS = {
  flow: 'flow',
  meanVelocity: 'velocity',
  pressure: 'pressure',
  distalPressure: 'pressure',
  myocardialPressure: 'pressure',
} as const;

export type SignalKey = keyof typeof DIMENSIONS;
type Signals = Partial<Record<SignalKey, Formula | WaveformFile>>;

/** Spreadsheets and scanners write units in any case. */
const respelled = (unit: string): string =>
  unit
    .toLowerCase()
    .replace('hg', 'Hg')
    .replace('pa', 'Pa')
    .replace(/^millisec.*|^msec$/, 'ms')
    .replace(/^seconds?$/, 's');

/** What the numbers of a column are multiplied by, for the unit that the case gives or else that of the header. */
function sizeOf(context: StageContext, path: KeyPath, dimension: Dimension, given?: string, header?: string): number {
  const system = context.read(({ units }) => units);
  const key = path.at(-1);
  if (system === 'none') {
    if (header && header !== 's')
      context.notify({
        level: 'warning',
        message: `${path.join('.')}: The file is in ${header}, but the case has no "units" to convert to.`,
      });
    return 1;
  }
  let own: number | undefined;
  try {
    own = header === undefined ? undefined : unitSize(respelled(header), dimension, system);
  } catch (error) {
    if (!(error instanceof UnitError)) throw error;
    if (!given)
      throw CaseError.at(path, `The file's header gives "${header}" as the unit. ${error.message} Set "${key}".`);
  }
  const size = given ? unitSize(given, dimension, system) : (own ?? 1);
  if (own !== undefined && Math.abs(own / size - 1) > 1e-9)
    context.notify({
      level: 'warning',
      message: `${path.join('.')}: ${given} was used, but the file's header says ${header}.`,
    });
  return size;
}

function load(context: StageContext, source: WaveformFile, path: KeyPath, dimension: Dimension): Waveform {
  const { file, unit, timeUnit, mean, period, interpolation } = source;
  const say = (message: string): void => context.notify({ level: 'info', message });
  const table = readWaveform(readFile(context, file, [...path, 'file']), file, { ...source, onNotice: say });
  const tick = sizeOf(context, [...path, 'timeUnit'], 'time', timeUnit, table.timeUnit);
  const size = sizeOf(context, [...path, 'unit'], dimension, unit, mean === undefined ? table.unit : undefined);
  if (!unit && mean === undefined) say(`${file}: Its values were taken to be in ${table.unit ?? "the case's units"}.`);

  const times = table.times.map((time) => tick * time);
  const reversed =
    dimension !== 'pressure' && /\.flow$/i.test(file) && mean === undefined && periodicWaveform(table).mean < 0;
  const { sign = reversed ? -1 : 1, modes = table.modes } = source;
  if (reversed && !source.sign)
    say(
      `${file}: Its mean is negative, which SimVascular uses for inflow, so the sign was changed. Set "sign: 1" to keep it.`,
    );
  const values = table.values.map((value) => sign * size * value);
  const onNotice = (message: string): void => say(`${file}: ${message}`);
  return blaming(path, () => periodicWaveform({ times, values }, { interpolation, modes, mean, period, onNotice }));
}

/** The waveforms that the boundaries take from files, by the dotted paths of their keys. */
const waveformsStage = stage<ReadonlyMap<string, Waveform>>('waveforms', (context) => {
  const sources = context.read(({ boundaries }) =>
    Object.entries(boundaries as Record<string, Signals>).flatMap(([key, condition]) =>
      (Object.keys(DIMENSIONS) as SignalKey[]).flatMap((field) => {
        const source = condition[field];
        return typeof source === 'object' ? [{ key, field, source }] : [];
      }),
    ),
  );
  return new Map(
    sources.map(({ key, field, source }) => {
      const path = ['boundaries', key, field];
      const waveform = load(context, source, path, DIMENSIONS[field]);
      if (context.read(({ time }) => time !== undefined)) return [path.join('.'), waveform];
      context.notify({ level: 'info', message: `${source.file}: The flow is steady, so the waveform's mean is used.` });
      return [path.join('.'), { ...waveform, at: () => waveform.mean }];
    }),
  );
});

/** A key of a boundary as a function of time, with its period if it comes from a file. */
export function signalOf({ read, use }: StageContext, key: string, field: SignalKey): { at: Signal; period?: number } {
  const path = ['boundaries', key, field];
  const value = read(({ boundaries }) => (boundaries[key] as Signals)[field]) ?? 0;
  if (typeof value === 'object') return use(waveformsStage).get(path.join('.')) as Waveform;
  const formula = finiteFormula(value, path);
  return { at: (time) => formula([], time) };
}

/** How far, as a share, periods may differ through the rounding of times in a file. */
const ROUNDING = 1e-3;

/** The length of a cycle: `time.period`, or else the longest period of the waveform files. */
export const periodStage = stage<number | undefined>('period', ({ read, use, notify }) => {
  if (read(({ time }) => !time)) return undefined;
  const waveforms = [...use(waveformsStage)];
  const longest = waveforms.length > 0 ? Math.max(...waveforms.map(([, { period }]) => period)) : undefined;
  const period = read(({ time }) => time?.period) ?? (longest && Number(longest.toPrecision(14)));
  for (const [path, { period: own }] of waveforms) {
    const beats = (period ?? own) / own;
    if (Math.abs(beats - Math.round(beats)) <= ROUNDING * beats) continue;
    const message = `${path} repeats after ${shown(own)} and a cycle lasts ${shown(own * beats)}, so no two cycles are alike. Give the waveform a "period".`;
    notify({ level: 'warning', message });
  }
  return period;
});

import { shown } from '@oseen/geometry/internal';
import { reynoldsNumber, waveformOf, womersleyNumber, type Fluid } from '@oseen/hemodynamics';
import { unitSize, type Dimension, type UnitSystem } from '../case/units.js';
import { stage } from '../graph/stage.js';
import { meshStage } from '../stages/mesh/mesh.js';
import { scheduleStage } from '../stages/solving/schedule.js';
import { endOf } from '../case/schema/time.js';
import { totalResistance } from './circuits.js';
import { inletsStage } from './inlets.js';
import { outletsStage } from './outlets.js';
import { shownIn } from './quantities.js';
import { periodStage } from './signals.js';
import { supplyStage } from './supply.js';

type Measure = (value: number, unit: string, dimension: Dimension) => number;

const within = (value: number, low: number, high: number): boolean => value >= low && value <= high;

/** Only a fluid like blood says enough about its setting for sizes and speeds to be judged. */
function judgeFluid(
  { density, viscosity }: Fluid,
  units: UnitSystem,
  measure: Measure,
): { isBlood: boolean; doubt?: string } {
  const [rho, mu] = [measure(density, 'kg/m^3', 'density'), measure(viscosity, 'mPa s', 'viscosity')];
  const is = `The fluid has ${shown(rho)} kg/m^3 and ${shown(mu)} mPa s, and blood has about 1060 and 3.5.`;
  const bloodInCgs = units !== 'cgs' && within(density, 1.02, 1.1) && within(viscosity, 0.025, 0.06);
  const odd = bloodInCgs || rho > 25_000 || rho < 0.01 || (within(rho, 1040, 1070) && !within(mu, 0.8, 30));
  return {
    isBlood: within(rho, 950, 1150) && within(mu, 2, 10),
    doubt: odd ? `${is} Check "units", or give each its unit.` : undefined,
  };
}

/** The figures of an inlet, in mm and m/s. */
interface Figures {
  readonly diameter: number;
  readonly speed: number;
  readonly reynolds: number;
}

function doubtAbout({ diameter, speed, reynolds }: Figures, isBlood: boolean): string | undefined {
  if (isBlood && !within(diameter, 0.02, 60))
    return `is ${shown(diameter)} mm wide, unlike any artery. Check mesh.unit`;
  const check = 'Check the unit of the inflow, and mesh.unit';
  if (isBlood && (speed > 6 || (diameter > 1 && speed > 0 && speed < 1e-4)))
    return `has a mean velocity of up to ${shown(speed)} m/s, and arteries have 0.1 to 2. ${check}`;
  return reynolds > 1e5
    ? `has a Reynolds number of up to ${shown(reynolds)}, which no mesh here can resolve. ${check}`
    : undefined;
}

/** Says what each inlet carries, and warns of figures that suggest a wrong unit or sign. */
export const plausibilityStage = stage('inlet figures', ({ read, use, notify }) => {
  const { units, fluid, steady } = read(({ units, fluid, time }) => ({ units, fluid, steady: !time }));
  const [{ dimension }, period, inlets] = [use(meshStage), use(periodStage), use(inletsStage)];
  const span = period ?? (steady ? undefined : endOf(use(scheduleStage)));
  const measure: Measure = (value, unit, kind) => (units === 'none' ? NaN : value / unitSize(unit, kind, units));
  const warn = (message: string): void => void (units !== 'none' && notify({ level: 'warning', message }));
  const { isBlood, doubt } = judgeFluid(fluid, units, measure);
  if (doubt && fluid.rheology?.model !== 'power-law') warn(doubt);
  if (isBlood && period && !within(period, 0.05, 30))
    warn(`A cycle lasts ${shown(period)} s, unlike any heartbeat. Check the unit of time.`);

  const outlets = Object.values(use(outletsStage).circuits);
  for (const { name, area, flow } of inlets) {
    let range: { mean: number; min: number; max: number };
    try {
      range = waveformOf(span ? flow : () => flow(0), span ?? 1);
    } catch {
      // A formula that fails later stops the run when it gets there.
      continue;
    }
    const { mean } = range;
    const peak = Math.max(range.max, -range.min);
    const section = { ...fluid, area, dimension };
    const reynolds = (Q: number): number => shown(reynoldsNumber({ ...section, flow: Q }));
    const amount = dimension === 3 ? shownIn('mL/s', 'flow', units, Math.abs(mean)) : shown(Math.abs(mean));
    const net =
      Math.abs(mean) > 1e-3 * peak ? `mean flow ${amount} ${mean > 0 ? 'inwards' : 'outwards'}` : 'no mean flow';
    const peaks = reynolds(peak) > reynolds(mean) ? ` (${reynolds(peak)} at the peak)` : '';
    const pulse = period ? `, Womersley number ${shown(womersleyNumber({ ...section, period }))}` : '';
    notify({
      level: 'info',
      message: `${name}: ${net}, Reynolds number ${reynolds(net.startsWith('no') ? 0 : mean)}${peaks}${pulse}.`,
    });

    const diameter = measure(dimension === 3 ? Math.sqrt((4 * area) / Math.PI) : area, 'mm', 'length');
    const problem = doubtAbout(
      { diameter, speed: measure(peak / area, 'm/s', 'velocity'), reynolds: reynolds(peak) },
      isBlood,
    );
    if (problem) warn(`${name} ${problem}.`);
    // Beside other inlets, one that drains is a way to prescribe a branch's flow.
    if (inlets.length === 1 && mean < -1e-3 * peak && (period || range.max <= 0))
      warn(
        `On average, fluid leaves by ${name}. Inflow is positive here; for a file with the other convention, set "sign: -1".`,
      );
  }

  if (
    !isBlood ||
    !(period || steady) ||
    outlets.length === 0 ||
    outlets.some((outlet) => totalResistance(outlet) === 0)
  )
    return;
  const conductance = outlets.reduce((sum, outlet) => sum + 1 / totalResistance(outlet), 0);
  const drop = measure(Math.abs(use(supplyStage).mean) / conductance, 'mmHg', 'pressure');
  if (drop > 500 || (drop > 0 && drop < 0.2))
    warn(
      `The mean flow needs ${shown(drop)} mmHg to pass the outlets, and arteries have about 90. Check the units of their values.`,
    );
});

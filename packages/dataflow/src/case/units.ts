import { suggest } from './suggest.js';

export const UNIT_SYSTEMS = ['cgs', 'si', 'mm-g-s', 'none'] as const;
/** The value of a case's `units`. */
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

/** Powers of length, mass, time and temperature. */
type Powers = readonly [number, number, number, number];

/** Each kind of quantity, with a unit that it is often given in. */
export const DIMENSIONS = {
  length: 'mm',
  time: 's',
  velocity: 'cm/s',
  acceleration: 'm/s^2',
  flow: 'mL/min',
  density: 'kg/m^3',
  viscosity: 'mPa s',
  diffusivity: 'm^2/s',
  pressure: 'mmHg',
  resistance: 'mmHg s/mL',
  capacitance: 'mL/mmHg',
  force: 'N',
  'force per volume': 'N/m^3',
  'darcy drag': 'Pa s/m^2',
  rate: '1/s',
  temperature: 'K',
  'thermal expansion': '1/K',
  'heating rate': 'K/s',
  'temperature flux': 'K m/s',
} as const;
/** A kind of quantity, such as `pressure`. */
export type Dimension = keyof typeof DIMENSIONS;

interface Unit {
  /** In SI. */
  readonly size: number;
  readonly powers: Powers;
}

const family = (powers: Powers, sizes: Record<string, number>): [string, Unit][] =>
  Object.entries(sizes).map(([name, size]) => [name, { size, powers }]);

const UNITS = new Map([
  ...family([1, 0, 0, 0], { m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6 }),
  ...family([3, 0, 0, 0], { L: 1e-3, l: 1e-3, mL: 1e-6, ml: 1e-6, cc: 1e-6, uL: 1e-9, ul: 1e-9 }),
  ...family([0, 1, 0, 0], { kg: 1, g: 1e-3, mg: 1e-6 }),
  ...family([0, 0, 1, 0], { s: 1, sec: 1, ms: 1e-3, min: 60, h: 3600 }),
  ...family([0, 0, 0, 1], { K: 1 }),
  ...family([1, 1, -2, 0], { N: 1, dyn: 1e-5, dyne: 1e-5, dynes: 1e-5 }),
  ...family([-1, 1, -2, 0], { Pa: 1, mPa: 1e-3, kPa: 1e3, MPa: 1e6, bar: 1e5, Ba: 0.1 }),
  ...family([-1, 1, -2, 0], { mmHg: 133.322387415, cmH2O: 98.0665 }),
  ...family([-1, 1, -1, 0], { P: 0.1, cP: 1e-3 }),
  ...family([2, 0, -1, 0], { St: 1e-4, cSt: 1e-6 }),
]);

/** The units of length and mass, in SI. All systems count in seconds and kelvins. */
const BASES = { cgs: [1e-2, 1e-3], si: [1, 1], 'mm-g-s': [1e-3, 1e-3] } as const;

/** A unit that is unknown or does not fit. */
export class UnitError extends RangeError {}

/** Reads products and quotients such as `dyn s/cm^5`. Factors that follow a slash all divide. */
function parseUnit(text: string): Unit {
  const plain = text.normalize('NFKC').replaceAll('μ', 'u').replaceAll('−', '-').replaceAll('mm Hg', 'mmHg');
  const tokens = plain.match(/cmH2O|[A-Za-z]+|(?:\^|\*\*)?-?\d+|[^\s*.·⋅]/g) ?? [];
  let at = 0;
  const product = (): Unit => {
    let [size, powers, sign] = [1, [0, 0, 0, 0], 1];
    while (at < tokens.length) {
      const token = tokens[at++];
      if (token === ')') break;
      if (token === '/') sign = -1;
      if (token === '/' || token === '1') continue;
      const factor = token === '(' ? product() : UNITS.get(token);
      if (!factor)
        throw new UnitError(`"${token}" is not a unit. ${suggest(token, [...UNITS.keys()], 'The units are')}`);
      const exponent = sign * (/\d$/.test(tokens[at] ?? '') ? Number(tokens[at++].replace(/^[*^]+/, '')) : 1);
      size *= factor.size ** exponent;
      powers = powers.map((power, k) => power + exponent * factor.powers[k]);
    }
    return { size, powers: powers as unknown as Powers };
  };
  return product();
}

/** What one `unit` is in a system's own unit. */
export function unitSize(unit: string, dimension: Dimension, system: UnitSystem): number {
  const { size, powers } = parseUnit(unit);
  if (powers.join() !== parseUnit(DIMENSIONS[dimension]).powers.join()) {
    throw new UnitError(`"${unit}" is not a unit of ${dimension}, such as ${DIMENSIONS[dimension]}.`);
  }
  if (system === 'none') {
    throw new UnitError(
      `"${unit}" cannot be converted, since the case has no units. Set "units" to cgs, si or mm-g-s.`,
    );
  }
  const [length, mass] = BASES[system];
  return Number((size / (length ** powers[0] * mass ** powers[1])).toPrecision(15));
}

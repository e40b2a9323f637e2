/** One row of Tables II to IV in Olshanskii (2012), under the headings that are printed there. */
export interface PublishedRow {
  readonly psi2: number;
  readonly w2: number;
  readonly maxU1: number;
  readonly maxU1At: number;
  readonly maxU3: number;
  readonly maxU3At: number;
  readonly stratification: number;
  /** The two Nusselt columns are exchanged: this one holds the wall's three-point flux. */
  readonly nusseltMiddle: number;
  /** And this one the flux through the middle plane. */
  readonly nusseltWall: number;
  readonly vorticityDefect: number;
  readonly helicalDefect: number;
}

export interface PublishedCase {
  readonly rayleigh: number;
  readonly label: string;
  /** The share by which a judged figure may differ from the row for h = 1/64. */
  readonly tolerance: number;
  /** Table I, for h = 1/32. */
  readonly steps: number;
  /** Table V, which names no grid. */
  readonly maxHelicalDensity: number;
  readonly normalizedHelicalDensity: number;
  /** Nu(0) of Tric, Labrosse and Betrouni (2000). */
  readonly spectralNusselt: number;
  readonly rows: Readonly<Record<32 | 64, PublishedRow>>;
}

// prettier-ignore
const row = ([
  psi2, w2, maxU1, maxU1At, maxU3, maxU3At, stratification, nusseltMiddle, nusseltWall, vorticityDefect, helicalDefect,
]: readonly number[]): PublishedRow => ({
  psi2, w2, maxU1, maxU1At, maxU3, maxU3At, stratification, nusseltMiddle, nusseltWall, vorticityDefect, helicalDefect,
});

export const PUBLISHED: readonly PublishedCase[] = [
  {
    rayleigh: 1e4,
    label: 'Ra 1e4',
    tolerance: 0.01,
    steps: 89,
    maxHelicalDensity: 0.0524,
    normalizedHelicalDensity: 0.183,
    spectralNusselt: 2.054,
    rows: {
      32: row([0.05403, 1.1, 0.1971, 0.825, 0.2204, 0.117, 0.8586, 2.085, 2.03, 0.056, 8.01e-3]),
      64: row([0.05462, 1.0935, 0.1979, 0.826, 0.2211, 0.116, 0.8615, 2.063, 2.048, 0.0163, 2.29e-3]),
    },
  },
  {
    rayleigh: 1e5,
    label: 'Ra 1e5',
    tolerance: 0.01,
    steps: 284,
    maxHelicalDensity: 0.068,
    normalizedHelicalDensity: 0.192,
    spectralNusselt: 4.337,
    rows: {
      32: row([0.03299, 0.1414, 0.1395, 0.851, 0.2425, 0.0664, 1.138, 4.48, 4.206, 0.2412, 2.14e-2]),
      64: row([0.03367, 0.234, 0.1409, 0.853, 0.2448, 0.0646, 1.092, 4.369, 4.306, 0.0688, 4.89e-3]),
    },
  },
  {
    rayleigh: 1e6,
    label: 'Ra 1e6',
    tolerance: 0.02,
    steps: 998,
    maxHelicalDensity: 0.126,
    normalizedHelicalDensity: 0.238,
    spectralNusselt: 8.64,
    rows: {
      32: row([0.01876, 0.0909, 0.0639, 0.654, 0.2674, 0.0399, 1.358, 9.032, 7.622, 1.1455, 8.9e-2]),
      64: row([0.01994, 0.1446, 0.0765, 0.842, 0.2566, 0.0373, 0.969, 8.813, 8.454, 0.3173, 1.97e-2]),
    },
  },
];

import { complex, minus, modulus, plus, polar, scaled, times, type Complex } from '../waveforms/complex.js';

export type Order = -0.5 | 0 | 0.5 | 1;

/** Gamma(order + 1) */
const FACTORIALS = { '-0.5': Math.sqrt(Math.PI), 0: 1, 0.5: Math.sqrt(Math.PI) / 2, 1: 1 };

/** Here the power series has lost three digits to cancellation, and the asymptotic one has reached full precision. */
const ASYMPTOTIC_FROM = 25;

function series(first: Complex, ratio: (m: number) => Complex): Complex {
  let [sum, term] = [first, first];
  for (let m = 1; modulus(term) > Number.EPSILON * modulus(sum); m++) {
    term = times(term, ratio(m));
    sum = plus(sum, term);
  }
  return sum;
}

/**
 * (E(z) - 1) exp(-damping) at z = x sqrt(i), where E(z) = Gamma(order + 1) (2 / z)^order I_order(z). E is I_0(z),
 * 2 I_1(z) / z, cosh z or sinh(z) / z. Taking out the 1 keeps small x accurate, and damping keeps large x finite.
 * Abramowitz and Stegun, Handbook of Mathematical Functions, 9.6.10 and 9.7.1.
 */
export function besselExcess(order: Order, x: number, damping: number): Complex {
  if (x < ASYMPTOTIC_FROM) {
    const ratio = (m: number): Complex => complex(0, (x * x) / (4 * (m + 1) * (m + 1 + order)));
    return scaled(Math.exp(-damping), series(ratio(0), ratio));
  }
  const part = x * Math.SQRT1_2;
  const size = (FACTORIALS[order] * (2 / x) ** order * Math.exp(part - damping)) / Math.sqrt(2 * Math.PI * x);
  const leading = polar(size, part - ((order + 0.5) * Math.PI) / 4);
  const sum = series(complex(1), (m) => polar(((2 * m - 1) ** 2 - 4 * order ** 2) / (8 * m * x), -Math.PI / 4));
  return minus(times(leading, sum), complex(Math.exp(-damping)));
}

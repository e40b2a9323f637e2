/** A complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });

export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle));

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);

export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);

export const scaled = (factor: number, a: Complex): Complex => complex(factor * a.re, factor * a.im);

export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export const over = (a: Complex, b: Complex): Complex =>
  scaled(1 / (b.re * b.re + b.im * b.im), times(a, complex(b.re, -b.im)));

export const modulus = (a: Complex): number => Math.hypot(a.re, a.im);

export const total = (terms: readonly Complex[]): Complex => terms.reduce(plus, complex(0));

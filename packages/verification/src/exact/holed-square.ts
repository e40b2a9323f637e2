import { denseLu } from '@oseen/linalg';

export interface Hole {
  readonly center: readonly [number, number];
  readonly radius: number;
  readonly value: number;
}

type Complex = readonly [re: number, im: number];
/** A value and its gradient. */
type Jet = [number, number, number];

const [MULTIPOLES, HIGHEST_DEGREE] = [4, 19];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** Visits the real and imaginary parts of w^n for n from 1, where `slope` is dw/dz. */
function powers(w: Complex, slope: Complex, count: number, visit: (...jet: Jet) => void): void {
  for (let n = 1, before: Complex = [1, 0]; n <= count; n++) {
    const [[re, im], [dre, dim]] = [times(before, w), times(before, slope)];
    visit(re, n * dre, -n * dim);
    visit(im, n * dim, n * dre);
    before = [re, im];
  }
}

/**
 * The harmonic function on (0, side)^2 that is zero on the sides and has given values on some circles, with its gradient,
 * from no mesh. A logarithm and multipoles for each circle, with their mirror images in the sides and corners, and
 * harmonic polynomials, are fitted to points of the boundary by least squares.
 */
export function holedSquare(side: number, holes: readonly Hole[]): (point: readonly number[]) => Jet {
  const size = holes.length * (1 + 2 * MULTIPOLES) + 1 + 2 * HIGHEST_DEGREE;
  const mirrors = (x: number): number[][] => [
    [x, 1],
    [-x, -1],
    [2 * side - x, -1],
  ];
  const forEachFunction = ([x, y]: readonly number[], visit: (k: number, ...jet: Jet) => void): void => {
    let k = 0;
    for (const [X, signX] of mirrors(x)) {
      for (const [Y, signY] of mirrors(y)) {
        k = 0;
        const image = (f: number, fx: number, fy: number): void =>
          visit(k++, signX * signY * f, signY * fx, signX * fy);
        for (const { center, radius } of holes) {
          const [dx, dy] = [X - center[0], Y - center[1]];
          const square = dx * dx + dy * dy;
          image(Math.log(square / side ** 2) / 2, dx / square, dy / square);
          const w: Complex = [(radius * dx) / square, (-radius * dy) / square];
          powers(w, times(w, [-dx / square, dy / square]), MULTIPOLES, image);
        }
      }
    }
    visit(k++, 1, 0, 0);
    const reach = 0.6 * side;
    powers([(x - side / 2) / reach, (y - side / 2) / reach], [1 / reach, 0], HIGHEST_DEGREE, (...jet) =>
      visit(k++, ...jet),
    );
  };

  const spread = (count: number): number[] => Array.from({ length: count }, (_, k) => (k + 0.5) / count);
  const samples = [
    ...spread(60).flatMap((t) =>
      [0, side].flatMap((end) => [
        [t * side, end, 0],
        [end, t * side, 0],
      ]),
    ),
    ...holes.flatMap(({ center: [x, y], radius, value }) =>
      spread(32).map((t) => [x + radius * Math.cos(2 * Math.PI * t), y + radius * Math.sin(2 * Math.PI * t), value]),
    ),
  ];
  const [gram, moments] = [new Array<number>(size * size).fill(0), new Array<number>(size).fill(0)];
  for (const sample of samples) {
    const row = new Float64Array(size);
    forEachFunction(sample, (k, f) => (row[k] += f));
    for (let i = 0; i < size; i++) {
      moments[i] += row[i] * sample[2];
      for (let j = 0; j < size; j++) gram[i * size + j] += row[i] * row[j];
    }
  }
  const weights = denseLu(size, gram).solve(moments);
  return (point) => {
    const sum: Jet = [0, 0, 0];
    forEachFunction(point, (k, f, fx, fy) => {
      sum[0] += weights[k] * f;
      sum[1] += weights[k] * fx;
      sum[2] += weights[k] * fy;
    });
    return sum;
  };
}

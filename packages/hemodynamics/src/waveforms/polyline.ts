import { HemodynamicsError } from '../hemodynamics-error.js';
import { complex, scaled, type Complex } from './complex.js';
import { fourierSums, type Signal } from './harmonics.js';

/** Values at increasing times. */
export interface Samples {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export function checkSamples({ times, values }: Samples): void {
  if (times.length < 2 || values.length !== times.length) {
    throw new HemodynamicsError(
      `A waveform needs two or more times and a value for each, not ${times.length} and ${values.length}.`,
    );
  }
  for (let k = 0; k < times.length; k++) {
    if (!Number.isFinite(times[k] + values[k])) throw new HemodynamicsError(`Sample ${k + 1} is not finite.`);
    if (times[k] <= times[k - 1]) {
      throw new HemodynamicsError(`Times must increase, and ${times[k]} follows ${times[k - 1]} at sample ${k + 1}.`);
    }
  }
}

/** Straight lines between the samples, continued beyond the ends. */
export function polyline({ times, values }: Samples): Signal {
  return (time) => {
    let [low, high] = [0, times.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle;
      else high = middle;
    }
    return values[low] + ((values[high] - values[low]) * (time - times[low])) / (times[high] - times[low]);
  };
}

/** The time average, by the trapezoidal rule. */
export function timeAverage({ times, values }: Samples): number {
  let area = 0;
  for (let k = 1; k < times.length; k++) area += ((times[k] - times[k - 1]) * (values[k] + values[k - 1])) / 2;
  return area / (times[times.length - 1] - times[0]);
}

/**
 * The mean and up to `count` harmonics of samples that span one period and end as they start. They are those of the
 * polyline, whose second derivative is a sum of impulses. For n even steps the polyline's attenuation sinc^2(pi k / n)
 * is undone (Gautschi, Numer. Math. 18, 1972), so that n / 2 harmonics pass through the samples.
 */
export function sampledAmplitudes(samples: Samples, count: number): Complex[] {
  const { times, values } = samples;
  const n = times.length - 1;
  const period = times[n] - times[0];
  const phases = Array.from({ length: n }, (_, j) => times[j] / period);
  const steps = phases.map((_, j) => (times[j + 1] - times[j]) / period);
  const slopes = steps.map((step, j) => (values[j + 1] - values[j]) / step);
  const kinks = slopes.map((slope, j) => slope - slopes[(j + n - 1) % n]);
  const even = steps.every((step) => Math.abs(n * step - 1) < 0.05);
  return fourierSums(phases, kinks, even ? Math.min(count, n >> 1) : count).map((sum, k) => {
    if (k === 0) return complex(timeAverage(samples));
    const frequency = even ? 2 * n * Math.sin((Math.PI * k) / n) : 2 * Math.PI * k;
    return scaled((even && 2 * k === n ? -1 : -2) / frequency ** 2, sum);
  });
}

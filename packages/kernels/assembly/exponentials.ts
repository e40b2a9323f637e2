// The exponential and the logarithm of two numbers at once, to about one unit in the last place.

const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding 1.5 * 2^52 leaves a whole number in the low bits. */
const SHIFTER: f64 = 6755399441055744.0;

function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** exp(x) = 2^k exp(r), with |r| <= ln(2) / 2 and Taylor's series to r^13. */
export function expPair(x: v128): v128 {
  if (!i64x2.all_true(f64x2.lt(f64x2.abs(x), f64x2.splat(700))))
    return f64x2(Math.exp(f64x2.extract_lane(x, 0)), Math.exp(f64x2.extract_lane(x, 1)));
  const shifted = horner(x, f64x2.splat(Math.LOG2E), SHIFTER);
  const k = f64x2.sub(shifted, f64x2.splat(SHIFTER));
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH))), f64x2.mul(k, f64x2.splat(LN2_LOW)));
  const r2 = f64x2.mul(r, r);
  let even = horner(f64x2.splat(1.0 / 479001600), r2, 1.0 / 3628800);
  let odd = horner(f64x2.splat(1.0 / 6227020800.0), r2, 1.0 / 39916800);
  even = horner(horner(horner(horner(even, r2, 1.0 / 40320), r2, 1.0 / 720), r2, 1.0 / 24), r2, 0.5);
  odd = horner(horner(horner(horner(odd, r2, 1.0 / 362880), r2, 1.0 / 5040), r2, 1.0 / 120), r2, 1.0 / 6);
  const series = f64x2.add(f64x2.splat(1), f64x2.add(r, f64x2.mul(r2, f64x2.add(even, f64x2.mul(r, odd)))));
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

export function isOrdinary(x: v128): bool {
  return i64x2.all_true(v128.and(f64x2.gt(x, f64x2.splat(1e-300)), f64x2.lt(x, f64x2.splat(1e300))));
}

/** log(2^k m) = k ln(2) + 2 atanh(s), with m within a factor sqrt(2) of 1, and s = (m - 1) / (m + 1). */
export function logPair(x: v128): v128 {
  if (!isOrdinary(x)) return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(f64x2.splat(1), f64x2.splat(Math.SQRT1_2))), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), f64x2.splat(1));
  const k = f64x2.sub(i64x2.add(biased, f64x2.splat(SHIFTER)), f64x2.splat(SHIFTER + 1023));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const even = horner(
    horner(horner(horner(f64x2.splat(2.0 / 19), s4, 2.0 / 15), s4, 2.0 / 11), s4, 2.0 / 7),
    s4,
    2.0 / 3,
  );
  const odd = horner(
    horner(horner(horner(f64x2.splat(2.0 / 21), s4, 2.0 / 17), s4, 2.0 / 13), s4, 2.0 / 9),
    s4,
    2.0 / 5,
  );
  const tail = f64x2.mul(f64x2.mul(s, s2), f64x2.add(even, f64x2.mul(s2, odd)));
  const small = f64x2.add(f64x2.add(s, s), f64x2.add(tail, f64x2.mul(k, f64x2.splat(LN2_LOW))));
  return f64x2.add(f64x2.mul(k, f64x2.splat(LN2_HIGH)), small);
}

/** a^b, whose relative error grows with |b log(a)|. */
export function powerPair(a: v128, b: v128): v128 {
  if (isOrdinary(a)) return inline.always(expPair(f64x2.mul(b, inline.always(logPair(a)))));
  const first = Math.pow(f64x2.extract_lane(a, 0), f64x2.extract_lane(b, 0));
  return f64x2(first, Math.pow(f64x2.extract_lane(a, 1), f64x2.extract_lane(b, 1)));
}

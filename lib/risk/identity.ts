import { checkList, checkNumber } from "../checks.ts";
import { checkAlpha, MASS_TOLERANCE, type Masses, toMasses } from "./distribution.ts";

const MOST_ENUMERATED = 32;
const GREATEST_DENOMINATOR = 1e6;

/**
 * A and B of the identity VaR_α = A·CVaR_{α−γ} − B·CVaR_α, which holds for every portfolio when 0 < γ < ε̄:
 * A = (1 − α + γ) / γ and B = (1 − α) / γ.
 */
export function identityCoefficients(alpha: number, gamma: number): { A: number; B: number } {
  checkAlpha(alpha);
  checkNumber("gamma", gamma, `between 0 and alpha = ${alpha}`, (g) => g > 0 && g < alpha);
  return { A: (1 - alpha + gamma) / gamma, B: (1 - alpha) / gamma };
}

/**
 * ε̄ = α − max { P(J) : P(J) < α } over sets J of scenarios: how far below α the quantile stays the same.
 *
 * This is a subset-sum problem. The answer is exact for equal probabilities, for a common denominator up to a million,
 * and for up to 32 scenarios. Otherwise it is the lower bound 1e-12, the resolution of probabilities here; the subset
 * sums are then so many that the true value is seldom much larger.
 */
export function epsilonBar(probabilities: ArrayLike<number>, alpha: number): number {
  checkList("probabilities", probabilities);
  return epsilonBarOf(toMasses(probabilities.length, probabilities), checkAlpha(alpha));
}

/** `epsilonBar` of checked masses. */
export function epsilonBarOf({ mass, total }: Masses, alpha: number): number {
  const level = Math.max(alpha - MASS_TOLERANCE, Number.MIN_VALUE);
  if (total === mass.length) return alpha - (Math.ceil(level * total) - 1) / total;
  const p = mass.map((m) => m / total);
  const denominator = commonDenominator(p);
  if (denominator) return alpha - greatestWholeSum(p, denominator, level) / denominator;
  return p.length <= MOST_ENUMERATED ? alpha - greatestSum(p, level) : Math.min(MASS_TOLERANCE, alpha);
}

/** The least D that makes every D·p whole, by continued fractions; 0 if it is too large. */
function commonDenominator(p: Float64Array): number {
  let common = 1;
  for (const probability of p) {
    const x = probability * common;
    let before = 0, factor = 1, rest = x;
    while (Math.abs(x * factor - Math.round(x * factor)) > 1e-14 * x * factor) {
      rest = 1 / (rest - Math.floor(rest));
      [before, factor] = [factor, Math.floor(rest) * factor + before];
      if (!(common * factor <= GREATEST_DENOMINATOR)) return 0;
    }
    common *= factor;
  }
  return common;
}

/** The greatest subset sum below `level`, in units of 1 / `denominator`. Bit s of `sums` says that s is reached. */
function greatestWholeSum(p: Float64Array, denominator: number, level: number): number {
  const size = Math.ceil(level * denominator);
  let sums = 1n;
  for (const probability of p) sums |= BigInt.asUintN(size, sums << BigInt(Math.round(probability * denominator)));
  return sums.toString(2).length - 1;
}

/** The greatest subset sum below `level`, by meeting in the middle. */
function greatestSum(p: Float64Array, level: number): number {
  const [left, right] = [p.subarray(0, p.length >> 1), p.subarray(p.length >> 1)].map((half) =>
    Float64Array.from(half.reduce((sums, term) => sums.concat(sums.map((s) => s + term)), [0])).sort()
  );
  let best = 0, k = right.length - 1;
  for (const part of left) {
    while (k >= 0 && part + right[k] >= level) k--;
    if (k >= 0) best = Math.max(best, part + right[k]);
  }
  return best;
}

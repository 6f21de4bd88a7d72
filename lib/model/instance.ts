import {
  checkEntries,
  checkList,
  checkNonNegative,
  checkNumber,
  checkPositive,
  checkUnitSum,
  shown,
} from "../checks.ts";
import { InputError } from "../input_error.ts";
import { checkAlpha, MASS_TOLERANCE, type Masses, toMasses } from "../risk/distribution.ts";
import { epsilonBarOf } from "../risk/identity.ts";
import { DistinctRows } from "./distinct_rows.ts";
import { checkSize } from "./limits.ts";
import { PAPER_MODEL, type Problem } from "./problem.ts";
import { type Bounds, perAsset, toBounds } from "./simplex.ts";

/** The distinct scenarios of one period; the masses of equal ones are added. */
export interface Period extends Masses {
  /** Scenario j is row `rows[j]` of the instance's `returns`. */
  rows: Int32Array;
}

/** A problem that has been checked, completed with its defaults, and copied into flat arrays. */
export interface Instance extends Bounds {
  assets: number;
  periods: Period[];
  /** The distinct scenarios of all periods, row after row. */
  returns: Float64Array;
  holdings: Float64Array;
  costs: Float64Array;
  alpha: number;
  tau: number;
  lambda1: number;
  lambda2: number;
  rho: number;
  gamma: number;
}

/** Checks a portfolio: one weight per asset, none negative, summing to 1. */
export function checkPortfolio(field: string, weights: readonly number[], assets: number): void {
  checkList(field, weights, assets, "asset");
  checkEntries(field, weights, 0);
  checkUnitSum(field, weights, 1e-6);
}

/** Checks a problem, and throws an InputError that names the field and the value of the first fault. */
export function toInstance(problem: Problem): Instance {
  if (typeof problem !== "object" || problem === null || Array.isArray(problem)) {
    throw new InputError(`the problem must be an object with the field scenarios, but is ${shown(problem)}`);
  }
  const { scenarios, probabilities, holdings, alpha = PAPER_MODEL.alpha, tau = PAPER_MODEL.tau } = problem;
  const { lambda1 = PAPER_MODEL.lambda1, lambda2 = PAPER_MODEL.lambda2 } = problem;
  const { costs = PAPER_MODEL.costs, rho = PAPER_MODEL.rho } = problem;
  const assets = checkShape(scenarios);
  if (probabilities !== undefined) checkList("probabilities", probabilities, scenarios.length, "period");
  const masses = scenarios.map(({ length }, t) => toMasses(length, probabilities?.[t], `probabilities[${t}]`));
  if (holdings !== undefined) checkPortfolio("holdings", holdings, assets);
  const { returns, periods } = mergeScenarios(scenarios, masses, assets);
  return {
    assets,
    periods,
    returns,
    holdings: holdings ? Float64Array.from(holdings) : new Float64Array(assets).fill(1 / assets),
    costs: perAsset("costs", costs, assets),
    alpha: checkConfidence(alpha),
    tau: checkLimit(tau, returns),
    lambda1: checkNonNegative("lambda1", lambda1),
    lambda2: checkPositive("lambda2", lambda2),
    rho: checkPositive("rho", rho),
    gamma: checkGamma(problem.gamma, Math.min(...masses.map((period) => epsilonBarOf(period, alpha)))),
    ...toBounds(problem, assets),
  };
}

/** Returns the number of assets. */
function checkShape(scenarios: Problem["scenarios"]): number {
  checkList("scenarios", scenarios);
  let most = 0, inAll = 0;
  for (const [t, period] of scenarios.entries()) {
    checkList(`scenarios[${t}]`, period);
    most = Math.max(most, period.length);
    inAll += period.length;
  }
  checkList("scenarios[0][0]", scenarios[0][0]);
  checkSize(scenarios[0][0].length, scenarios.length, most, inAll);
  return scenarios[0][0].length;
}

function checkConfidence(alpha: number): number {
  if (checkAlpha(alpha) > 0.1) return alpha;
  const meant = Number((1 - alpha).toPrecision(12));
  throw new InputError(`alpha is the confidence level, but is ${alpha}; for a tail of ${alpha}, give ${meant}`);
}

function checkLimit(tau: number, returns: Float64Array): number {
  if (checkNumber("tau", tau) <= 1 || returns.some((r) => r < -1)) return tau;
  const meant = Number((tau / 100).toPrecision(12));
  throw new InputError(`tau is a fraction of wealth, but is ${tau}; for ${tau}%, give ${meant}, or 1 for no limit`);
}

function checkGamma(gamma: number | undefined, epsilon: number): number {
  if (gamma === undefined) return epsilon / 2;
  const rule = epsilon > MASS_TOLERANCE
    ? `above 0 and below ε̄ = ${Number(epsilon.toPrecision(10))}`
    : `left out or below ${epsilon}, as no larger ε̄ can be proved for these probabilities`;
  return checkNumber("gamma", gamma, rule, (g) => g > 0 && g < epsilon - 1e-15);
}

function mergeScenarios(
  scenarios: Problem["scenarios"],
  masses: Masses[],
  assets: number,
): Pick<Instance, "returns" | "periods"> {
  const count = scenarios.reduce((total, period) => total + period.length, 0);
  const distinct = new DistinctRows(assets, count);
  const rows = new Int32Array(count), merged = new Float64Array(count);
  const place = new Int32Array(count).fill(-1); // Where each distinct row last stood in `rows`.
  let size = 0;
  const periods = scenarios.map((period, t): Period => {
    const from = size, { mass, total } = masses[t];
    for (let j = 0; j < period.length; j++) {
      const row = period[j];
      if (!Array.isArray(row) || row.length !== assets) checkList(`scenarios[${t}][${j}]`, row, assets, "asset");
      const number = distinct.numberOf(row);
      if (number < 0) refuseRow(`scenarios[${t}][${j}]`, row);
      if (place[number] < from) rows[place[number] = size++] = number;
      merged[place[number]] += mass[j];
    }
    return { rows: rows.subarray(from, size), mass: merged.subarray(from, size), total };
  });
  const returns = new Float64Array(distinct.rows.length * assets);
  distinct.rows.forEach((row, number) => returns.set(row, number * assets));
  return { returns, periods };
}

function refuseRow(field: string, row: readonly number[]): never {
  checkEntries(field, row);
  throw new InputError(`${field} holds returns too large to add up`);
}

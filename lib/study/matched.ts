import type { Prices } from "../market/prices.ts";
import { evaluate } from "../model/evaluate.ts";
import { solve } from "../solver/solve.ts";
import type { Solution } from "../solver/types.ts";
import { drifted, instances, outOfSampleDays, PAPER_SIZES, type Scheme } from "./instance.ts";
import { type Readings, solverOptions } from "./readings.ts";

/** The methods that the paper compares. DCA, the first, is the one that the others are set against. */
export const PAPER_METHODS = ["dca", "bdca", "ibdca"] as const;

export type PaperMethod = (typeof PAPER_METHODS)[number];

/** One replication of the matched runs (sections 5.2 and 5.3). */
export interface MatchedOptions {
  seed: number;
  scheme: Scheme;
  /** The values of τ. They share the instances. */
  thresholds: readonly number[];
  /** Solve on every so many days, from the first. */
  every: number;
  readings?: Readings;
}

/** One method at one threshold, by date: Φ, R, V, iterations and wall time. */
export interface MatchedSeries {
  tau: number;
  method: PaperMethod;
  objective: number[];
  totalViolation: number[];
  violation: number[];
  iterations: number[];
  seconds: number[];
  /** How many solves ended with each status. */
  statuses: Partial<Record<Solution["status"], number>>;
}

/** The out-of-sample days that matched runs solve. */
export function matchedDays(prices: Prices, every: number): number[] {
  return Array.from({ length: Math.ceil(outOfSampleDays(prices) / every) }, (_, index) => index * every);
}

/** Solves each day's instance by the three methods, from the same start and the same holdings. */
export function matchedRuns(prices: Prices, options: MatchedOptions): MatchedSeries[] {
  const { thresholds, every, readings } = options;
  const uncounted = readings?.iterations === "but-last" ? 1 : 0;
  const all = thresholds.flatMap((tau) =>
    PAPER_METHODS.map((method): MatchedSeries => (
      { tau, method, objective: [], totalViolation: [], violation: [], iterations: [], seconds: [], statuses: {} }
    ))
  );
  const next = matchedSolver(prices, options);
  for (const day of matchedDays(prices, every)) {
    next(day).forEach(({ solution, seconds, totalViolation }, index) => {
      const series = all[index];
      series.objective.push(solution.objective);
      series.totalViolation.push(totalViolation);
      series.violation.push(solution.violation);
      series.iterations.push(solution.iterations - uncounted);
      series.seconds.push(Math.round(seconds * 1e6) / 1e6);
      series.statuses[solution.status] = (series.statuses[solution.status] ?? 0) + 1;
    });
  }
  return all;
}

/** The three methods' solutions on one day of a replication, at its first threshold, with their traces. */
export function matchedTraces(prices: Prices, options: MatchedOptions, day: number): Solution[] {
  const next = matchedSolver(prices, { ...options, thresholds: options.thresholds.slice(0, 1) });
  if (options.readings?.["matched-holdings"] === "carried") {
    for (let earlier = 0; earlier < day; earlier += options.every) next(earlier);
  }
  return next(day, true).map(({ solution }) => solution);
}

/** Solves a day at each threshold by each method. Carried holdings need the days in order. */
function matchedSolver(prices: Prices, { seed, scheme, thresholds, readings = {} }: MatchedOptions) {
  const instance = instances(prices, { seed, scheme, startPerPeriod: readings["matched-start"] === "per-period" });
  const carried = new Map<number, { weights: number[]; row: number }>();
  return (day: number, trace = false) => {
    const { scenarios, start } = instance(day);
    const row = day + PAPER_SIZES.window;
    return thresholds.flatMap((tau) => {
      const last = carried.get(tau);
      const problem = { scenarios, tau, holdings: last && drifted(last.weights, prices, last.row, row) };
      const runs = PAPER_METHODS.map((method) => {
        const began = performance.now();
        const solution = solve(problem, { ...solverOptions(method, readings), start, trace });
        const seconds = (performance.now() - began) / 1000;
        return { solution, seconds, totalViolation: solution.violation && evaluate(problem, solution.weights).R };
      });
      if (readings["matched-holdings"] === "carried") carried.set(tau, { weights: runs[0].solution.weights[0], row });
      return runs;
    });
  };
}

import type { Dataset } from "./datasets.ts";
import { outOfSampleDays, paperSeed } from "./instance.ts";
import type { Job } from "./job.ts";

/** The sizes of the experiments that go past the paper. */
export interface BeyondProtocol {
  /** Instances in each case of the comparison. */
  dates: number;
  /** The time that `certify` gets on each. */
  seconds: number;
  /** Of each backtest by DCA. */
  replications: number;
  /** Of each backtest by release, which is the slower. */
  releaseReplications: number;
}

/** The kinds of risk control, by their names in the results. */
export const RISK_CONTROLS = { none: false, volatility: "volatility", limit: "limit", both: true } as const;

/**
 * The comparison of searches, on dates spread evenly: the first data set at τ = 2% and 1.5%, the second at 2%. And
 * backtests on every data set: DCA under each kind of risk control, release with none and with both.
 */
export function beyondJobs(datasets: readonly Dataset[], protocol: BeyondProtocol): Job[] {
  const { dates, seconds, replications, releaseReplications } = protocol;
  const jobs: Job[] = [];
  for (const [{ name, prices }, tau] of [[datasets[0], 0.02], [datasets[0], 0.015], [datasets[1], 0.02]] as const) {
    const days = Array.from({ length: dates }, (_, d) => Math.floor((d + 0.5) / dates * outOfSampleDays(prices)));
    for (const day of new Set(days)) {
      jobs.push({ experiment: "comparison", dataset: name, prices, options: { day, tau, seconds } });
    }
  }
  const variants = [
    { strategy: "dca", count: replications, controls: Object.values(RISK_CONTROLS) },
    { strategy: "release", count: releaseReplications, controls: [false, true] },
  ] as const;
  for (const { strategy, count, controls } of variants) {
    for (let replication = 1; replication <= count; replication++) {
      for (const { name, prices } of datasets) {
        for (const riskControl of controls) {
          const options = { strategy, seed: paperSeed(replication, 1), riskControl };
          jobs.push({ experiment: "backtest", dataset: name, prices, options });
        }
      }
    }
  }
  return jobs;
}

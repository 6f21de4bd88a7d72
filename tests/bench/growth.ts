import type { Prices } from "../../lib/market/prices.ts";
import { syntheticPrices } from "../../lib/market/synthetic.ts";
import { doubles, withMemory } from "../../lib/solver/kernels/mod.ts";
import { extraPrices, loadMarket, type Market, type Recipe, spread, withMethods } from "./cases.ts";
import { inOwnProcess, mean, peakMemory, rounded, table, timedSolve, warmUp } from "./measure.ts";

const CASES = 10;

/** Case k is on assets 30k to 30k + 29 of the 300, or on all of them. */
async function byAssets(market: Market, times: number): Promise<Recipe[]> {
  const all = await extraPrices(market, "us300.csv") ?? syntheticPrices("growth", { assets: 300 });
  return Array.from({ length: CASES }, (_, k) => {
    const part = <T>(row: T[]) => times === 1 ? row.slice(30 * k, 30 * k + 30) : row;
    const prices: Prices = { dates: all.dates, tickers: part(all.tickers), values: all.values.map(part) };
    return spread(prices, CASES)[k];
  });
}

/**
 * A window has only 252 days, so more draws would only repeat them. Each scenario is (a + b − 2μ) / √2 + μ of two
 * draws, which keeps the mean μ and the covariance, and makes nearly all of them distinct.
 */
function byScenarios({ datasets }: Market, times: number): Recipe[] {
  return spread(datasets[0].prices, CASES, 0.02, { scenarios: 500 * times }).map((recipe) => () => {
    const { problem, start } = recipe();
    const scenarios = problem.scenarios.map((rows) => {
      const mu = rows[0].map((_, i) => mean(rows.map((row) => row[i])));
      return rows.map((a, j) => a.map((gain, i) => (gain + rows.at(j - 1)![i] - 2 * mu[i]) / Math.SQRT2 + mu[i]));
    });
    return { problem: { ...problem, scenarios }, start };
  });
}

function byPeriods({ datasets }: Market, times: number): Recipe[] {
  return spread(datasets[0].prices, CASES, 0.02, { periods: 10 * times });
}

const DIMENSIONS = {
  "assets, 30 → 300": byAssets,
  "distinct scenarios, 500 → 5,000": byScenarios,
  "periods, 10 → 100": byPeriods,
};
type Request = { folder?: string; dimension: keyof typeof DIMENSIONS; times: number };
type Measured = { ms: number; iterations: number; memory: number; peak: number };

/** The MB of the kernels' memory that `work` takes: what it overwrites of a stretch that was filled with a marker. */
function workingMemory(work: () => void): number {
  const marker = Math.E, stretch = withMemory(() => doubles(2 ** 25).fill(marker));
  work();
  return 8 * (stretch.findLastIndex((value) => value !== marker) + 1) / 1e6;
}

async function measure({ folder, dimension, times }: Request): Promise<Measured> {
  const solves = withMethods(await DIMENSIONS[dimension](await loadMarket(folder), times));
  warmUp(solves);
  const results = solves.map(timedSolve);
  const [ms, iterations] = (["ms", "iterations"] as const).map((key) => mean(results.map((result) => result[key])));
  const peak = peakMemory();
  return { ms, iterations, peak, memory: workingMemory(() => timedSolve(solves[0])) };
}

/** What ten times the assets, the distinct scenarios and the periods cost the paper's three methods. */
export async function growth({ folder }: Market): Promise<void> {
  const row = table("Ten times the size", [
    "",
    "ms a solve",
    "iterations",
    "working memory, MB",
    "process's peak, MB",
  ]);
  for (const dimension of Object.keys(DIMENSIONS)) {
    const small = await inOwnProcess<Measured>(import.meta.url, { folder, dimension, times: 1 });
    const large = await inOwnProcess<Measured>(import.meta.url, { folder, dimension, times: 10 });
    const change = (key: keyof Measured) =>
      `${rounded(small[key])} → ${rounded(large[key])} (${(large[key] / small[key]).toFixed(1)}×)`;
    row(dimension, change("ms"), change("iterations"), change("memory"), change("peak"));
  }
}

if (import.meta.main) console.log(JSON.stringify(await measure(JSON.parse(Deno.args[0]))));

import { gamma, type Random } from "./random.ts";

/**
 * The moving-block bootstrap: `result[t][j]` is the day of `window` that path j lives through in period t. A path is
 * runs of `block` consecutive days, each starting anywhere that it fits, the last cut short. The rows are the window's
 * own arrays, not copies.
 */
export function bootstrap<Row>(
  window: readonly Row[],
  { periods, scenarios, block }: { periods: number; scenarios: number; block: number },
  random: Random,
): Row[][] {
  const result = Array.from({ length: periods }, (): Row[] => []);
  for (let j = 0; j < scenarios; j++) {
    let first = 0;
    for (let t = 0; t < periods; t++) {
      if (t % block === 0) first = Math.floor(random() * (window.length - block + 1));
      result[t].push(window[first + t % block]);
    }
  }
  return result;
}

/** Independent Gamma(shape, 1) draws divided by their sum: near equal for a large shape, dispersed for a small one. */
export function gammaWeights(assets: number, shape: number, random: Random): number[] {
  const draws = Array.from({ length: assets }, () => gamma(shape, random));
  const sum = draws.reduce((a, b) => a + b);
  return draws.map((draw) => draw / sum);
}

/** RiskMetrics' decay for daily returns. */
const DECAY = 0.94;

/** σ² is held to at least this share of the window's variance, or a move after stale prices would be blown up. */
const VARIANCE_FLOOR = 0.04;

/**
 * The window at today's volatility (filtered historical simulation). Asset by asset, each deviation e from the mean is
 * multiplied by σ_today / σ_d, where σ²_{d+1} = 0.94 σ²_d + 0.06 e²_d starts at the window's variance. The mean is kept.
 */
export function rescaleVolatility(window: readonly (readonly number[])[]): number[][] {
  const days = window.length;
  const result = window.map((row) => row.slice());
  for (let i = 0; i < window[0].length; i++) {
    const mean = window.reduce((sum, row) => sum + row[i], 0) / days;
    let variance = window.reduce((sum, row) => sum + (row[i] - mean) ** 2, 0) / days;
    const floor = VARIANCE_FLOOR * variance;
    if (floor === 0) continue;
    let drift = 0;
    for (const row of result) {
      const deviation = row[i] - mean;
      row[i] = deviation / Math.sqrt(variance);
      drift += row[i] / days;
      variance = Math.max(floor, DECAY * variance + (1 - DECAY) * deviation * deviation);
    }
    for (const row of result) row[i] = Math.max(-1, mean + (row[i] - drift) * Math.sqrt(variance));
  }
  return result;
}

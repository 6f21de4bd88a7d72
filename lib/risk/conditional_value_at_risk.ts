import { checkEntries, checkList } from "../checks.ts";
import { toMasses } from "./distribution.ts";
import { valueAtRisk } from "./value_at_risk.ts";

/** CVaR_α(L) = min_u { u + E(L − u)₊ / (1 − α) }, which u = VaR_α attains: the mean of the worst 1 − α of losses. */
export function conditionalValueAtRisk(
  losses: ArrayLike<number>,
  alpha: number,
  probabilities?: ArrayLike<number>,
): number {
  const u = valueAtRisk(losses, alpha, probabilities);
  const { mass, total } = toMasses(losses.length, probabilities);
  return u + mass.reduce((excess, m, j) => excess + m * Math.max(losses[j] - u, 0), 0) / (total * (1 - alpha));
}

/**
 * The share ϑⱼ of each scenario that lies in the tail: 1 above the VaR, 0 below it, and Σ pⱼϑⱼ = 1 − α. Scenarios at
 * the VaR get equal shares.
 */
export function tailShares(losses: ArrayLike<number>, alpha: number, probabilities?: ArrayLike<number>): number[] {
  const u = valueAtRisk(losses, alpha, probabilities);
  const { mass, total } = toMasses(losses.length, probabilities);
  let left = (1 - alpha) * total, tied = 0;
  mass.forEach((m, j) => {
    if (losses[j] > u) left -= m;
    else if (losses[j] === u) tied += m;
  });
  const share = left > 4 * Number.EPSILON * total ? Math.min(left / tied, 1) : 0;
  return Array.from(losses, (loss) => loss > u ? 1 : loss === u ? share : 0);
}

/** The losses Lⱼ = −ξⱼ·z of a portfolio z. */
export function portfolioLosses(scenarios: readonly (readonly number[])[], weights: readonly number[]): number[] {
  return scenarios.map((returns) => weights.reduce((loss, weight, i) => loss - returns[i] * weight, 0));
}

/** g = −Σ pⱼϑⱼξⱼ / (1 − α), a subgradient of z ↦ CVaR_α(−ξ·z) at `weights`. `scenarios[j][i]` are returns. */
export function cvarSubgradient(
  scenarios: readonly (readonly number[])[],
  weights: readonly number[],
  alpha: number,
  probabilities?: ArrayLike<number>,
): number[] {
  checkList("scenarios", scenarios);
  checkList("weights", weights);
  checkEntries("weights", weights);
  for (const [j, returns] of scenarios.entries()) {
    checkList(`scenarios[${j}]`, returns, weights.length, "asset");
    checkEntries(`scenarios[${j}]`, returns);
  }
  const shares = tailShares(portfolioLosses(scenarios, weights), alpha, probabilities);
  const { mass, total } = toMasses(scenarios.length, probabilities);
  return weights.map((_, i) =>
    shares.reduce((g, s, j) => g - mass[j] * s * scenarios[j][i], 0) / (total * (1 - alpha))
  );
}

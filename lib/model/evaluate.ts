import { checkEntries, checkList, checkNonNegative } from "../checks.ts";
import { conditionalValueAtRisk, portfolioLosses } from "../risk/conditional_value_at_risk.ts";
import { identityCoefficients } from "../risk/identity.ts";
import { valueAtRisk } from "../risk/value_at_risk.ts";
import { toInstance } from "./instance.ts";
import { type Evaluation, PAPER_NU, type Problem } from "./problem.ts";

/**
 * f, R, V, Φ, G, H, Ĝ and Ĥ at `weights[t][i]`, each straight from its definition in the paper's sections 3 and 4.
 * G and H are about ρ(1 − α)/γ times a CVaR, so with a tiny γ their difference has fewer correct digits than Φ.
 */
export function evaluate(
  problem: Problem,
  weights: readonly (readonly number[])[],
  { nu = PAPER_NU }: { nu?: number } = {},
): Evaluation {
  const { assets, holdings, costs, alpha, tau, lambda1, lambda2, rho, gamma } = toInstance(problem);
  checkNonNegative("nu", nu);
  checkList("weights", weights, problem.scenarios.length, "period");
  const { A, B } = identityCoefficients(alpha, gamma);
  let f = 0, R = 0, V = 0, convex = 0, H = 0, squares = 0;
  const periods = problem.scenarios.map((scenarios, t) => {
    const x = weights[t], before = t === 0 ? holdings : weights[t - 1], p = problem.probabilities?.[t];
    checkList(`weights[${t}]`, x, assets, "asset");
    checkEntries(`weights[${t}]`, x);
    const losses = portfolioLosses(scenarios, x);
    const period = {
      expectedReturn: losses.reduce((mean, loss, j) => mean - loss * (p?.[j] ?? 1 / losses.length), 0),
      cost: x.reduce((cost, weight, i) => cost + costs[i] * Math.abs(weight - before[i]), 0),
      valueAtRisk: valueAtRisk(losses, alpha, p),
      conditionalValueAtRisk: conditionalValueAtRisk(losses, alpha, p),
    };
    const square = x.reduce((total, weight) => total + weight ** 2, 0);
    squares += square;
    f += -period.expectedReturn + lambda1 * period.cost + lambda2 * square;
    R += Math.max(period.valueAtRisk - tau, 0);
    V = Math.max(V, period.valueAtRisk - tau);
    H += rho * B * period.conditionalValueAtRisk;
    convex += Math.max(A * conditionalValueAtRisk(losses, alpha - gamma, p) - tau, B * period.conditionalValueAtRisk);
    return period;
  });
  const G = f + rho * convex, added = nu / 2 * squares;
  return { f, R, V, phi: f + rho * R, G, H, regularizedG: G + added, regularizedH: H + added, periods };
}

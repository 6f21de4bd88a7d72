/**
 * Portfolios under a Value-at-Risk limit. Input and output are plain data; bad input throws an `InputError`.
 * @module
 */
export { InputError } from "./input_error.ts";
export { evaluate } from "./model/evaluate.ts";
export type { Evaluation, ModelParameters, Problem } from "./model/problem.ts";
export { projectOntoSimplex } from "./model/simplex.ts";
export { conditionalValueAtRisk, cvarSubgradient, tailShares } from "./risk/conditional_value_at_risk.ts";
export { epsilonBar, identityCoefficients } from "./risk/identity.ts";
export { valueAtRisk } from "./risk/value_at_risk.ts";
export { certify } from "./solver/certify.ts";
export { solve } from "./solver/solve.ts";
export type { Certificate, CertifyOptions, Iteration, Method, Solution, SolveOptions } from "./solver/types.ts";
export type { Prices } from "./market/prices.ts";
export { type Holdings, type HoldingsOptions, parseHoldings, readHoldings } from "./market/read_holdings.ts";
export { parsePrices, type PriceOptions, type PriceReading, readPrices } from "./market/read_prices.ts";
export { type Backtest, backtest, type BacktestOptions } from "./study/backtest.ts";
export { latestProblem } from "./study/instance.ts";

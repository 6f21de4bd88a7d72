import { sharedPath } from "../support.ts";

/** The daily returns of one of the shared price files. */
export function sharedReturns(name: string): number[][] {
  const lines = Deno.readTextFileSync(sharedPath(name)).trim().split("\n").slice(1);
  const prices = lines.map((line) => line.split(",").slice(1).map(Number));
  return prices.slice(1).map((row, d) => row.map((price, i) => price / prices[d][i] - 1));
}

interface Result {
  objective: number;
  violation: number;
  iterations: number;
}

interface Entry extends Record<"dca" | "bdca" | "ibdca", Result> {
  prices: string;
  firstReturn: number;
  tau: number;
  start: number[];
  blockStarts: number[][];
  firstSubproblem: number[];
  bestKnown: number;
  lowerBound: number;
}

/** Twelve instances of the paper's size, with another implementation's results. */
export function referenceInstances() {
  const entries: Entry[] = JSON.parse(Deno.readTextFileSync(sharedPath("reference-instances.json")));
  return entries.map((entry) => {
    const window = sharedReturns(entry.prices).slice(entry.firstReturn);
    const scenarios = Array.from(
      { length: 10 },
      (_, t) => entry.blockStarts.map((starts) => window[starts[Math.floor(t / 5)] + t % 5]),
    );
    return { ...entry, problem: { scenarios, tau: entry.tau }, start: scenarios.map(() => entry.start) };
  });
}

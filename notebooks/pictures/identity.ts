import { conditionalValueAtRisk, valueAtRisk } from "../../lib/mod.ts";
import { STYLES } from "../../lib/report/theme.ts";
import { between, type Point, subsets, withLossAtMost } from "../support/geometry.ts";
import { DAYS, TOY } from "../support/toy.ts";
import {
  areas,
  box,
  type Chart,
  dots,
  inPercent,
  level,
  line,
  type Pairs,
  picture,
  plain,
  TONES,
  upright,
  words,
} from "./layers.ts";
import { feasibleSet, place, triangle, TRIANGLE_SIZE } from "./triangle.ts";

/** Equally likely losses in rising order, each as wide as its probability. */
function staircase(losses: number[], alpha: number, from: number): Chart {
  const steps = losses.toSorted((a, b) => a - b).map((loss, j) =>
    box([j / losses.length, (j + 1) / losses.length], [0, loss])
  );
  const tail = Math.round(alpha * losses.length);
  return {
    x: { label: "Level s", domain: [from, 1] },
    y: inPercent("Loss"),
    layers: [
      areas({ label: "One day", color: TONES.pale }, steps.slice(Math.round(from * losses.length), tail), "white"),
      areas({ label: "The tail, above α", color: TONES.tail }, steps.slice(tail), "white"),
      level(plain(TONES.grey), 0),
    ],
  };
}

/** VaR and CVaR on the sorted losses. */
export function sortedLosses(losses: number[], alpha: number): string {
  const chart = staircase(losses, alpha, 0);
  chart.layers.push(
    level({ label: "VaR", color: TONES.ink }, valueAtRisk(losses, alpha)),
    level({ label: "CVaR", color: TONES.first, dash: "6 3" }, conditionalValueAtRisk(losses, alpha)),
  );
  return picture("The twenty losses, from the best day to the worst", [chart]);
}

/** The identity as a difference of two areas. */
export function twoAreas(losses: number[], alpha: number, gamma: number): string {
  const chart = staircase(losses, alpha, 0.7), height = valueAtRisk(losses, alpha);
  chart.layers.push(
    areas({ label: "The strip from α − γ to α", color: TONES.first }, [box([alpha - gamma, alpha], [0, height])]),
    words("area\nγ · VaR", [alpha - gamma / 2, height / 2], { fill: "white", stroke: undefined }),
    words("area (1 − α) · CVaR", [(1 + alpha) / 2, height / 2], { stroke: TONES.tail }),
  );
  return picture("The right end of the staircase: the wider tail less the narrower is a rectangle", [chart]);
}

/** The toy portfolios within the limit on VaR, and within limits on CVaR. */
export function feasibleSets(a: Point, b: Point): string {
  const meansOfTwo = subsets(DAYS.length, 2).map(([j, k]) => between(DAYS[j], DAYS[k], 0.5));
  const cvarAtMost = (limit: number, color: string) =>
    areas({ label: `CVaR ≤ ${100 * limit}%`, color }, [withLossAtMost(meansOfTwo, limit).map(place)]);
  return picture("Which portfolios are allowed?", [
    triangle("A limit on VaR", [
      feasibleSet(),
      line(plain(TONES.ink), [a, b].map(place), { strokeWidth: 1, marker: "dot" }),
      dots({ label: "Half a, half b", color: TONES.red }, [place(between(a, b, 0.5))]),
      words("a", place(a), { dx: -10 }),
      words("b", place(b), { dx: 10 }),
    ]),
    triangle("Two limits on CVaR", [cvarAtMost(0.04, "#cfc5e0"), cvarAtMost(0.03, TONES.first)]),
  ], TRIANGLE_SIZE);
}

/** The identity's largest error against γ, for several sets of probabilities. */
export function identityErrors(cases: { name: string; epsilon: number; errors: Pairs }[]): string {
  const top = Math.max(...cases.flatMap(({ errors }) => errors.map(([, error]) => Number(error))));
  return picture(
    "The identity is exact until γ passes ε̄",
    cases.map(({ name, epsilon, errors }) => ({
      title: name,
      x: { label: "γ" },
      y: inPercent("VaR less the right-hand side", { grid: true, domain: [0, top] }),
      layers: [
        upright({ label: "ε̄", color: TONES.grey, dash: "4 3" }, epsilon),
        line({ label: "Largest error over the portfolios", color: TONES.ink }, errors),
      ],
    })),
  );
}

/** Two convex curves and their difference, along a segment of portfolios. */
export function twoConvexCurves(rows: { s: number; first: number; second: number }[]): string {
  const x = { label: "From a (0) to b (1)" };
  return picture("VaR is the gap between two convex curves", [{
    title: "Two convex curves",
    x,
    y: inPercent("Loss", { grid: true }),
    layers: [
      line({ label: "A · CVaR at α − γ", color: TONES.first }, rows.map(({ s, first }) => [s, first])),
      line({ label: "B · CVaR at α", color: TONES.second }, rows.map(({ s, second }) => [s, second])),
    ],
  }, {
    title: "Their difference",
    x,
    y: inPercent("Loss", { grid: true }),
    layers: [
      line({ label: "VaR", color: TONES.ink }, rows.map(({ s, first, second }) => [s, first - second])),
      level(STYLES.limit, TOY.tau),
    ],
  }]);
}

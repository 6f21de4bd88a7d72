import { evaluate } from "../../lib/mod.ts";
import { STYLES } from "../../lib/report/theme.ts";
import { between, type Point } from "../support/geometry.ts";
import { evenly } from "../support/numbers.ts";
import { TOY } from "../support/toy.ts";
import { dots, inPercent, level, line, type Pairs, picture, rings, TONES, upright } from "./layers.ts";
import { contours, feasibleSet, place, triangle, TRIANGLE_SIZE } from "./triangle.ts";

const FREE = { label: "Best without the limit", color: TONES.red };
const BEST = { label: "Best within it, x*", color: TONES.ink };
const LOG = { type: "log", tickFormat: "~g", ticks: [0.0001, 0.001, 0.01, 0.1, 1, 10] } as const;

/** The toy problem: level curves of f over the feasible set, and Φ on the line through both optima. */
export function landscape(free: Point, best: Point): string {
  const f = (x: Point) => evaluate(TOY, [x]).f;
  const levels = evenly(0.15, 1.6, 10).map((step) => f(free) + 0.001 * step ** 2);
  const along = (rho: number) =>
    evenly(-0.4, 1.6, 201).map((s) => [s, 1000 * evaluate({ ...TOY, rho }, [between(free, best, s)]).phi]);
  const optima = (a: number[], b: number[]) => [rings(FREE, [a]), dots(BEST, [b])];
  const [low, high] = [1000 * f(free), 1000 * f(best)];
  return picture("The toy problem, and what a penalty does to it", [
    triangle("From above", [
      feasibleSet(),
      contours("Level curves of f", f, levels),
      ...optima(place(free), place(best)),
    ]),
    {
      title: "Along the line through the two points",
      x: { label: "From the ring (0) to the dot (1)" },
      y: { label: "Objective × 1000", domain: [low - 0.02, 2.5 * high - 1.5 * low], ticks: 6, grid: true },
      layers: [
        line({ label: "f", color: TONES.grey }, along(1e-12), { clip: true }),
        line({ label: "Φ, ρ = 0.005", color: TONES.second }, along(0.005), { clip: true }),
        line({ label: "Φ, ρ = 0.1", color: TONES.first }, along(0.1), { clip: true }),
        ...optima([0, low], [1, high]),
      ],
    },
  ], TRIANGLE_SIZE);
}

/** The global minimum of the penalised problem, and its violation, as ρ grows. */
export function sweep(
  rows: { rho: number; objective: number; violation: number }[],
  best: number,
  edge: number,
): string {
  const x = { label: "ρ", ...LOG };
  const marks = [upright({ label: "Threshold ρ*", color: TONES.grey, dash: "4 3" }, edge)];
  const penalised = { label: "Penalised optimum", color: TONES.first };
  return picture("From the threshold on, the two problems are the same", [{
    title: "Its value",
    x,
    y: { label: "Φ × 1000", grid: true, nice: true, ticks: 6 },
    layers: [
      line(penalised, rows.map(({ rho, objective }) => [rho, 1000 * objective])),
      level({ label: "Constrained optimum v*", color: TONES.ink, dash: "2 3" }, 1000 * best),
      ...marks,
    ],
  }, {
    title: "Its violation",
    x,
    y: inPercent("VaR above the limit", { grid: true, zero: true, ticks: 5 }),
    layers: [line(penalised, rows.map(({ rho, violation }) => [rho, violation])), ...marks],
  }]);
}

/** Distance to the feasible set against violation, and where on the triangle their ratio is largest. */
export function errorBound(rows: { x: Point; R: number; away: number }[], worst: typeof rows[number]): string {
  const kappa = worst.away / worst.R, top = Math.max(...rows.map(({ away }) => away));
  const marked = { label: "The portfolio that sets κ", color: TONES.red };
  return picture("A small violation means a short way to the allowed set", [{
    title: "The error bound",
    x: inPercent("Violation R", { ticks: 5 }),
    y: { label: "Distance to Ω", grid: true },
    layers: [
      dots({ label: "A portfolio outside Ω", color: TONES.grey }, rows.map(({ R, away }) => [R, away]), { r: 1.6 }),
      line({ label: "κ · R", color: TONES.first }, [[0, 0], [top / kappa, top]]),
      rings(marked, [[worst.R, worst.away]]),
    ],
  }, triangle("Where it is tight", [feasibleSet(), rings(marked, [place(worst.x)])])], TRIANGLE_SIZE);
}

/** The threshold on several dates, beside the paper's ρ. */
export function thresholds(label: string, points: Pairs): string {
  return picture(`${label}: the threshold of the first period's problem`, [{
    x: { type: "utc", label: "Date", inset: 12 },
    y: { label: "ρ", ...LOG, ticks: LOG.ticks.slice(1), domain: [0.001, 20], clamp: true, grid: true },
    layers: [
      dots({ label: "Threshold ρ*", color: TONES.first }, points),
      level({ ...STYLES.limit, label: "The paper's ρ = 5" }, 5),
    ],
  }], { note: "A dot on the lower edge is a date on which the limit binds little or not at all." });
}

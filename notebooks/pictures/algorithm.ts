import type { Iteration, Method, Solution } from "../../lib/mod.ts";
import { STYLES } from "../../lib/report/theme.ts";
import { between, type Point, tailRegions } from "../support/geometry.ts";
import { evenly } from "../support/numbers.ts";
import { DAYS } from "../support/toy.ts";
import { dots, type Layer, level, line, type Pairs, picture, plain, rings, TONES, words } from "./layers.ts";
import { feasibleSet, place, THREE_TRIANGLES, triangle, TRIANGLE_SIZE } from "./triangle.ts";

/** A solve with its trace. */
export type Run = Solution & { method: Method; trace: Iteration[] };

const POWERS = { type: "log", tickFormat: ".0e", ticks: 5, grid: true } as const;

/** The borders between the regions that have the same two worst days. */
function ties(): Layer[] {
  const style = { label: "Tie: the tail changes", color: "#999999" };
  return tailRegions(DAYS, 2).map(({ polygon }) =>
    line(style, polygon.map(place), { curve: "linear-closed", strokeWidth: 0.7 })
  );
}

/** Φ and its convex model on the line through w and y. */
export function model(phi: (x: Point) => number, upper: (x: Point) => number, w: Point, y: Point): string {
  const at = (value: typeof phi, step: number) => [step, 1000 * value(between(w, y, step))];
  const steps = evenly(-0.25, 1.5, 351), [top, bottom] = [at(phi, 0)[1], at(phi, 1.5)[1]];
  return picture("The model lies above Φ and touches it at w", [{
    x: { label: "Step λ along w + λd" },
    y: { label: "Objective × 1000", domain: [bottom - 0.1 * (top - bottom), top + 0.6 * (top - bottom)], ticks: 5 },
    layers: [
      line({ label: "Φ", color: TONES.ink }, steps.map((step) => at(phi, step)), { clip: true }),
      line({ label: "Convex model M", color: TONES.first, dash: "6 3" }, steps.map((step) => at(upper, step)), {
        clip: true,
      }),
      dots(plain(TONES.ink), [at(phi, 0), at(phi, 1)]),
      words("w", at(phi, 0), { dy: 14 }),
      words("y", at(phi, 1), { dy: 14 }),
      rings({ label: "The boosted step, λ = 1.05", color: TONES.red }, [at(phi, 1.05)], { r: 4 }),
    ],
  }]);
}

/** Each method's iterates on the triangle. */
export function paths(runs: Run[], best: Point): string {
  const charts = runs.map(({ method, trace }) =>
    triangle(STYLES[method].label, [
      feasibleSet(),
      ...ties(),
      line(plain(STYLES[method].color), trace.map(({ x }) => place(x[0])), { marker: "dot" }),
      rings({ label: "Global optimum", color: TONES.ink }, [place(best)], { r: 7, strokeWidth: 1.5 }),
      words("start", place(trace[0].x[0]), { dx: 20, dy: 4 }),
    ])
  );
  return picture("Three methods from one start", charts, THREE_TRIANGLES);
}

/** Each start, coloured by where a method ends from it. */
export function basins(starts: Point[], ends: { method: Method; endings: string[] }[]): string {
  const kinds = [
    { ending: "global", label: "Reaches the global optimum", color: TONES.first },
    { ending: "worse", label: "Stops at a worse portfolio", color: "#c4c4c4" },
    { ending: "outside", label: "Stops outside Ω", color: TONES.red },
  ];
  const charts = ends.map(({ method, endings }) =>
    triangle(STYLES[method].label, [
      ...kinds.map((kind) => dots(kind, starts.filter((_, k) => endings[k] === kind.ending).map(place), { r: 3.5 })),
      ...ties(),
    ])
  );
  return picture("The start decides the end", charts, TRIANGLE_SIZE);
}

/** The fall in Φ at each step against the fall that the lemma promises. */
export function descent(label: string, steps: { method: Method; promised: number; achieved: number }[]): string {
  const domain = [1e-12, 1];
  const layers = [...Map.groupBy(steps, ({ method }) => method)].map(([method, own]) =>
    dots(STYLES[method], own.map(({ promised, achieved }) => [promised, achieved]), {
      r: 2.5,
      fillOpacity: 0.7,
      clip: true,
    })
  );
  return picture(`${label}: every step falls at least as far as promised`, [{
    x: { label: "Promised fall, (λ₂ + ν)‖d‖²", ...POWERS, domain: [1e-12, 0.1] },
    y: { label: "Fall achieved, Φ(w) − Φ(y)", ...POWERS, domain },
    layers: [
      ...layers,
      line({ label: "Equality", color: TONES.ink }, [[1e-12, 1e-12], [0.1, 0.1]], { strokeWidth: 1 }),
    ],
  }]);
}

/** The residuals of some runs, beside a geometric sequence. */
export function residuals(label: string, runs: Run[], rate: number): string {
  const series = (run: Run): Pairs => run.trace.map(({ residual }, k) => [k, Math.max(residual, 1e-9)]);
  return picture(`${label}: in the end, the residual falls by a fixed factor at each step`, [{
    x: { label: "Iteration k", tickFormat: "d" },
    y: { label: "‖d‖ / max(1, ‖w‖)", ...POWERS },
    layers: [
      ...runs.map((run) => line(STYLES[run.method], series(run), { marker: "dot" })),
      line({ label: "Predicted slope", color: TONES.ink, dash: "2 3" }, [[0, 0.02], [12, 0.02 * rate ** 12]]),
      level({ ...STYLES.limit, label: "The paper's stopping test" }, 1e-5),
    ],
  }]);
}

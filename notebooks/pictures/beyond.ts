import type { Certificate } from "../../lib/mod.ts";
import { type Series, STYLES } from "../../lib/report/theme.ts";
import { type Point, withLossAtMost } from "../support/geometry.ts";
import { DAYS, TOY } from "../support/toy.ts";
import { areas, dots, level, line, picture, rings, TONES } from "./layers.ts";
import { feasibleSet, place, THREE_TRIANGLES, triangle } from "./triangle.ts";

/** Steps of a search on the toy: the polygon left by the days that are held, and its best portfolio. */
export function releases(steps: { released: number[]; x: Point }[], best: Point): string {
  const charts = steps.map(({ released, x }) => {
    const polygon = withLossAtMost(DAYS.filter((_, j) => !released.includes(j)), TOY.tau);
    return triangle(`Released: ${released.map((j) => `day ${j + 1}`).join(", ") || "nothing"}`, [
      feasibleSet(),
      areas({ label: "Keeps it on every day that is held", color: "#cfc5e0" }, [polygon.map(place)], TONES.first),
      dots({ label: "The best of these", color: TONES.first }, [place(x)]),
      rings({ label: "Global optimum", color: TONES.ink }, [place(best)], { r: 8, strokeWidth: 1.5 }),
    ]);
  });
  return picture("Each choice of released days is a convex problem", charts, THREE_TRIANGLES);
}

/** The best plan and the proved bound closing in on the optimum, under the plans of the local searches. */
export function closing(label: string, times: number[], proofs: Certificate[], local: Record<string, number>): string {
  const plans = proofs.map(({ objective }, k) => [times[k], 1000 * objective]);
  const bounds = proofs.map(({ lowerBound }, k) => [times[k], 1000 * lowerBound!]);
  return picture(`${label}: the optimum lies in the grey band`, [{
    x: { label: "Time allowed, seconds", type: "log", tickFormat: "~g", ticks: times },
    y: { label: "Φ × 1000", grid: true, nice: true, ticks: 6, inset: 6 },
    layers: [
      areas({ label: "", color: TONES.pale }, [[...plans, ...bounds.toReversed()]]),
      ...Object.entries(local).map(([series, phi]) => level(STYLES[series as Series], 1000 * phi, 4)),
      line({ ...STYLES.certify, label: "Certify's plan" }, plans, { marker: "dot", strokeWidth: 1.5 }),
      line(STYLES.bound, bounds, { marker: "dot", strokeWidth: 1.5 }),
    ],
  }], { panelHeight: 340 });
}

import type { Method } from "../../lib/mod.ts";
import { STYLES } from "../../lib/report/theme.ts";
import type { Point } from "../support/geometry.ts";
import { percent } from "../support/numbers.ts";
import { dots, inPercent, line, picture, TONES } from "./layers.ts";
import { feasibleSet, place, THREE_TRIANGLES, triangle } from "./triangle.ts";

export { byThreshold } from "./comparison.ts";

/** The toy's allowed set and its best portfolio, under each of three limits. */
export function shrinking(optima: { tau: number; x: Point }[]): string {
  const charts = optima.map(({ tau, x }) =>
    triangle(`τ = ${percent(tau, 1)}`, [
      feasibleSet(tau, "Keeps the limit"),
      dots({ label: "The best of them", color: TONES.ink }, [place(x)]),
    ])
  );
  return picture("A tighter limit shrinks the allowed set, and can split it", charts, THREE_TRIANGLES);
}

/** Each method's objective, and the VaR of its plan, as the limit moves. */
export function frontier(label: string, rows: { method: Method; tau: number; phi: number; risk: number }[]): string {
  const x = inPercent("Limit τ", { ticks: 6 });
  const lines = (y: (row: typeof rows[number]) => number) =>
    [...Map.groupBy(rows, ({ method }) => method)].map(([method, own]) =>
      line(STYLES[method], own.map((row) => [row.tau, y(row)]))
    );
  const diagonal = line({ ...STYLES.limit, label: "VaR = τ" }, rows.map(({ tau }) => [tau, tau]), { strokeWidth: 1.5 });
  return picture(`${label}: what the limit costs, and how much of it is used`, [
    {
      title: "Mean objective",
      x,
      y: { label: "Φ × 1000", grid: true, ticks: 6 },
      layers: lines(({ phi }) => 1000 * phi),
    },
    {
      title: "Mean VaR of the plans",
      x,
      y: inPercent("VaR", { grid: true, ticks: 6 }),
      layers: [...lines(({ risk }) => risk), diagonal],
    },
  ]);
}

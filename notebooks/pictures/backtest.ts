import type { Summary } from "../../lib/report/mod.ts";
import { type Series, STYLES } from "../../lib/report/theme.ts";
import { evenly, mean } from "../support/numbers.ts";
import { inPercent, line, picture, rings, TONES } from "./layers.ts";

/** How often a loss is above each level: in the days that the plans were fitted to, and on the days that followed. */
export function tails(label: string, fitted: number[], realised: number[]): string {
  const levels = [...evenly(0.01, 0.019999, 50), ...evenly(0.020001, 0.03, 50)];
  const curve = (losses: number[]) => levels.map((u) => [u, mean(losses.map((loss) => loss > u))]);
  return picture(`${label}: the plans fit the past more closely than the future`, [{
    x: inPercent("Loss u"),
    y: inPercent("Days with a loss above u", { grid: true, zero: true, ticks: 6 }),
    layers: [
      line({ label: "The scenarios that each plan was made for", color: TONES.first }, curve(fitted)),
      line({ label: "The days on which it was held", color: TONES.second }, curve(realised)),
      rings({ label: "The promise: 5% above 2%", color: TONES.red }, [[0.02, 0.05]]),
    ],
  }]);
}

/** The running count of days over the limit, in a saved run's backtests. */
export function exceedanceCounts({ datasets, wealth }: Summary): string {
  const charts = datasets.map(({ name, label, dates }) => {
    const running = (daily: number[]) => {
      let count = 0;
      return daily.map((share, d) => [new Date(dates[d]), count += share]).filter((_, d) => d % 4 === 0);
    };
    const own = wealth.filter(({ dataset, scheme }) => dataset === name && scheme !== 2);
    return {
      title: label,
      x: { type: "utc" as const, label: "Date", ticks: 5 },
      y: { label: "Days over the limit so far", grid: true, domain: [0, 80] },
      layers: [
        ...own.map(({ method, exceeded }) => line(STYLES[method as Series], running(exceeded), { strokeWidth: 1.5 })),
        line({ ...STYLES.limit, label: "The promise, 5%" }, running(dates.map(() => 0.05))),
      ],
    };
  });
  return picture("Saved full run: exceedances over time", charts, { note: "Means over the replications of scheme 1." });
}

import { existsSync } from "node:fs";
import { FEASIBILITY_TOLERANCE } from "../../lib/model/problem.ts";
import { datasetPaths, loadDatasets } from "../../lib/study/datasets.ts";
import { referenceInstances } from "../solver/reference.ts";
import { hasShared } from "../support.ts";
import { type Market, spread } from "./cases.ts";
import { mean, percentTrue, rounded, table, timedSolve, warmUp } from "./measure.ts";

const DAYS = 50, EARLIER = "_2015_2022";

/** How far each search ends above the best plans known for the reference instances. */
function againstBestKnown(): void {
  const references = referenceInstances();
  const row = table(`Above the best plan known, on ${references.length} reference instances`, ["", "mean", "worst"]);
  for (const method of ["ibdca", "release"] as const) {
    const percents = references.map(({ problem, start, bestKnown }) =>
      100 * (timedSolve({ recipe: () => ({ problem, start }), method }).objective - bestKnown) / Math.abs(bestKnown)
    );
    row(method, `${mean(percents).toFixed(2)}%`, `${Math.max(...percents).toFixed(2)}%`);
  }
}

/** "release", given no start, against iBDCA from the paper's random starts. */
export async function release({ datasets, folder }: Market): Promise<void> {
  const hasEarlier = folder && datasetPaths(folder, EARLIER).every((path) => existsSync(path));
  const earlier = hasEarlier ? await loadDatasets(folder, { suffix: EARLIER }) : [];
  warmUp(spread(datasets[0].prices, DAYS).map((recipe) => ({ recipe, method: "release" })));
  const row = table(`Release against iBDCA, ${DAYS} days a row`, [
    "prices",
    "τ",
    "no worse",
    "mean Φ × 1000, release / iBDCA",
    "feasible, release / iBDCA",
    "release, ms",
  ]);
  for (const { label, prices } of [...datasets, ...earlier]) {
    for (const tau of [0.02, 0.015, 0.01]) {
      const recipes = spread(prices, DAYS, tau);
      const both = (["release", "ibdca"] as const)
        .map((method) => recipes.map((recipe) => timedSolve({ recipe, method })));
      const [own, paper] = both;
      row(
        label,
        `${100 * tau}%`,
        percentTrue(own.map(({ objective }, k) => objective <= paper[k].objective + 1e-7)),
        both.map((runs) => (1000 * mean(runs.map(({ objective }) => objective))).toFixed(1)).join(" / "),
        both.map((runs) => runs.filter(({ violation }) => violation <= FEASIBILITY_TOLERANCE).length).join(" / "),
        rounded(mean(own.map(({ ms }) => ms))),
      );
    }
  }
  if (folder && hasShared) againstBestKnown();
}

import { DataFrame } from "danfojs";
import beyond from "../../data/beyond.json" with { type: "json" };
import paper from "../../data/paper.json" with { type: "json" };
import reproduce from "../../data/reproduce.json" with { type: "json" };
import type { Beyond } from "../../lib/report/beyond.ts";
import type { Row, Summary } from "../../lib/report/summary.ts";
import type { Table } from "../../lib/report/table.ts";
import { fixed, percent } from "./numbers.ts";

/** The saved run of the paper's whole protocol, on the paper's prices. */
export const FULL_RUN = reproduce as Summary;

/** The saved run of the experiments that go past it. */
export const BEYOND = beyond as Beyond;

/** The paper's own Tables 1–3. */
export const PAPER: { rows: Omit<Row, "replications" | "dates">[] } = { rows: paper };

/** The rows of a run, or of the paper, that have the given fields. */
export function rowsOf<T extends object>({ rows }: { rows: readonly T[] }, where: Partial<T>): T[] {
  return rows.filter((row) => Object.entries(where).every(([field, value]) => row[field as keyof T] === value));
}

/** Their means. There must be some, or a claim about all of them would hold for nothing. */
export function meansOf<T extends { mean: number }>(run: { rows: readonly T[] }, where: Partial<T>): number[] {
  const means = rowsOf(run, where).map(({ mean }) => mean);
  if (means.length === 0) throw new Error(`No row has ${JSON.stringify(where)}.`);
  return means;
}

/** The gist of a run's Table 1 or 2: a row for each data set and scheme, or for each data set and limit. */
export function gist(run: Summary, table: 1 | 2): DataFrame {
  const cases = rowsOf(run, { table, method: "dca", metric: "iterations" });
  return new DataFrame(cases.map(({ dataset, scheme, tau }) => {
    const of = (method: string, metric: string) => meansOf(run, { table, dataset, scheme, tau, method, metric })[0];
    return {
      "Data set": run.datasets.find(({ name }) => name === dataset)!.label,
      ...table === 1 ? { "Scheme": scheme } : { "τ": percent(tau) },
      "BDCA: ΔΦ × 1000": fixed(1000 * of("bdca", "delta_phi"), 3),
      "iBDCA: ΔΦ × 1000": fixed(1000 * of("ibdca", "delta_phi"), 3),
      "iBDCA: wins": `${fixed(of("ibdca", "win_pct"), 0)}%`,
      "DCA: feasible": `${fixed(of("dca", "feasible_pct"), 0)}%`,
      "DCA: iterations": fixed(of("dca", "iterations"), 1),
      "iBDCA: iterations": fixed(of("ibdca", "iterations"), 1),
    };
  }));
}

/** A table whose title says that it was read from `data/`, without some of its columns. */
export function saved({ title, note, columns, rows }: Table, without: string[] = []): Table {
  const frame = new DataFrame(rows, { columns }).loc({ columns: columns.filter((name) => !without.includes(name)) });
  return { title: `Saved full run · ${title}`, note, columns: frame.columns, rows: frame.values as string[][] };
}

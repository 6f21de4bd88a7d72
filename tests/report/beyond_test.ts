import assert from "node:assert/strict";
import { type Beyond, comparisonTable } from "../../lib/report/beyond.ts";
import { SEARCHES } from "../../lib/study/comparison.ts";

Deno.test("a gap is relative to the plan's own Φ, and only a plan that keeps the limit has one", () => {
  const instance = (objective: number, dcaViolation: number) => ({
    dataset: "a",
    tau: 0.02,
    date: "2024-01-02",
    lowerBound: -0.025,
    plans: SEARCHES.map((method) => ({
      method,
      objective,
      violation: method === "dca" ? dcaViolation : 0,
      seconds: 0.004,
    })),
  });
  const comparison = [instance(-0.02, 0), instance(-0.01, 1e-3)];
  const beyond: Beyond = {
    format: 1,
    datasets: [{ name: "a", label: "A", source: "other" }],
    comparison,
    riskControl: [],
  };
  const rows = comparisonTable(beyond).rows.map((row) => row.slice(1).join("|"));
  assert.deepEqual([rows[0], rows[1], rows.at(-1)], [
    "DCA|−15.00|25.00|25.00|1 of 2|4.0",
    "iBDCA|−15.00|87.50|150.00|2 of 2|4.0",
    "Lower bound|−25.00||||",
  ]);
});

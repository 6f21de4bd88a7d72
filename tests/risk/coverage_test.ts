import assert from "node:assert/strict";
import { erf } from "mathjs";
import { coverageTests, independenceTest, kupiecTest } from "../../lib/risk/coverage.ts";

const digits = ({ statistic, p }: { statistic: number; p: number }) => [statistic, p].map((x) => +x.toPrecision(5));

Deno.test("the tests give the values that MathWorks publishes for varbacktest", () => {
  assert.deepEqual(digits(kupiecTest(57, 1043, 0.95)), [0.46147, 0.49694]);
  assert.deepEqual(digits(kupiecTest(17, 1043, 0.99)), [3.5118, 0.060933]);
  assert.deepEqual(digits(independenceTest({ n00: 932, n01: 53, n10: 53, n11: 4 })), [0.25866, 0.61104]);
});

Deno.test("p-values agree with mathjs's error function", () => {
  for (let exceedances = 0; exceedances <= 120; exceedances++) {
    const { statistic, p } = kupiecTest(exceedances, 1000, 0.95);
    assert.ok(Math.abs(p - (1 - erf(Math.sqrt(statistic / 2)))) < 1e-14, `${exceedances} exceedances`);
    assert.ok(p > 0);
  }
});

Deno.test("a record with no exceedances, or with nothing else, has finite statistics", () => {
  for (const [exceeded, chance] of [[false, 0.95], [true, 0.05]] as const) {
    const { kupiec, independence, conditionalCoverage } = coverageTests(Array(100).fill(exceeded), 0.95);
    assert.ok(Math.abs(kupiec.statistic + 200 * Math.log(chance)) < 1e-9);
    assert.deepEqual(independence, { statistic: 0, p: 1 });
    assert.ok(Math.abs(conditionalCoverage.p / chance ** 100 - 1) < 1e-9);
  }
  assert.equal(coverageTests([true], 0.95).independence.p, 1);
});

Deno.test("exceedances at the right rate but in one cluster pass Kupiec's test and fail Christoffersen's", () => {
  const { kupiec, independence } = coverageTests(Array.from({ length: 200 }, (_, d) => d >= 190), 0.95);
  assert.ok(kupiec.p > 0.999);
  assert.deepEqual(independence, independenceTest({ n00: 189, n01: 1, n10: 0, n11: 9 }));
  assert.ok(independence.p < 1e-10);
});

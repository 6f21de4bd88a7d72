import assert from "node:assert/strict";
import { randomStream } from "../../lib/market/random.ts";
import { certify, solve } from "../../lib/mod.ts";
import { assertPortfolios, marketScenarios, randomPlan, smallProblem } from "../problems.ts";

Deno.test("release is the default, and gives the same plan whatever was solved in between", () => {
  const problem = { scenarios: marketScenarios(50) }, first = solve(problem);
  solve({ scenarios: marketScenarios(400, { periods: 3 }), tau: 0 });
  assert.deepEqual(solve(problem, { method: "release" }), first);
});

Deno.test("at the paper's size it beats iBDCA, and keeps the limit whenever iBDCA does", () => {
  const random = randomStream("release");
  for (let day = 0; day < 750; day += 75) {
    const problem = { scenarios: marketScenarios(day), tau: day % 2 ? 0.02 : 0.015 };
    const ours = solve(problem), theirs = solve(problem, { method: "ibdca", start: randomPlan(random, problem) });
    assert.ok(ours.objective <= theirs.objective + 1e-9, `day ${day}`);
    assert.ok(ours.status === "converged" || theirs.status === "infeasible", `day ${day}`);
  }
});

Deno.test("on small problems it mostly finds the optimum, and never leaves a start that is one", () => {
  const random = randomStream("release, small");
  let found = 0;
  for (let k = 0; k < 100; k++) {
    const problem = smallProblem(random), best = certify(problem, { gap: 0, penalized: true }), plan = solve(problem);
    assertPortfolios(plan.weights, problem);
    assert.ok(plan.objective >= best.lowerBound! - 1e-12);
    assert.ok(solve(problem, { start: best.weights }).objective <= best.objective + 1e-9);
    if (plan.objective <= best.objective + 1e-8) found++;
  }
  assert.ok(found >= 85, `${found} of 100`);
});

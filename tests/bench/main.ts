import { cpus } from "node:os";
import { Argument, Command } from "commander";
import { run } from "../../notebooks/tools/command.ts";
import { loadMarket } from "./cases.ts";
import { growth } from "./growth.ts";
import { interior } from "./interior.ts";
import { peers } from "./peers.ts";
import { release } from "./release.ts";
import { scip } from "./scip.ts";
import { speed } from "./speed.ts";
import { workers } from "./workers.ts";

const SECTIONS = { speed, peers, growth, workers, release, scip, interior };
type Section = keyof typeof SECTIONS;
const NAMES = Object.keys(SECTIONS) as Section[];

await run(
  new Command("deno task bench")
    .description("Measures the solvers, and prints Markdown tables. tests/bench/README.md gives the method.")
    .addArgument(new Argument("[sections...]", "what to measure (default: all but interior)").choices(NAMES))
    .option("--data <folder>", "use its nasdaq.csv and sp500.csv (default: the synthetic market)")
    .exitOverride(({ exitCode }) => Deno.exit(exitCode === 0 ? 0 : 2))
    .action(async (chosen: Section[], { data }: { data?: string }) => {
      const market = await loadMarket(data);
      const labels = market.datasets.map(({ label }) => label).join(" and ");
      console.log(`${labels}; Deno ${Deno.version.deno}; ${navigator.hardwareConcurrency} cores, ${cpus()[0]?.model}`);
      for (const name of chosen.length > 0 ? chosen : NAMES.filter((name) => name !== "interior")) {
        await SECTIONS[name](market);
      }
    }),
);

import process from "node:process";
import { Command, CommanderError } from "commander";
import manifest from "../../deno.json" with { type: "json" };
import { InputError } from "../input_error.ts";
import prices from "./prices.ts";

const COMMANDS = [prices];

/** Runs one command line, and gives its exit code: 2 for bad input, 1 for any other failure. */
export async function run(args: string[]): Promise<number> {
  const program = new Command("vardc")
    .description("Portfolios under a true Value-at-Risk limit.")
    .version(manifest.version)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "vardc:")) })
    .exitOverride();
  for (const register of COMMANDS) register(program);
  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    process.stderr.write(`vardc: ${error instanceof Error ? error.message : error}\n`);
    return error instanceof InputError ? 2 : 1;
  }
}

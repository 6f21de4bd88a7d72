/**
 * The `vardc` command.
 *
 * @module
 */
import process from "node:process";
import { run } from "./program.ts";

// A reader that has seen enough, as in `vardc prices FILE | head`, is no fault of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit(0);
  process.stderr.write(`vardc: Cannot write the output: ${error.message}\n`);
  process.exit(1);
});
process.stderr.on("error", () => {});

process.exitCode = await run(process.argv.slice(2));

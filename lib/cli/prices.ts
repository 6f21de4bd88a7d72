import type { Command } from "commander";
import { readPrices } from "../market/read_prices.ts";
import { pricesToCsv } from "../market/write_csv.ts";
import { print, tell } from "./output.ts";

/** Registers `vardc prices`. */
export default function (program: Command): void {
  program.command("prices")
    .description("Print price files as they are understood.")
    .argument("<file...>")
    .action(async (files: string[]) => {
      const prices = await readPrices(files);
      tell(prices);
      print(pricesToCsv(prices));
    });
}

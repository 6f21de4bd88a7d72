// @ts-types="@types/papaparse"
import Papa from "papaparse";
import { readFile } from "node:fs/promises";
import { fileError } from "../files.ts";
import { InputError } from "../input_error.ts";
import type { Prices } from "./prices.ts";

/** Prices, and what the user should know of how they were read. */
export interface PriceReading extends Prices {
  notes: string[];
  warnings: string[];
}

/** Reads a wide table of prices. */
export function parsePrices(content: string | Uint8Array): PriceReading {
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  const [header, ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: true }).data;
  const values = rows.map((row) => row.slice(1).map(Number));
  if (!values.every((row) => row.every((price) => price > 0))) throw new InputError("A price is not positive.");
  return { dates: rows.map((row) => row[0]), tickers: header.slice(1), values, notes: [], warnings: [] };
}

/** Reads a price file. */
export async function readPrices(paths: string | readonly string[]): Promise<PriceReading> {
  const [path] = [paths].flat();
  return parsePrices(await readFile(path).catch((error) => Promise.reject(fileError("read", path, error))));
}

import { InputError } from "../input_error.ts";
import type { DatedRows } from "./dated_rows.ts";
import { isDate } from "./dates.ts";
import { fieldOf, isDateHeading, isTickerHeading, key, splitHeading } from "./headings.ts";
import { isCurrency, isGap, isNumber } from "./numbers.ts";
import { checkWidth, quote, type Row, type Table } from "./table.ts";

/** A column other than the dates. */
export interface Column {
  index: number;
  heading: string;
  /** The asset, where the header names it apart from the field. */
  ticker?: string;
  /** "numbers" has at least one; "counter" numbers the rows, or repeats a part of the date. */
  kind: "numbers" | "empty" | "text" | "dates" | "counter";
}

function kindOf(index: number, data: Row[]): Column["kind"] {
  const cell = ({ cells }: Row) => cells[index] ?? "";
  if (data.some((row) => isNumber(cell(row)))) return "numbers";
  const first = data.find((row) => !isGap(cell(row)));
  return !first ? "empty" : isDate(cell(first)) ? "dates" : "text";
}

function isCounter({ index, heading }: Column, { data, dateColumn }: DatedRows): boolean {
  if (!data.every(({ cells }) => /^\d+(\.0)?$/.test(cells[index]))) return false;
  if (/^(unnamed|year|month|day|week|weekday|quarter)$/.test(key(heading)) && !/^[A-Z]{3,4}$/.test(heading)) {
    return true;
  }
  if (/^(#?|\.\.\.\d|row|n[or]\.?|id|level_0)$/i.test(heading) && (index < dateColumn || heading)) return true;
  const values = data.map(({ cells }) => Number(cells[index]));
  const stepwise = values.every((value, r) => r === 0 || Math.abs(value - values[r - 1]) === 1);
  const fromStart = Math.min(values[0], values.at(-1)!) <= 1;
  return stepwise && fromStart && (index < dateColumn || /^(index)?$/i.test(heading));
}

/** R leaves out the heading of its first column, so that the others stand one place too far left. */
function alignHeader(cells: string[], { data, dateColumn }: DatedRows): string[] {
  const short = data.every((row) => row.cells.length === cells.length + 1) && data.some((row) => row.cells.at(-1));
  const shifted = dateColumn === 0 ? /^[^a-z]+$|\.[A-Z]/.test(cells[0]) : isDateHeading(cells[dateColumn - 1] ?? "");
  return short && shifted && !isDateHeading(cells[dateColumn] ?? "") ? ["", ...cells] : cells;
}

/** In a header of two rows, the one beside the fields that names the assets, its merged cells filled in. */
function findTickerRow(rows: Row[], header: Row, values: number[]): Row | undefined {
  const headings = values.map((c) => header.cells[c]);
  const repeated = new Set(headings).size < headings.length;
  const at = rows.indexOf(header);
  return [rows[at + 1], rows[at - 1]].find((row) =>
    row && (isTickerHeading(row.cells[0]) || repeated ||
      (row.cells.length > 1 && values.every((c) => row.cells[c] && row.cells[c] === row.cells[values[0]]) &&
        (row.number > header.number || values.length > 1) && !isNumber(row.cells[values[0]])))
  );
}

function fillRight(cells: string[], from: number, width: number): string[] {
  const filled = Array.from({ length: width }, (_, c) => cells[c] ?? "");
  for (let c = from + 1; c < width; c++) filled[c] ||= filled[c - 1];
  return filled;
}

/** Headings such as AAPL.Close are split if all are like it, or if one asset has a close and another field. */
function splitHeadings(columns: Column[]): void {
  const values = columns.filter(({ kind }) => kind === "numbers" || kind === "empty").filter(({ heading }) => heading);
  if (values.some(({ heading }) => ["adjusted", "close"].includes(fieldOf(heading)!))) return;
  const parts = values.map(({ heading }) => splitHeading(heading));
  const closes = parts.filter((part) => part && ["adjusted", "close"].includes(fieldOf(part.heading)!));
  const paired = parts.some((part) => part && part !== closes[0] && part.ticker === closes[0]?.ticker);
  if (closes.length === 0 || !(paired || parts.every(Boolean))) return;
  values.forEach((column, k) => Object.assign(column, parts[k]));
}

/** Finds the header among the rows above the data, and with it what each column is. */
export function readHeader(table: Table, dated: DatedRows): Column[] {
  const { above, data, dateColumn } = dated;
  const width = data[0].cells.length;
  const kinds = Array.from({ length: width }, (_, c) => kindOf(c, data));
  const numeric = [...kinds.keys()].filter((c) => c !== dateColumn && kinds[c] === "numbers");
  // yfinance puts the names of its header rows above its row numbers.
  const values = numeric.filter((c) => !isCounter({ index: c, heading: "", kind: "numbers" }, dated));
  const labels = ({ cells }: Row) => (values.length > 0 ? values.map((c) => cells[c]) : cells.slice(1)).filter(Boolean);
  const isUnit = (label: string) => isGap(label) || label === "%" || isCurrency(label);
  const saysDate = ({ cells }: Row) => isDateHeading(cells[dateColumn] ?? "");

  for (const row of above) row.cells = alignHeader(row.cells, dated);
  const labelled = above.filter((row) => labels(row).length > 0);
  const worded = labelled.filter((row) => !labels(row).some((label) => isNumber(label) && /\D/.test(label)));
  const named = worded.filter((row, r) => r === 0 || saysDate(row) || !labels(row).every(isUnit));
  const hasFields = (row: Row) => labels(row).some((label) => !["other", undefined].includes(fieldOf(label)));
  const usual = named.findLast(saysDate) ?? named.at(-1);
  const header = named.slice(-2).findLast((row) =>
    hasFields(row) && (row === usual || !hasFields(usual!) && (
          labels(row).every(fieldOf) || labels(row).some((label) => fieldOf(label) === "close")
        ))
  ) ?? usual;
  const tickers = header && hasFields(header) ? findTickerRow(named, header, values) : undefined;

  const stray = labelled.find((row) =>
    row.number > (header?.number ?? Infinity) && row !== tickers && labels(row).some(isNumber)
  );
  if (stray) {
    throw new InputError(`${table.name}, row ${stray.number}: ${quote(stray.cells[dateColumn] ?? "")} is not a date.`);
  }
  if (!header && values.length > 1) {
    throw new InputError(`${table.name} has no header. Above row ${data[0].number}, add one that names each column.`);
  }
  let headings = header?.cells ?? data[0].cells.map(() => "");
  for (const row of data) checkWidth(table, tickers && headings.length < width ? data[0].cells : headings, row);

  const last = values.at(-1)! + 1;
  if (tickers) headings = [...fillRight(headings, values[0], last), ...headings.slice(last)];
  const names = tickers && [...fillRight(tickers.cells, values[0], last), ...tickers.cells.slice(last)];
  const columns = headings.map((heading, index): Column => {
    const column = { index, heading, ticker: names?.[index], kind: kinds[index] ?? kindOf(index, data) };
    const counts = column.kind === "numbers" && ((tickers && !values.includes(index)) || isCounter(column, dated));
    return counts ? { ...column, kind: "counter" } : column;
  }).filter(({ index, heading, kind }) => index !== dateColumn && (heading || kind !== "empty"));
  if (!tickers) splitHeadings(columns);
  return columns;
}

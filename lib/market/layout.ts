import { basename, extname } from "node:path";
import { InputError } from "../input_error.ts";
import type { DatedRows } from "./dated_rows.ts";
import type { Column } from "./header.ts";
import { type Field, fieldOf, isDateHeading, isTickerHeading, key } from "./headings.ts";
import { isGap, isNumber, readNumber } from "./numbers.ts";
import type { PriceOptions } from "./read_prices.ts";
import { clean, list, quote, type Remarks, type Row, type Table } from "./table.ts";

/** Where a file's values are: each column is one asset's, unless `tickerColumn` names the asset row by row. */
export interface Layout {
  columns: (Column & { ticker: string })[];
  tickerColumn?: Column;
}

/** Tickers match in any letter case. */
export function tickerKey(ticker: string): string {
  return ticker.toUpperCase();
}

const isClose = ({ heading }: Column) => ["adjusted", "close"].includes(fieldOf(heading)!);

function findTickerColumn(columns: Column[], { data, dateColumn }: DatedRows): Column | undefined {
  const distinct = (c: number) => new Set(data.map(({ cells }) => cells[c])).size;
  const filled = columns.filter(({ kind }) => kind !== "empty");
  const headed = filled.find(({ heading, kind }) =>
    isTickerHeading(heading) && (kind !== "numbers" || !/^[A-Z]{3}$/.test(heading))
  );
  if (headed) return headed;
  const loose = filled.filter(({ heading }) => isTickerHeading(heading, true));
  const texts = filled.filter(({ kind }) => kind === "text");
  if (distinct(dateColumn) > 0.75 * data.length) {
    return columns.some(({ heading }) => fieldOf(heading)) ? loose.find(({ kind }) => kind === "text") : undefined;
  }
  const names = loose.filter(({ index, kind }) => kind === "text" || distinct(index) <= data.length / 2);
  return [...names, ...texts].find(({ index }) => distinct(index) > 1);
}

/** Whether four columns move as one asset's open, high, low and close do, in whatever language they are headed. */
function lookLikeBars(columns: Column[], data: Row[]): boolean {
  const rows = data.slice(0, 200).filter(({ cells }) => columns.every(({ index }) => isNumber(cells[index] ?? "")));
  if (columns.length < 4 || columns.length > 12 || rows.length < 8) return false;
  const value = (cell: string) =>
    readNumber(cell, /,\d{1,2}$|,\d{4}|\..*,|\..*\./.test(cell) ? "comma" : "point", () => "");
  const series = columns.flatMap(({ index }) => {
    try {
      return [rows.map(({ cells }) => value(cells[index]))];
    } catch {
      return [];
    }
  });
  const below = (a: number[], b: number[]) => a !== b && a.every((price, r) => price <= b[r] && price > b[r] / 2);
  return series.some((low) =>
    series.some((high) => {
      const [a, b] = series.filter((inner) => below(low, inner) && below(inner, high));
      const crossings = b ? a.filter((_, r) => r > 0 && (a[r] > b[r]) !== (a[r - 1] > b[r - 1])).length : 0;
      return crossings >= rows.length / 5 && Math.min(...high) < Math.max(...low);
    })
  );
}

/** Whether the columns are fields, such as Open and Close, and not assets. LOW and OPEN are tickers too. */
function areFields(columns: Column[]): boolean {
  const fields = columns.map(({ heading }) => fieldOf(heading));
  const others = columns.filter((_, k) => fields[k] === "other").map(({ heading }) => key(heading));
  return columns.some(isClose) || others.length >= 3 || others.includes("volume") ||
    (fields.every(Boolean) && fields.some((field) => field !== "other"));
}

/** The heading of the field to read: the one asked for, or the best that there is. */
function chooseField(name: string, columns: Column[], { column, returns }: PriceOptions, lone: boolean): string {
  const headings = [...new Set(columns.map(({ heading }) => heading))];
  if (column !== undefined) {
    const asked = clean(column);
    const found = headings.find((heading) => heading.toLowerCase() === asked.toLowerCase()) ??
      headings.find((heading) => key(heading) && key(heading) === key(asked) && !/\d/.test(asked));
    if (found !== undefined) return found;
    throw new InputError(`${name} has no column ${quote(column)}. Its columns of numbers are ${list(headings)}.`);
  }
  const preferred: Field[] = returns ? ["return"] : ["adjusted", "close", "price"];
  const filled = new Set(columns.filter(({ kind }) => kind === "numbers").map(({ heading }) => heading));
  for (const field of preferred) {
    const found = [...filled].filter((heading) => fieldOf(heading) === field);
    if (new Set(found.map((heading) => heading.toLowerCase())).size === 1) return found[0];
    if (found.length > 1) break;
  }
  if (lone && headings.length === 1 && !["other", "return"].includes(fieldOf(headings[0])!)) return headings[0];
  const hint = !returns && headings.some((heading) => fieldOf(heading) === "return")
    ? " For a column of returns, add --returns fraction or --returns percent."
    : "";
  throw new InputError(
    `${name}: which column holds the ${returns ? "returns" : "prices"}? Give --column with one of ${
      list(headings)
    }.${hint}`,
  );
}

/** Side-by-side tables, each with its own dates, would be read against the first one's. */
function checkOneCalendar(name: string, columns: Column[], { data, dateColumn }: DatedRows): void {
  for (
    const { index } of columns.filter(({ kind, heading }) =>
      kind === "dates" || (kind === "numbers" && /^date/.test(key(heading)) && isDateHeading(heading))
    )
  ) {
    const row = data.find(({ cells }) => cells[index] !== cells[dateColumn] && !isGap(cells[index] ?? ""));
    if (!row) continue;
    throw new InputError(
      `${name}, row ${row.number}: columns ${dateColumn + 1} and ${index + 1} hold different dates. ` +
        "Keep one column of dates, or save each asset as a file of its own.",
    );
  }
}

/** Decides which columns to read, and whose they are. */
export function findLayout(
  table: Table,
  dated: DatedRows,
  all: Column[],
  options: PriceOptions,
  remarks: Remarks,
): Layout {
  const { name } = table;
  const tickerColumn = all.some(({ ticker }) => ticker) ? undefined : findTickerColumn(all, dated);
  const columns = all.filter((column) => column !== tickerColumn && ["numbers", "empty"].includes(column.kind));
  const texts = all.filter((column) => column !== tickerColumn && column.kind === "text");
  const unreadable = ({ index, heading }: Column) => {
    const { number, cells } = dated.data.find(({ cells }) => !isGap(cells[index] ?? ""))!;
    return `${name}, row ${number}, column ${heading || index + 1}: ${quote(cells[index])} is not a number`;
  };
  const broken = texts.find((text) =>
    isClose(text) ||
    dated.data.every(({ cells }) => /^\W{0,3}\d[^:]*$/.test(cells[text.index])) && !areFields(columns) &&
      !tickerColumn && !options.tickers
  );
  if (broken) throw new InputError(`${unreadable(broken)}.`);
  if (columns.length === 0) {
    throw new InputError(texts.length > 0 ? `${unreadable(texts.at(-1)!)}.` : `${name} has dates, but no prices.`);
  }
  const fileTicker = clean(basename(name, extname(name)));
  const asked = new Set(options.tickers?.map((ticker) => tickerKey(clean(ticker))));
  const askedAsAssets = !columns.some(isClose) && columns.some(({ heading }) => asked.has(tickerKey(heading)));
  const byField = tickerColumn || options.column !== undefined || columns.some(({ ticker }) => ticker) ||
    (!askedAsAssets && areFields(columns));

  if (byField) {
    const heading = chooseField(name, columns, options, !!tickerColumn || columns.some(({ ticker }) => ticker));
    const taken = columns.filter((column) => column.heading.toLowerCase() === heading.toLowerCase());
    if (taken.length > 1) checkOneCalendar(name, all, dated);
    const lost = columns.find(({ ticker }) => ticker && !taken.some((column) => column.ticker === ticker));
    if (lost) remarks.warnings.push(`${name}: ${lost.ticker} has no column ${quote(heading)}, and is left out.`);
    const raw = !options.returns && fieldOf(heading) !== "adjusted" && options.column === undefined;
    remarks.notes.push(
      `${name}: took the column ${quote(heading)}${tickerColumn ? `, by ${quote(tickerColumn.heading)}` : ""}.` +
        (raw ? " It has no adjusted close: check that these prices allow for splits and dividends." : ""),
    );
    return { tickerColumn, columns: taken.map((column) => ({ ...column, ticker: column.ticker || fileTicker })) };
  }

  checkOneCalendar(name, all, dated);
  const assets = columns.filter(({ heading }) => !(/^date/.test(key(heading)) && isDateHeading(heading)));
  const nameless = assets.find(({ heading }) => !heading);
  if (nameless && assets.length > 1) {
    throw new InputError(`${name}: column ${nameless.index + 1} has numbers but no heading. Name it, or delete it.`);
  }
  if (!options.tickers && !options.returns && lookLikeBars(assets, dated.data)) {
    throw new InputError(
      `${name}: the columns ${list(assets.map(({ heading }) => heading))} look like one asset's open, high, low and ` +
        "close. Give --column with the closing price or, if they are assets, --tickers with their names.",
    );
  }
  if (texts.length > 0 && !options.tickers) {
    remarks.warnings.push(
      `${name}: left out for having no numbers: ${
        list(texts.map((text) => text.heading || `column ${text.index + 1}`))
      }.`,
    );
  }
  return { columns: assets.map((column) => ({ ...column, ticker: column.heading || fileTicker })) };
}

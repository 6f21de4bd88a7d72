import { InvalidArgumentError } from "commander";

/** A parser for a flag that takes a whole number within limits. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** Parses a flag that takes a number. `2%` is 0.02. */
export function decimal(text: string): number {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:(%)|e[+-]?\d+)?$/i.exec(text.trim());
  const value = match?.[2] ? Number(`${match[1]}e-2`) : Number(match?.[0]);
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError("It must be a number, such as 0.02 or 2%.");
}

/** Parses a flag that takes a number above 0. */
export function positive(text: string): number {
  if (decimal(text) > 0) return decimal(text);
  throw new InvalidArgumentError("It must be above 0.");
}

/** The end of a command's help: lines to try. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  vardc ${line}`).join("\n")}`;
}
